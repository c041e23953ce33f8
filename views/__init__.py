"""Data in; Block Kit, PDF or CSV out."""
