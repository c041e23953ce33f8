"""The phone in: texts, and keys pressed during a call."""
