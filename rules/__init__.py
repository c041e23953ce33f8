"""The procedures as pure functions over frozen data."""
