"""The running process: its routes, its socket, its health and its log."""
