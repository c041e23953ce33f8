"""The words of a command. `handlers.parsing.reader` says what they mean."""

from collections.abc import Collection
from datetime import datetime, timedelta

from handlers.parsing.doubts import Reason, find_doubt
from handlers.parsing.tags import LONGEST_PHRASE, Tagger, Token, longest
from handlers.parsing.typed import apart
from handlers.parsing.vocabulary import bare, phrases
from operations.base.access import actor
from operations.base.lookup import find_request
from operations.base.tx import Tx
from rules.lifecycle import Step
from rules.refusal import Refusal
from rules.times import Lean, read_time
from storage.tables import Request

HALF_A_DAY = timedelta(hours=12)
POINTERS = ("for", "on", "of", "to", "from", "about")


class Words:
    """Commands that end in names or free text take their first words from here, one by one."""

    def __init__(self, text: str) -> None:
        self.rest = text.split()
        self.subject_first = False  # as on the radio: "E21 available"
        self.pauses = False  # after the verb, and before any name: "released, E22 ..."
        self.is_short_answer = False  # "yes", "copy"
        self.is_of_the_writer = False  # "I'm home", and not "we're home"
        self.by_name = True  # "available", and not "we can send"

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
        if phrases("filler", "any").past([bare(word) for word in self.rest]) < len(self.rest):
            raise Refusal(
                f'"{self.text()}" was not understood, so nothing was done. Try: /strike {example}'
            )

    def team(self, tx: Tx) -> str | None:
        """`R12`, or `for R12`."""
        place = int(len(self.rest) > 1 and bare(self.rest[0]) in POINTERS)
        return self._take(Tagger(tx, self.rest).team(place)) if self else None

    def bring_forward(self, token: Token) -> None:
        """Puts a name first, without the "for" or "on" that led to it."""
        name, start = self.rest[token.start : token.end], token.start
        start -= bool(start) and bare(self.rest[start - 1]) in POINTERS
        self.rest = [*name, *self.rest[:start], *self.rest[token.end :]]

    def request(self, tx: Tx, step: Step | None = None) -> Request:
        return find_request(tx, self.team(tx), step)

    def agency(self, tx: Tx) -> str | None:
        return self._take(Tagger(tx, self.rest).agency(0))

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
        """A unit, a person or something in quotes; failing those, the next word."""
        self.rest[:1] = apart(self.rest[:1])
        name, size = _name_at(Tagger(tx, self.rest), 0)
        del self.rest[:size]
        return name

    def names(self, tx: Tx, until: Collection[str] = ()) -> list[str]:
        tagger, place, names = Tagger(tx, apart(self.rest)), 0, []
        while place < len(tagger.words) and tagger.bare[place] not in until:
            if tagger.bare[place] in ("and", "&"):
                place += 1
            elif tagger.words[place].startswith("-") and tagger.unit(place):
                raise Refusal(
                    f'"{tagger.words[place][:100]}" may be an exception, so nothing was done. '
                    "Name only the units that you mean."
                )
            else:
                name, place = _name_at(tagger, place)
                names.append(name)
        self.rest = tagger.words[place:]
        return names

    def units(self, tx: Tx) -> list[str]:
        """Those at the front that are written like a unit, whether or not there is one."""
        tagger, place, units = Tagger(tx, apart(self.rest)), 0, []
        while place < len(tagger.words) and (unit := tagger.unit(place, guess=True)):
            units.append(unit.value)
            place = unit.end + (tagger.bare[unit.end : unit.end + 1] == ["and"])
        if units:
            self.rest = tagger.words[place:]
        return units

    def reason(self, tx: Tx) -> str:
        if doubt := find_doubt(Tagger(tx, self.rest), 0, Reason()):
            raise Refusal(f"{doubt.why}, so nothing was done.")
        return self.text()

    def time(self, tx: Tx, lean: Lean) -> datetime | None:
        """A time at the end of the words."""
        tagger = Tagger(tx, self.rest)
        for start in range(max(len(self.rest) - LONGEST_PHRASE, 0), len(self.rest)):
            found, unit = tagger.time(start), tagger.unit(start - 1) if start else None
            if found and found.end == len(self.rest) and not (unit and unit.end > start):
                del self.rest[start:]
                self.take_last("at", "by")
                return typed_time(tx, found.value, lean)
        return None

    def _take(self, token: Token | None) -> str | None:
        if token is None:
            return None
        del self.rest[: token.end]
        return token.value


def _name_at(tagger: Tagger, place: int) -> tuple[str, int]:
    """With the place after it."""
    if quoted := tagger.quoted(place):
        return quoted.meaning, place + quoted.size
    if found := longest(tagger.person(place), tagger.unit(place, guess=True)):
        return found.value, found.end
    engines = [unit for unit in tagger.numbered(place) if unit.name == f"E{tagger.bare[place]}"]
    if len(engines) == 1:
        return engines[0].code, place + 1
    return tagger.words[place].rstrip(",;"), place + 1


def typed_time(tx: Tx, text: str, lean: Lean, slip: timedelta = HALF_A_DAY) -> datetime:
    """A time within `slip` on the wrong side of now is read so, to be refused, not moved a day."""
    meant = read_time(text, tx.now, tx.profile.zone, lean)
    other = read_time(text, tx.now, tx.profile.zone, "future" if lean == "past" else "past")
    return other if abs(other - tx.now) <= slip and abs(meant - tx.now) > HALF_A_DAY else meant


def report_time(tx: Tx, text: str) -> datetime:
    """Most are for the next morning."""
    return typed_time(tx, text, "future", slip=timedelta(minutes=30))
