"""Time in, messages out: the tick, outbox delivery and feed polling."""
