"""Units and people that a file lists, but marks as gone, spare or not yet there."""

import re

from rules.roster.cells import NO, YES
from rules.roster.names import word_key
from rules.roster.notes import Notes
from rules.roster.records import Row
from rules.roster.remarks import NOTES, Aside, headed, remarks_on

GONE = (
    r"retired|retirees?|resigned|separated|terminated|deceased|inactive|surplus(?:ed)?|sold"
    r"|disposed|decommissioned|scrapped|on order"
)
SPARE = r"reserves?|spares?|out of service|oos"
MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
WHEN = rf"(?:[\W\d]|\b(?:in|on|as of|{MONTH})\b)*"
WHAT = r"(?:units|apparatus|engines|vehicles|fleet|members|personnel|staff|employees|chiefs)"
ONLY_GONE = re.compile(rf"(?i)({GONE}){WHEN}")
GONE_AFTER_A_NAME = re.compile(rf"(?i)(?:\(|- ?|, )({GONE}|ret\b){WHEN}$")
GONE_TITLE = re.compile(rf"(?i)({GONE}|former|archived?)(?: {WHAT})?{WHEN}")
SPARE_TITLE = re.compile(rf"(?i)({SPARE})(?: {WHAT})?\W*")
SAYS_GONE = re.compile(rf"(?i)\b({GONE})\b")
SAYS_SPARE = re.compile(rf"(?i)\b({SPARE})\b")
VACANT = re.compile(r"(?i)\W*(vacant|vacancy|unfilled|open|tbd|tba)( position)?[\W\d]*")
STATUS = re.compile(r"(unit|apparatus|vehicle|fleet|service|member|employee|current)?status")
FLAG = re.compile(r"active|inservice|retired|surplus|reserve|spare")


class Standing:
    """For one table. Only a plain mark leaves a row out: prose may be about someone else."""

    def __init__(self, asides: list[Aside]) -> None:
        self._worded = headed(asides, STATUS) + headed(asides, NOTES)
        self._flags = headed(asides, FLAG)
        self.heeded = headed(asides, STATUS) + self._flags

    def why_gone(self, name: str, row: Row) -> str | None:
        if VACANT.fullmatch(name):
            return "vacant"
        marks = [ONLY_GONE.fullmatch(mark) for mark in self._marks(row)]
        found = next(filter(None, [GONE_AFTER_A_NAME.search(name), *marks]), None)
        return found[1].lower() if found else None

    def note_if_doubtful(self, label: str, row: Row, notes: Notes) -> None:
        for mark in self._marks(row):
            if found := SAYS_GONE.search(mark):
                notes.add(f'Imported, although the row says "{found[1].lower()}"', label)

    def note_if_spare(self, name: str, title: str, row: Row, notes: Notes) -> None:
        if found := SAYS_SPARE.search(" | ".join([name, title, *self._marks(row)])):
            notes.add(f'Marked "{found[1].lower()}", but can be sent like any other unit', name)

    def _marks(self, row: Row) -> list[str]:
        worded = [cell for _, cell in remarks_on(self._worded, row)]
        flagged = [_flag(aside.key, cell) for aside, cell in remarks_on(self._flags, row)]
        return worded + [mark for mark in flagged if mark]


def _flag(heading: str, cell: str) -> str | None:
    """No under Active, or yes under Reserve, as the word that a Status column would hold."""
    opposite = {"active": "inactive", "inservice": "out of service"}.get(heading)
    if opposite:
        return opposite if word_key(cell) and cell.casefold() in NO else None
    return heading if cell.casefold() in YES else None
