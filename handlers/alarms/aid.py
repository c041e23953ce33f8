"""Reading `add A1 outside LAC E19 with 3`."""

import re

from handlers.parsing.doubts import doubt_of_a_name
from handlers.parsing.typed import leading_unit
from handlers.parsing.words import Words
from operations.alarms.aid import Aid
from operations.base.tx import Tx
from rules.refusal import Refusal
from rules.resource_types import find_kind
from storage.tables import Alarm

LEAD_INS = ("outside", "automatic aid", "auto aid", "mutual aid")
LONGEST_AGENCY = 2  # words, so that the unit can be named in later commands
_KINDS = {
    "E": ("engine", None),
    "T": ("truck", None),
    "WT": ("water tender", None),
    "BR": ("engine", 3),
    "R": ("rescue", None),
    "RA": ("rescue", None),
}
_UNIT = re.compile(r"(?i)[a-z]{1,4}-?[0-9]{1,5}[a-z]?")
_REST = re.compile(r"(?i)(.*?) ?(?:\bwith ([0-9]{1,3}))?")


def read_aid(tx: Tx, alarm: Alarm, words: Words) -> Aid:
    """The agency, the unit, its kind where the name does not say, and perhaps its staffing."""
    example = f"/strike add {alarm.code} outside LAC SQ19 rescue with 2"
    found = _agency_and_unit(words)
    if found is None or doubt_of_a_name(tx, found[0]):
        raise Refusal(f"Give the agency in a word or two, and then one unit: {example}")
    (agency, name), rest = found, _REST.fullmatch(words.text())
    kind, type = _KINDS.get(re.split("[0-9]", name)[0], (None, None))
    if rest and rest[1]:
        kind, type = find_kind(rest[1]), None
    if not (rest and kind):
        typed = f'"{rest[1][:60]}" is not a kind of unit. ' if rest and rest[1] else ""
        raise Refusal(f"{typed}Say what {name} is, and nothing more: {example}")
    return Aid(agency, name, kind, type, int(rest[2]) if rest[2] else None)


def _agency_and_unit(words: Words) -> tuple[str, str] | None:
    for size in range(1, min(LONGEST_AGENCY + 1, len(words.rest))):
        first = words.rest[size]
        unit = leading_unit(words.rest[size:])
        if unit is None and _UNIT.fullmatch(first):
            unit = first.upper().replace("-", ""), 1
        agency = " ".join(words.rest[:size]).rstrip(",")
        if unit and not any(character.isdigit() for character in agency):
            del words.rest[: size + unit[1]]
            return agency, unit[0]
    return None
