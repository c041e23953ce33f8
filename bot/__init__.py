"""Start things: settings, command line, wiring, web server, health, manifest."""

__version__ = "0.2.0"
