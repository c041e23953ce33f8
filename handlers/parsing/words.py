"""The words of a command, taken from the front one meaning at a time."""

import re
from collections.abc import Collection
from datetime import datetime, timedelta
from string import ascii_uppercase

from handlers.parsing.typed import unit_names
from operations.base.access import actor
from operations.base.lookup import find_request, is_unit
from operations.base.people import everyone
from operations.base.tx import Tx
from operations.staffing.rotation import numbers_in_use
from rules.lifecycle import Step
from rules.refusal import Refusal
from rules.times import Lean, looks_like_time, read_time
from storage.tables import Request

_REQUEST = re.compile(r"R-?(\d{1,9})[,.:]?", re.IGNORECASE)
_TEAM = re.compile(
    r"(?P<prefix>(?:(?:S/?T|strike team|team|X[A-Z]{2})[ -]?){1,2})?"
    r"(?P<number>\d{3,4})(?:-?(?P<letter>[A-GT][A-Z]?)| (?P<apart>(?-i:[A-D])))?[,.:]?",
    re.IGNORECASE,
)
_UNIT = re.compile(r"[A-Za-z]+\d+[A-Za-z]?")
LONGEST_PHRASE = 6
HALF_A_DAY = timedelta(hours=12)


class Words:
    def __init__(self, text: str) -> None:
        self.rest = text.split()

    def __bool__(self) -> bool:
        return bool(self.rest)

    def take(self, *choices: str) -> str | None:
        """The next word or phrase, if it is one of these."""
        for choice in sorted(choices, key=len, reverse=True):
            size = len(choice.split())
            if " ".join(self.rest[:size]).casefold().rstrip(",.:") == choice.casefold():
                del self.rest[:size]
                return choice
        return None

    def take_last(self, *choices: str) -> str | None:
        if self.rest and (last := self.rest[-1].casefold().rstrip(".!")) in choices:
            self.rest.pop()
            return last
        return None

    def edition(self) -> str:
        """What a button carries to say which units its message showed."""
        return self.rest.pop(0) if self.rest and self.rest[0].startswith("#") else ""

    def text(self) -> str:
        text, self.rest = " ".join(self.rest), []
        return text

    def end(self, example: str) -> None:
        if self.rest:
            raise Refusal(
                f'"{self.text()}" was not understood, so nothing was done. Try: /strike {example}'
            )

    def team(self, tx: Tx) -> str | None:
        """`R12` or a team number. A bare number is one only if such a team is out."""
        if self.rest and (match := _REQUEST.fullmatch(self.rest[0])):
            del self.rest[0]
            return f"R{int(match[1])}"
        for size in range(min(4, len(self.rest)), 0, -1):
            if match := _TEAM.fullmatch(" ".join(self.rest[:size])):
                number, letter = match["number"], (match["letter"] or match["apart"] or "").upper()
                bare = not letter and not match["prefix"]
                if letter == "AM" or (bare and not self._is_team(tx, number)):
                    return None
                del self.rest[:size]
                return number + letter
        return None

    def request(self, tx: Tx, step: Step | None = None) -> Request:
        return find_request(tx, self.team(tx), step)

    def agency(self, tx: Tx) -> str | None:
        agencies = tx.profile.agencies
        typed = self.take(*agencies, *(agency.name for agency in agencies.values()))
        return tx.profile.find_agency(typed) if typed else None

    def own_agency(self, tx: Tx, example: str) -> str:
        """The agency typed, or else the only one that the actor belongs to."""
        if agency := self.agency(tx):
            return agency
        if len(actor(tx).agencies) == 1:
            return actor(tx).agencies[0]
        if self.rest:
            return tx.profile.agency_code(self.rest[0])
        raise Refusal(
            f"Say which agency: /strike {example.format(next(iter(tx.profile.agencies)))}"
        )

    def name(self, tx: Tx) -> str:
        """A unit, a mention, or a person's name as the roster has it or in quotes."""
        text = " ".join(self.rest)
        if quoted := re.match(r'"([^"]+)"[,;]?', text):
            self.rest = text[quoted.end() :].split()
            return quoted[1]
        people = {person.name.casefold() for person in everyone(tx)}
        for size in range(min(LONGEST_PHRASE, len(self.rest)), 0, -1):
            words = self.rest[:size]
            phrase, units = " ".join(words).rstrip(",;"), unit_names(words)
            if phrase.lstrip("@").casefold() in people:
                found = phrase
            elif (
                len(units) == 1
                and not any(w.endswith(",") for w in words[:-1])
                and "and" not in words
            ):
                found = units[0]
            elif (
                len(units) == 2
                and units[0].upper() in tx.profile.agencies
                and _UNIT.fullmatch(units[1])
            ):
                found = "-".join(units)
            else:
                continue
            del self.rest[:size]
            return found
        return self.rest.pop(0)

    def names(self, tx: Tx, until: Collection[str] = ()) -> list[str]:
        names = []
        while self.rest and self.rest[0].casefold().rstrip(":") not in until:
            if not self.take("and", "&"):
                names.append(self.name(tx))
        return names

    def units(self, tx: Tx) -> list[str]:
        """Those at the front that are written like a unit, whether or not there is one."""
        units = []
        while self._starts_with_a_unit(tx):
            units.append(self.name(tx))
            self.take("and")
        return units

    def reason(self, tx: Tx) -> str:
        """The rest, unless it reads as one more thing to act on."""
        ahead = Words(" ".join(self.rest))
        while ahead.agency(tx):
            ahead.take("and")
        is_team = bool(self.rest and _TEAM.fullmatch(self.rest[0]) and not self.rest[0].isdigit())
        if self.rest and (not ahead or is_team or self._starts_with_a_unit(tx)):
            raise Refusal(
                f'"{self.rest[0]}" is one too many for this command, so nothing was done. '
                "Give each its own command, and begin any reason with an ordinary word."
            )
        return self.text()

    def time(self, tx: Tx, lean: Lean) -> datetime | None:
        """A time at the end of the words."""
        for start in range(max(len(self.rest) - LONGEST_PHRASE, 0), len(self.rest)):
            text = " ".join(self.rest[start:])
            is_unit_number = start and len(unit_names(self.rest[start - 1 : start + 1])) == 1
            if looks_like_time(text) and not is_unit_number:  # as in Engine 101
                del self.rest[start:]
                self.take_last("at", "by")
                return typed_time(tx, text, lean)
        return None

    def _starts_with_a_unit(self, tx: Tx) -> bool:
        name = Words(" ".join(self.rest)).name(tx) if self.rest else ""
        return bool(_UNIT.fullmatch(name.rpartition("-")[2])) or bool(name and is_unit(tx, name))

    def _is_team(self, tx: Tx, number: str) -> bool:
        """Centre staff have no team of their own to leave out, so for them it always is."""
        numbers = {team.rstrip(ascii_uppercase) for team in numbers_in_use(tx)}
        return number in numbers or not actor(tx).agencies


def typed_time(tx: Tx, text: str, lean: Lean, slip: timedelta = HALF_A_DAY) -> datetime:
    """A time within `slip` on the wrong side of now is read so, to be refused, not moved a day."""
    meant = read_time(text, tx.now, tx.profile.zone, lean)
    other = read_time(text, tx.now, tx.profile.zone, "future" if lean == "past" else "past")
    return other if abs(other - tx.now) <= slip and abs(meant - tx.now) > HALF_A_DAY else meant


def report_time(tx: Tx, text: str) -> datetime:
    """Most are for the next morning."""
    return typed_time(tx, text, "future", slip=timedelta(minutes=30))
