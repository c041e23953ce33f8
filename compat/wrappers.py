"""Released names whose job has gone, each over the mechanism that now does it."""
