"""Real processes under faults. `python -m trials` runs them; see docs/performance.md."""
