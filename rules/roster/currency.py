"""Whether a listed qualification is in force, by the columns beside it."""

import re
from collections.abc import Sequence
from datetime import date

from rules.roster.cells import YES, several
from rules.roster.notes import Notes
from rules.roster.qualifications import (
    DOUBT,
    TRAINEE,
    code_for,
    codes_mentioned,
    says_trainee,
)
from rules.roster.records import Expiry, Faults, Row
from rules.roster.remarks import NOTES, Aside, columns_of, headed, remarks_on
from rules.roster.tables import Header

STATUS = re.compile(r"(?i)(.*?)[ _]*(status|level|trainee)\??")
EXPIRES = re.compile(r"(?i)(.*?)[ _]*(expires|expiration|expiry|exp\.?)([ _]*(date|on))?")
ANY_QUALIFICATION = re.compile(r"(?i)qual(ification)?s?\.?|cert(ification)?s?\.?|red ?card")
LAPSED = re.compile(r"(?i)\b(expired|lapsed|revoked|suspended)\b")
RENEWED = re.compile(r"(?i)\b(renewed|recertified|requalified|reinstated)\b")

# Each column, and the code that it is about; None for whatever the row lists.
About = dict[Aside, str | None]


class Currency:
    """For one table."""

    def __init__(self, header: Header, asides: list[Aside]) -> None:
        statuses = [each._replace(key="status") for each in columns_of(header, "status")] + asides
        self._statuses = _about(header, statuses, STATUS, ())
        self._expiries = _about(header, asides, EXPIRES, [aside.at for aside in self._statuses])
        self._notes = headed(asides, NOTES)
        self.heeded = [*self._statuses, *self._expiries]

    def in_force(self, held: list[str], row: Row) -> list[str]:
        """Raises Faults where the row's notes deny what it lists."""
        for aside, cell in remarks_on(list(self._statuses), row):
            status, meant = _status(aside, cell), _meant(self._statuses[aside], held)
            held = [with_status(code, status) if code in meant else code for code in held]
        for aside, cell in remarks_on(self._notes, row):
            _refuse_if_denied(held, aside, cell)
        return sorted(set(held))

    def expiries(self, name: str, held: list[str], row: Row, notes: Notes) -> list[Expiry]:
        found = []
        for aside, cell in remarks_on(list(self._expiries), row):
            meant, day = _meant(self._expiries[aside], held), _day(cell)
            if day and len(meant) == 1:
                found.append(Expiry(meant[0], day))
            elif meant:
                unclear = f'"{aside.heading}" is not one date for one qualification'
                notes.add(f"{unclear}, so nothing counts as expired for", name)
        return found


def _about(
    header: Header, asides: list[Aside], pattern: re.Pattern[str], between: Sequence[int]
) -> About:
    """A bare Status or Expires is about the qualifications only if it follows their column."""
    about: About = {}
    for aside in asides:
        if not (found := pattern.fullmatch(aside.heading)):
            continue
        before = aside.at - 2 if aside.at - 1 in between else aside.at - 1
        follows = not found[1] and header.columns.get(before) == "qualifications"
        if code := code_for(found[1]):
            about[aside] = code
        elif follows or ANY_QUALIFICATION.fullmatch(found[1]):
            about[aside] = None
    return about


def _meant(code: str | None, held: list[str]) -> list[str]:
    return [each for each in held if code in (None, each.removesuffix(TRAINEE))]


def _status(aside: Aside, cell: str) -> str:
    """A bare Status may be that of their employment, as in Non-exempt."""
    if aside.key.endswith("trainee"):
        return "TRAINEE" if cell.casefold() in YES else ""
    if aside.key == "status" and not (LAPSED.search(cell) or says_trainee(cell)):
        return ""
    return cell.upper()


def with_status(code: str, status: str) -> str:
    if says_trainee(status):
        return code.removesuffix(TRAINEE) + TRAINEE
    if doubt := DOUBT.search(status):
        return f"{code} {doubt[0]}"
    return code


def _refuse_if_denied(held: list[str], aside: Aside, note: str) -> None:
    if RENEWED.search(note):
        return
    for entry in filter(LAPSED.search, several(note.replace(". ", ";"))):
        if denied := sorted(codes_mentioned(entry).intersection(held)):
            cause = f'"{entry}", but the row also lists {denied[0]} as held. Correct one of them.'
            raise Faults({aside.heading: cause})


def _day(cell: str) -> date | None:
    """Year first, or month first as Americans write it."""
    if found := re.match(r"(\d{4})-(\d\d?)-(\d\d?)\b", cell.replace("T", " ")):
        year, month, day = map(int, found.groups())
    elif found := re.match(r"(\d\d?)/(\d\d?)/(\d{4}|\d\d)\b", cell):
        month, day, year = map(int, found.groups())
    else:
        return None
    try:
        return date(year if year >= 100 else 2000 + year, month, day)
    except ValueError:
        return None
