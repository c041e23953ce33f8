"""Incidents in the centre's own area: their units, their command and their clocks."""
