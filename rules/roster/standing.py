"""Units and people that a file lists, but marks as gone, spare or not yet there."""

import re

from rules.roster.cells import NO, YES
from rules.roster.names import word_key
from rules.roster.notes import Notes
from rules.roster.records import Row
from rules.roster.remarks import NOTES, Aside, columns_of, headed, remarks_on
from rules.roster.tables import Header

GONE = (
    r"retired|retirees?|resigned|separated|terminated|deceased|inactive|surplus(?:ed)?|sold"
    r"|disposed|decommissioned|scrapped|on order|auctioned|totaled"
)
SPARE = r"reserves?|spares?|out of service|not in service|oos"
MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
WHEN = rf"(?:[\W\d]|\b(?:in|on|as of|{MONTH})\b)*"
WHAT = r"(?:units|apparatus|engines|vehicles|fleet|members|personnel|staff|employees|chiefs)"
ONLY_GONE = re.compile(rf"(?i)({GONE}|former|ordered){WHEN}")
GONE_BEFORE_A_RANK = re.compile(r"(?i)(retired|former)\b")
GONE_AFTER_A_NAME = re.compile(rf"(?i)(?:\(|- ?|, )({GONE}|ret\b){WHEN}$")
GONE_TITLE = re.compile(rf"(?i)({GONE}|former|archived?)(?: {WHAT})?{WHEN}")
SPARE_TITLE = re.compile(rf"(?i)({SPARE})(?: {WHAT})?\W*")
SAYS_GONE = re.compile(rf"(?i)\b({GONE})\b")
SAYS_SPARE = re.compile(rf"(?i)\b({SPARE})\b")
VACANT = re.compile(r"(?i)\W*(vacant|vacancy|unfilled|open|tbd|tba)( position)?[\W\d]*")
STATUS = re.compile(
    r"(unit|apparatus|vehicle|fleet|service|member|employee|employment|current)?status"
)
# Of a unit, of employment, of a Slack account or of a qualification.
ORDINARY = re.compile(
    r"(is)?active|in(service|svc|use)|(front|first)line|(cross)?staffed|available|current|ok|y|yes"
    r"|(full|part)time|[fp]t|regular|permanent|probationary|(non)?exempt|employed|sworn|career"
    r"|member|admin|(primary)?owner|(single|multi)channelguest|guest"
    r"|(fully)?qualified|certified|valid|trainee|expired|lapsed|"
)
FLAG = re.compile(r"active|inservice|retired|surplus|reserve|spare")


class Standing:
    """For one table. Only a plain mark leaves a row out: prose may be about someone else."""

    def __init__(self, header: Header, asides: list[Aside]) -> None:
        self._statuses = headed([*asides, *columns_of(header, "status")], STATUS)
        self._worded = self._statuses + headed(asides, NOTES)
        self._of_units = header.layout.what == "units"
        self._flags = headed(asides, FLAG)
        self.heeded = headed(asides, STATUS) + self._flags

    def why_gone(self, name: str, row: Row, rank: str = "") -> str | None:
        if VACANT.fullmatch(name):
            return "vacant"
        marks = [ONLY_GONE.fullmatch(mark) for mark in self._marks(row)]
        marks += [*map(GONE_AFTER_A_NAME.search, (name, rank)), GONE_BEFORE_A_RANK.match(rank)]
        found = next(filter(None, marks), None)
        return found[1].lower() if found else None

    def note_if_doubtful(self, label: str, row: Row, notes: Notes) -> None:
        for mark in self._marks(row):
            if found := SAYS_GONE.search(mark):
                notes.add(f'Imported, although the row says "{found[1].lower()}"', label)
        for _, status in remarks_on(self._statuses, row):
            is_told = SAYS_GONE.search(status) or (self._of_units and SAYS_SPARE.search(status))
            if not (is_told or ORDINARY.fullmatch(word_key(status))):
                notes.add(f'Imported as active, although the status is "{status}"', label)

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
