"""The real bot on the stand-in, for the practice room and the tests."""
