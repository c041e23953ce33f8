"""Whether free text is only a reason, or may change what its command means."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from handlers.parsing.tags import LONGEST_PHRASE, Tag, Tagger, Token, longest
from handlers.parsing.vocabulary import bare, phrases
from operations.base.lookup import is_unit
from operations.base.tx import Tx
from rules.geography import LONGEST_PLACE, trailing_words

LONGEST_REASON = 60  # words. Past that it is asked about unread, which keeps reading quick.
_FREEWAY = re.compile(r"(?i)(at |by )?\d{3}\.?")  # beside other words, as likely that as a time
_NOT_A_CLOCK = re.compile(r"(?i)(at |by )?(\d{3}|\d\d?\.\d\d|2[5-9]\d\d|[3-9]\d{3})\.?")
_DATE = re.compile(r"(?!1/2|1/4|3/4)(1[0-2]|0?[1-9])/[0-3]?\d")
_SPACED_CLOCK = re.compile(r"([01]?\d|2[0-3]):[0-5]\d")
_NUMBERED = ("road", "rd", "route", "hwy", "highway", "apt", "unit", "suite", "room", "fire", "box")
_HEDGES = {
    "negation": "may mean the opposite",
    "limit": "may limit it",
    "condition": "may set a condition",
    "later": "may mean later, or not yet",
    "question": "may be a question",
}


@dataclass(frozen=True)
class Reason:
    """What a command's free text may and may not hold. Each names rows of the vocabulary."""

    kinds: tuple[str, ...] = ()  # of `reasons`, whose hedges are harmless here
    wary: tuple[str, ...] = ()
    counts: bool = False  # whether it may say how many, and "only"
    proper: bool = False  # it is a name or an address, so Half Moon Bay and 1200 Main St are plain


@dataclass(frozen=True)
class Doubt:
    why: str  # a sentence with no full stop
    token: Token | None = None

    @property
    def negates(self) -> bool:
        return bool(self.token and (self.token.tag, self.token.value) == (Tag.HEDGE, "negation"))


def hedge_doubt(tagger: Tagger, token: Token) -> Doubt:
    return Doubt(f"{_quoted(tagger, token)} {_HEDGES[token.value]}", token)


def find_doubt(
    tagger: Tagger, start: int, reason: Reason, used: Collection[str] = ()
) -> Doubt | None:
    """The first, in the words from `start`. `used` are the names that the command acts on."""
    if len(tagger.words) - start > LONGEST_REASON:
        return Doubt("That is too long to be sure that it is all a reason")
    place = start
    while place < len(tagger.words):
        if reason.kinds and (excuse := phrases("reasons", *reason.kinds).at(tagger.bare, place)):
            place += excuse.size
            continue
        token = _token(tagger, place, reason)
        if token and (doubt := _doubt(tagger, token, reason, used)):
            return doubt
        place = token.end if token else place + 1
    if "?" in tagger.text(start):
        return Doubt("That may be a question")
    return None


def only_hedges(tx: Tx, text: str) -> bool:
    """As in "not yet" or "tomorrow 0800", where words of substance were expected."""
    tagger, place = Tagger(tx, text.split()), 0
    while place < len(tagger.words):
        if not (token := longest(tagger.hedge(place), tagger.time(place))):
            return False
        place = token.end
    return bool(text)


def is_freeway(token: Token) -> bool:
    return bool(_FREEWAY.fullmatch(token.value))


def _token(tagger: Tagger, place: int, reason: Reason) -> Token | None:
    wary = tagger.phrase(place, Tag.KEY, phrases("wary", *reason.wary)) if reason.wary else None
    named = (tagger.team, tagger.unit, tagger.post, tagger.agency, tagger.time, tagger.count)
    person = None if tagger.bare[place] in ("me", "myself") else tagger.person(place)
    time = _loose_time(tagger, place)
    return longest(tagger.hedge(place), wary, time, *(tag(place) for tag in named), person)


