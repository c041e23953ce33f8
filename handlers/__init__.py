"""Slack in: ack, parse, call one operation, answer."""
