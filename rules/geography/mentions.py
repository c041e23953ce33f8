"""The towns that a described place names, and the part that each plays in it."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

from rules.geography.offsets import Offset, begins_an_offset, offset_after, offset_before
from rules.geography.places import Kind, Place, places_like, places_short_for, places_spelled
from rules.geography.words import BREAK, CROSSING, LINKS, NEARBY, STREETS

_MOST_WORDS = 6
_MOST_PHRASES = 3
_CONTEXT = 14
_TITLE = re.compile(
    r"(?:^| )(?:the )?(?:unincorporated )?"
    r"(?:(?:community|town|city|cities|village|area) of|downtown|unincorporated)$"
)
_ARTICLE = re.compile(r"(?:^| )the$")
_PART = re.compile(r"(?:^| )(?:(?:north|south|east|west)+(?:ern)?(?: (?:side|end|edge) of)?)$")
_NEAR = re.compile(r"(?:^| )(?:close to|next to|adjacent to|vicinity of)$")
_TAIL = re.compile(r"^(?:(?:area|community|city|reservoir|ca|calif|california|9[0-9]{4})(?: |$))+")
_STREET = "|".join(sorted(STREETS))
_ROAD = re.compile(rf"(?:[^,&] (?:{_STREET})|\b(?:{_STREET}|i|us) [0-9]+|\bpch)$")


class Role(Enum):
    IN = auto()
    NEAR = auto()
    CORNER = auto()  # where a cross street would stand: Hwy 2 at Lone Pine
    GUESS = auto()  # part of a longer name, the start of one, or a slip


class Mention(NamedTuple):
    words: str
    places: tuple[Place, ...]
    role: Role
    offset: Offset

    @property
    def firm(self) -> bool:
        return self.role in (Role.IN, Role.NEAR)


def mentions_in(words: list[str]) -> list[Mention]:
    """The longest name wins, and a street named for a town is left out."""
    found, start = [], 0
    while start < len(words):
        end = _name_end(words, start)
        if end and not _is_a_street(words, start, end):
            places = places_spelled(" ".join(words[start:end]))
            found.append(_mention(words, start, end, places))
        start = end or start + 1
    return found


def guesses_in(words: list[str]) -> Iterator[Mention]:
    """Towns that the last few phrases begin the name of, or misspell."""
    runs = groupby(range(len(words)), lambda at: words[at] in LINKS or words[at] == BREAK)
    phrases = [list(run) for is_link, run in runs if not is_link]
    for phrase in reversed(phrases[-_MOST_PHRASES:]):
        start, end = phrase[0], phrase[-1] + 1
        name = " ".join(words[start:end])
        if words[end - 1] in STREETS or begins_an_offset(" ".join(words[start:])):
            continue
        if places := places_short_for(name) or ([] if places_spelled(name) else places_like(name)):
            yield _mention(words, start, end, tuple(places))._replace(role=Role.GUESS)


def _name_end(words: list[str], start: int) -> int | None:
    for end in range(min(len(words), start + _MOST_WORDS), start, -1):
        if places_spelled(" ".join(words[start:end])):
            return end
    return None


def _is_a_street(words: list[str], start: int, end: int) -> bool:
    """Riverside Dr, Lone Pine Canyon Rd, or the last word of Sunset Boulevard."""
    if end - start == 1 and words[start] in STREETS:
        return start > 0 and words[start - 1] not in LINKS | {BREAK}
    for word in words[end : end + 3]:
        if word in LINKS or word == BREAK:
            return False
        if word in STREETS:
            return True
    return False


def _mention(words: list[str], start: int, end: int, places: tuple[Place, ...]) -> Mention:
    before = " ".join(words[max(0, start - _CONTEXT) : start])
    after = _TAIL.sub("", " ".join(words[end : end + _CONTEXT]))
    common_noun = end - start == 1 and _ARTICLE.search(before) and words[end : end + 1] != ["area"]
    titled = bool(_TITLE.search(before))
    before = _ARTICLE.sub("", _TITLE.sub("", before))
    offset = offset_before(before) or offset_after(after)
    role = Role.NEAR if offset else _role_from(_PART.sub("", before), titled)
    if common_noun or not _ends_a_name(after):  # the lookout is not Lookout
        role = Role.GUESS
    elif places[0].kind == Kind.LANDMARK and role == Role.CORNER and end - start > 1:
        role = Role.NEAR
    elif role != Role.GUESS and not titled and _meets_a_street(before, after, offset):
        role = Role.CORNER
    return Mention(" ".join(words[start:end]), places, role, offset or Offset())


def _role_from(before: str, titled: bool) -> Role:
    last = before.rpartition(" ")[2]
    if last in NEARBY or _NEAR.search(before):
        return Role.NEAR
    if titled or last in ("", BREAK, "in") or _ROAD.search(before):
        return Role.IN
    return Role.CORNER if last in LINKS else Role.GUESS


def _ends_a_name(after: str) -> bool:
    following = after.partition(" ")[0]
    if following == "of":  # North Fork of the Feather River
        return False
    return following in ("", BREAK) or following in LINKS or begins_an_offset(after)


def _meets_a_street(before: str, after: str, offset: Offset | None) -> bool:
    """`Highland and Clinton` is a corner; `south of Banning and north of Pine Cove` is not."""
    following, _, rest = after.partition(" ")
    if following not in CROSSING or before.rpartition(" ")[2] == "in":
        return False
    return not (offset and (offset.miles or following == "at" or begins_an_offset(rest)))
