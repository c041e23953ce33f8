"""The kinds of resource and FEMA 508-4's types of them. See docs/resource-typing.md."""

from rules.resource_types.catalogue import capability_names, find_kind, kind_named, kinds
from rules.resource_types.lookup import Lookup, look_up
from rules.resource_types.minimums import shortfalls, team_letter, team_staffing, types_of

__all__ = [
    "Lookup",
    "capability_names",
    "find_kind",
    "kind_named",
    "kinds",
    "look_up",
    "shortfalls",
    "team_letter",
    "team_staffing",
    "types_of",
]
