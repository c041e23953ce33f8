"""One function for each thing that a person or a deadline does."""

from compat.hook import serve_old_paths

serve_old_paths()
