"""Start things: settings, command line, wiring, web server, health, manifest."""
