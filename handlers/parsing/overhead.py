"""Reading an order for people by position: `2 safety officers`."""

import re
from typing import NamedTuple

from handlers.parsing.vocabulary import Phrases
from handlers.parsing.wanted import COUNT, number
from rules.profile import Profile


class Overhead(NamedTuple):
    formation: str
    people: int
    size: int  # in words


def overhead_at(profile: Profile, words: list[str]) -> Overhead | None:
    """The words must be bare. A position in the plural needs its number."""
    is_counted = bool(words) and bool(re.fullmatch(COUNT, words[0]))
    names = {}
    for name, formation in profile.formations.items():
        if formation.is_overhead:
            singular = [formation.label, *formation.words]
            names[name] = [*singular, *(f"{each}s" for each in singular if is_counted)]
    start = 1 if is_counted else 0
    if not (found := Phrases(names).at(words, start)):
        return None
    end = start + found.size
    if words[end : end + 1] == ["fire"]:  # an incident's name
        return None
    return Overhead(found.meaning, number(words[0]) if is_counted else 1, end)
