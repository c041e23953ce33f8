"""Real processes under faults. `python -m trials` runs them; docs/operations.md has the figures."""
