"""What every operation stands on: the transaction, access, look-ups and deadlines."""
