"""Which stations have an engine, and which engines to move up when too few do."""
