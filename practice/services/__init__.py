"""The inside of the stand-in. `practice.standin` is its face."""
