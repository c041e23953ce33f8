"""A local stand-in for Slack, and the practice room's page."""
