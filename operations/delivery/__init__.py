"""The stored side of sending: what waits, who holds it, and what follows a failure."""
