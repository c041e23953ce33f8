"""Incidents in the center's own area: their units, their command and their clocks."""
