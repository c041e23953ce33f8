"""Data in; Block Kit, PDF or CSV out."""

from compat.hook import serve_old_paths

serve_old_paths()