def _loose_time(tagger: Tagger, place: int) -> Token | None:
    """Never acted on as a time, but too like one to pass as a reason: "9/22", or "17 30"."""
    if _DATE.fullmatch(tagger.bare[place]):
        return Token(Tag.TIME, tagger.bare[place], place, place + 1)
    clock = ":".join(tagger.bare[place : place + 2])
    return Token(Tag.TIME, clock, place, place + 2) if _SPACED_CLOCK.fullmatch(clock) else None


def _doubt(tagger: Tagger, token: Token, reason: Reason, used: Collection[str]) -> Doubt | None:
    said = _quoted(tagger, token)
    if reason.proper and _is_part_of_a_name(tagger, token):
        return None
    if token.tag == Tag.HEDGE:
        is_a_count = reason.counts and tagger.bare[token.start] == "only"
        return None if is_a_count else hedge_doubt(tagger, token)
    if token.tag == Tag.KEY:
        return Doubt(f"{said} may change what is meant", token)
    if token.tag == Tag.COUNT:
        is_of_units = token.end - token.start > 1 and not reason.counts
        return Doubt(f"{said} may limit it", token) if is_of_units else None
    if token.tag == Tag.TIME:
        return None if is_freeway(token) else Doubt(f"{said} may be when it is to happen", token)
    if token.value.rpartition("-")[2] in used:
        return None
    return Doubt(f"{said} is not something that this command can use", token)


def _is_part_of_a_name(tagger: Tagger, token: Token) -> bool:
    if token.tag == Tag.HEDGE:
        if token.value == "negation" and token.start and tagger.words[token.start - 1][-1] == ",":
            return False
        is_a_town = token.start and tagger.bare[token.start - 1] in ("of", "near", "in")
        return tagger.words[token.start].istitle() and bool(
            token.end < len(tagger.words) or is_a_town
        )
    if token.tag == Tag.UNIT:
        words = tagger.bare[token.start : token.end]
        return not any(is_unit(tagger.tx, word.removesuffix("'s")) for word in words)
    return True


def doubt_of_a_name(tx: Tx, text: str, timed: bool = True) -> Doubt | None:
    """Of a name, a place, an address or a detail. Unless `timed`, it may end in 0600."""
    tagger = Tagger(tx, text.split())
    time = closing_time(tagger)
    if time and time.token and (timed or " " in time.token.value):
        return time
    return find_doubt(tagger, 0, Reason(proper=True))


def doubt_of_a_place(tx: Tx, text: str) -> Doubt | None:
    """Any doubt of a name, or words that run on: "Malibu, they are in a hurry"."""
    if doubt := doubt_of_a_name(tx, text):
        return doubt
    words, wary = text.split(), phrases("wary", "not_a_place")
    lowered = [bare(word) for word in words]
    if any(word.islower() and wary.at(lowered, n) for n, word in enumerate(words)):
        return Doubt(f'"{text[:100]}" may be more than a place')
    if len(text) <= LONGEST_PLACE and (trailing := trailing_words(text)):
        return Doubt(f'"{trailing}" may not be part of the place')
    return None


def closing_time(tagger: Tagger) -> Doubt | None:
    size = len(tagger.words)
    for place in range(max(size - LONGEST_PHRASE, 0), size):
        time = tagger.time(place)
        if time and time.end == size and not _NOT_A_CLOCK.fullmatch(time.value):
            is_a_number = place and tagger.bare[place - 1] in _NUMBERED
            return None if is_a_number else Doubt(f"{_quoted(tagger, time)} may be a time", time)
    return None


def _quoted(tagger: Tagger, token: Token) -> str:
    return f'"{tagger.text(token.start, token.end).strip(",.;:!?")}"'


def names_a_part(text: str) -> str | None:
    """The first word that may speak of some units, and not of all."""
    words, parts = [bare(word) for word in text.split()], phrases("wary", "parts")
    return next((word for place, word in enumerate(words) if parts.at(words, place)), None)
