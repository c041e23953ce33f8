"""Turning rosters, as people type them, into records. docs/rosters.md describes every column."""

from rules.roster.names import unit_key, unit_name
from rules.roster.people import parse_person, person_warnings
from rules.roster.reading import parse_sheets
from rules.roster.records import Record, Rosters, Sheet
from rules.roster.units import parse_unit, unit_warnings, usual_type

__all__ = [
    "Record",
    "Rosters",
    "Sheet",
    "parse_person",
    "parse_sheets",
    "parse_unit",
    "person_warnings",
    "unit_key",
    "unit_name",
    "unit_warnings",
    "usual_type",
]
