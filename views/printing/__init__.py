"""PDF and CSV from plain strings."""
