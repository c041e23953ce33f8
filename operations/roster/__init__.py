"""The roster: reading it, importing it and changing it."""
