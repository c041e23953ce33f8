"""A described place as words and marks, and what kind of word each is."""

import re

from rules.geography.gazetteer import spelling


def _any_of(words: str) -> frozenset[str]:
    return frozenset(spelling(words).split())


BREAK = ","
CROSSING = _any_of("and at x between") | {"&"}
NEARBY = _any_of("near nr by outside above below behind around from past toward towards vicinity")
LINKS = CROSSING | NEARBY | _any_of("in of off on along to just approx approximately about")
STREETS = _any_of(
    "rd road st street ave av avenue blvd boulevard dr drive ln lane way wy ct court pl place cir "
    "circle pkwy parkway hwy highway fwy freeway expressway expy trail trl grade route rte "
    "interstate sr pch exit offramp onramp"
)

_FRACTIONS = str.maketrans({"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "'": "", "’": ""})
_CLAUSE_END = re.compile(r"(?<=[^\W\d]{5})\.(?= )| [-–—]+ |[;:()\[\]<>|]")
_PIECE = re.compile(r"[0-9]+/[0-9]+|[0-9]*\.[0-9]+|[0-9]+|[^\W0-9_]+|[,&@/]")
_MARKS = {"@": "at", "/": "&"}


def words_of(text: str) -> list[str]:
    """Each in its `spelling`, with numbers whole and a BREAK wherever a clause ends."""
    plain = _CLAUSE_END.sub(BREAK, text.translate(_FRACTIONS))
    pieces = _PIECE.findall(re.sub("[\u0300-\u036f]", "", plain))
    words = [spelling(p) if p[0].isalpha() else _MARKS.get(p, p) for p in pieces]
    return " ".join(words).strip(", ").split()


def names_a_street(words: list[str]) -> bool:
    return any(word in STREETS or word in CROSSING or word.isdigit() for word in words)


def names_a_corner(words: list[str]) -> bool:
    """Two streets that cross, or a house number."""
    numbered = words[0].isdigit() and len(words[0]) > 2
    crossed = not CROSSING.isdisjoint(words) and not STREETS.isdisjoint(words)
    return numbered or crossed or "block" in words
