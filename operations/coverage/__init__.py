"""Who is left at home: stations, move-ups and units out of service."""
