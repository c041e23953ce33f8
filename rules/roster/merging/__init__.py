"""What the stored roster becomes when files are laid over it."""

from rules.roster.losses import CENTRE_STAFF
from rules.roster.merging.outcome import Merged, Stored
from rules.roster.merging.people import blank_person, merge_people, revise_person
from rules.roster.merging.units import blank_unit, merge_units, revise_unit

__all__ = [
    "CENTRE_STAFF",
    "Merged",
    "Stored",
    "blank_person",
    "blank_unit",
    "merge_people",
    "merge_units",
    "revise_person",
    "revise_unit",
]
