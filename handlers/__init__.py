"""Slack in: ack, parse, call one operation, answer."""

from compat.hook import serve_old_paths

serve_old_paths()
