"""What a word, or a run of words, could be: a team, a unit, an agency, a person, a time."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise
from string import ascii_uppercase

from handlers.parsing import names
from handlers.parsing.typed import leading_unit
from handlers.parsing.vocabulary import PAUSES, PUNCTUATION, Match, Phrases, bare, keys, phrases
from operations.alarms.chiefs import title_of
from operations.alarms.lookup import CODE
from operations.base.access import actor
from operations.base.lookup import STAND_IN, is_unit
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.coverage.stand_ins import stand_ins
from operations.coverage.stations import Coverage
from rules.profile.teams import POSTS
from rules.times import looks_like_time, may_start_a_time
from storage.tables import Seat, Unit

LONGEST_PHRASE = 6
NUMBERS = {"a": 1, "an": 1, "one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6}
_REQUEST = re.compile(r"r-?(\d{1,9})(?:'s)?", re.ASCII)
_TEAM = re.compile(
    r"(?P<prefix>(?:(?:S/?T|strike team|team|X[A-Z]{2})[ -]?){1,2})?"
    r"(?P<number>\d{3,4})"
    r"(?:-?(?P<letter>[A-GT][A-Z]?)| (?P<apart>(?-i:[A-D])|alpha|charlie))?(?:'s)?",
    re.IGNORECASE | re.ASCII,
)
_UNIT_SHAPE = re.compile(r"[a-z]{1,12}\d{1,9}[a-z]?", re.ASCII)
_IN_MINUTES = re.compile(r"in (?:[1-9]?[05]|five|ten|fifteen|twenty|thirty)")  # at the very end
_MEASURED = ("engines", "units", "hours", "hrs", "hour", "days", "minutes", "min", "mins", "miles")
_AFTER_A_LIST = ("are", "were", "both", "home", "released", "got", "made", "have", "arrived")
_COUNTED = ("engine", "engines", "unit", "units", "rig", "rigs", "company", "companies")


class Tag(Enum):
    TEAM = auto()
    INCIDENT = auto()  # an open request's, by its name or its place
    ALARM = auto()
    MARK = auto()  # what a button carries to say which message it stood in
    UNIT = auto()
    PERSON = auto()
    POST = auto()
    AGENCY = auto()
    STATION = auto()
    TIME = auto()
    COUNT = auto()
    KEY = auto()
    FILLER = auto()
    HEDGE = auto()


NAMES = (Tag.UNIT, Tag.PERSON, Tag.POST)


@dataclass(frozen=True)
class Token:
    tag: Tag
    value: str
    start: int
    end: int


class Tagger:
    """Each method gives the token of its kind that starts at a word, if one does."""

    def __init__(self, tx: Tx, words: list[str]) -> None:
        self.tx, self.words, self.bare = tx, words, [bare(word) for word in words]

    def text(self, start: int, end: int | None = None) -> str:
        return " ".join(self.words[start:end])

    def phrase(self, place: int, tag: Tag, among: Phrases) -> Token | None:
        found = among.at(self.bare, place)
        return Token(tag, found.meaning, place, place + found.size) if found else None

    def hedge(self, place: int) -> Token | None:
        if place + 2 == len(self.words) and _IN_MINUTES.fullmatch(" ".join(self.bare[place:])):
            return Token(Tag.HEDGE, "later", place, place + 2)
        return self.phrase(place, Tag.HEDGE, phrases("hedges"))

    def team(self, place: int) -> Token | None:
        """`R12` or a team number. A bare number is one only if there is such a team."""
        if match := _REQUEST.fullmatch(self.bare[place]):
            return Token(Tag.TEAM, f"R{int(match[1])}", place, place + 1)
        for end in self._ends(place, 4):
            if match := _TEAM.fullmatch(self.text(place, end).strip(PUNCTUATION + "()")):
                letter = (match["letter"] or (match["apart"] or "")[:1]).upper()
                is_bare = not letter and not match["prefix"]
                if letter == "AM" or (is_bare and match["number"] not in self._team_numbers):
                    return None
                return Token(Tag.TEAM, match["number"] + letter, place, end)
        return None

    def incident(self, place: int) -> Token | None:
        return self.phrase(place, Tag.INCIDENT, names.incidents(self.tx))

    def alarm(self, place: int) -> Token | None:
        match = CODE.fullmatch(self.bare[place])
        return Token(Tag.ALARM, f"A{int(match[1])}", place, place + 1) if match else None

    def mark(self, place: int) -> Token | None:
        is_mark = re.fullmatch(r"#[0-9]+(\.[0-9]{1,4})?", self.words[place])
        return Token(Tag.MARK, self.words[place], place, place + 1) if is_mark else None

    def agency(self, place: int) -> Token | None:
        return self.phrase(place, Tag.AGENCY, names.agencies(self.tx))

    def station(self, place: int) -> Token | None:
        """Any number counts as one, so that it can be refused by name."""
        agency = self.agency(place)
        start = agency.end if agency else place
        if self.bare[start : start + 1] in (["station"], ["sta"], ["stn"], ["fs"]):
            start += 1
        if start == len(self.words):
            return None
        name = self.phrase(start, Tag.STATION, names.stations(self.tx))
        if name is None and re.fullmatch(r"([a-z]+-)?[0-9]{1,4}", self.bare[start]):
            name = Token(Tag.STATION, self.bare[start].upper(), start, start + 1)
        if name is None:
            return None
        value = f"{agency.value}-{name.value}" if agency else name.value
        return Token(Tag.STATION, value, place, name.end)

    def post(self, place: int) -> Token | None:
        return self.phrase(place, Tag.POST, keys(*POSTS))

    def person(self, place: int) -> Token | None:
        word = self.words[place].rstrip(PUNCTUATION)
        if self.bare[place] in ("me", "myself") or self.is_the_writer(place):
            return Token(Tag.PERSON, actor(self.tx).name, place, place + 1)
        if named := names.person_at(self.tx, self.bare, place):
            return Token(Tag.PERSON, named.meaning, place, place + named.size)
        is_mention = word.startswith(("<@", "@")) and len(word) > 1
        return Token(Tag.PERSON, word, place, place + 1) if is_mention else None

    def is_the_writer(self, place: int) -> bool:
        """The "I" that ends a list, as in "E12 and I are home". Any other is filler."""
        if not place or self.bare[place] != "i" or self.bare[place - 1] not in ("and", "&"):
            return False
        follows = self.bare[place + 1 : place + 2]
        return not follows or follows[0] in _AFTER_A_LIST or self.words[place][-1] in PAUSES

    def speaks(self, place: int) -> Token | None:
        """The "reports" after a name."""
        return self.phrase(place, Tag.FILLER, phrases("speaking", "after"))

    def credit(self, place: int) -> Token | None:
        """All of "per the leader"."""
        per = self.phrase(place, Tag.FILLER, phrases("speaking", "before"))
        if per is None or per.end == len(self.words):
            return None
        who = longest(self.person(per.end), self.post(per.end), self.unit(per.end))
        return who and Token(Tag.FILLER, "", place, who.end)

    def call_sign(self, place: int) -> Token | None:
        """A chief's on an alarm, such as Battalion 2."""
        number = "".join(self.bare[place + 1 : place + 2])
        is_titled = number[:1].isdecimal() and title_of(self.tx, self.bare[place])
        is_one = is_titled and self.tx.live_alarms()
        return Token(Tag.PERSON, self.text(place, place + 2), place, place + 2) if is_one else None

    def center(self, place: int) -> Token | None:
        """As the radio calls it first: "Verdugo, 1201A is en route"."""
        is_called = place == 0 and self.bare[0] == self.tx.profile.name.casefold()
        return Token(Tag.FILLER, "", 0, 1) if is_called else None

    def quoted(self, place: int) -> Match | None:
        if not self.words[place].startswith('"'):
            return None
        closing = range(place + (self.words[place].count('"') == 1), len(self.words))
        end = next((n + 1 for n in closing if '"' in self.words[n]), place)
        match = re.fullmatch(r'"([^"]+)"[,;.]?', self.text(place, end))
        return Match(match[1], len(match[0].split())) if match else None

    def unit(self, place: int, guess: bool = False) -> Token | None:
        """With `guess`, also whatever is shaped like one, so that it can be refused by name."""
        agency = self.agency(place)
        if agency and agency.end < len(self.words) and self.words[agency.end - 1][-1] not in ",;":
            is_a_team = _REQUEST.fullmatch(self.bare[agency.end])
            own = self._plain_unit(agency.end, guess)
            if is_a_team and not is_unit(self.tx, f"{agency.value}-{self.bare[agency.end]}"):
                own = None
            if own and not own.value.startswith(f"{agency.value}-"):
                return Token(Tag.UNIT, f"{agency.value}-{own.value}", place, own.end)
        return self._plain_unit(place, guess)

    def numbered(self, place: int) -> list[Unit]:
        """The units that a bare number could be: the typist's own, or those out with them."""
        return self.with_number(self.bare[place].removesuffix("'s"))

    def with_number(self, word: str) -> list[Unit]:
        if not word.isdecimal() or len(word) == 1:  # a single digit is as likely a count
            return []
        units, own = names.units_numbered(self.tx, word), actor(self.tx).agencies
        mine = [unit for unit in units if unit.agency in own]
        return mine or [unit for unit in units if not own or unit in self._with_them]

    def is_a_measure(self, place: int) -> bool:
        """As the 24 of "24 hours" is."""
        return self.bare[place + 1 : place + 2] in [[noun] for noun in _MEASURED]

    def bare_unit(self, place: int) -> Token | None:
        """A bare number that is some unit's, as it was typed."""
        return Token(Tag.UNIT, self.bare[place], place, place + 1) if self.numbered(place) else None

    def time(self, place: int) -> Token | None:
        start = place + 2 if self.bare[place : place + 2] == ["as", "of"] else place
        if not may_start_a_time(self.bare[start : start + LONGEST_PHRASE]):
            return None
        for end in self._ends(start, LONGEST_PHRASE):
            text = self.text(start, end).strip(",;:!?()")
            if looks_like_time(text):
                return Token(Tag.TIME, text, place, end)
        return None

    def count(self, place: int) -> Token | None:
        """`2`, `two` or `2 engines`."""
        word = self.bare[place]
        counts = self.bare[place + 1 : place + 2] in [[noun] for noun in _COUNTED]
        if re.fullmatch("[0-9]", word) or (word in NUMBERS and (counts or len(word) > 2)):
            size = 2 if counts else 1
            return Token(Tag.COUNT, str(NUMBERS.get(word, word)), place, place + size)
        return None

    def has_a_misheard_two(self) -> bool:
        """As dictation gives it: "send to", or "to engines"."""
        pairs = pairwise([*self.bare, ""])
        return any(
            word == "to" and after in ("", "engines", "units", "rigs") for word, after in pairs
        )

    @cached_property
    def held(self) -> dict[Unit, Seat]:
        return {seat.unit: seat for seat in Whereabouts(self.tx).seats.values() if seat.unit}

    @cached_property
    def _with_them(self) -> set[Unit]:
        """Any that is out, and those of the typist's own team that are home before it."""
        seat = Whereabouts(self.tx).seats.get(actor(self.tx))
        team = seat.request.seats if seat and seat.request else []
        return {*self.held, *(each.unit for each in team if each.unit and each.home_at)}

    def _ends(self, place: int, most: int) -> range:
        return range(min(place + most, len(self.words)), place, -1)

    def _stands_in(self, name: str) -> bool:
        units = (*self.held, *stand_ins(Coverage(self.tx)))
        return any(name + STAND_IN in (unit.name, unit.code) for unit in units)

    def _starts_a_list(self, place: int) -> bool:
        """As in "engines 22 and 27", but not "2 engines 24 hours"."""
        if self.bare[place] != "engines" or place + 2 >= len(self.words):
            return False
        is_counted = place > 0 and self.count(place - 1) is not None
        return bool(self.numbered(place + 1)) and not (is_counted or self.is_a_measure(place + 1))

    def _plain_unit(self, place: int, guess: bool) -> Token | None:
        words = [word.removesuffix("'s") for word in self.bare[place : place + 3]]
        if self._starts_a_list(place):
            words[0] = "engine"
        if spoken := leading_unit(words):
            name, end = spoken[0], place + spoken[1]
            if self.bare[end : end + 1] == [STAND_IN.strip()] and self._stands_in(name):
                return Token(Tag.UNIT, name + STAND_IN, place, end + 1)
            return Token(Tag.UNIT, name, place, end)
        for end in self._ends(place, 3):
            if known := names.unit_called(self.tx, "".join(words[: end - place]).replace("-", "")):
                return Token(Tag.UNIT, known, place, end)
        if guess and _UNIT_SHAPE.fullmatch(words[0].rpartition("-")[2]):
            return Token(Tag.UNIT, self.words[place].rstrip(PUNCTUATION), place, place + 1)
        return None

    @cached_property
    def _team_numbers(self) -> set[str]:
        """Center staff have no team of their own to leave out, so for them any number counts."""
        rotation = None if actor(self.tx).agencies else self.tx.profile.rotation
        teams = [each.team or "" for each in self.tx.outlines()]
        return {
            team.rstrip(ascii_uppercase) for team in (*teams, *(rotation.order if rotation else ()))
        }


def longest(*tokens: Token | None) -> Token | None:
    """Of equals, the first."""
    return max(filter(None, tokens), key=lambda token: token.end, default=None)
