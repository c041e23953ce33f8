"""National forests and parks, which are too large to be a point, and the towns at their edges."""

import re
from functools import cache

from rules.geography.gazetteer import rows, spelling
from rules.geography.places import Place, places_spelled
from rules.geography.point import miles_between

_KINDS = {
    "forest": "(?:national |natl |nat )?forest|nf",
    "park": "(?:national|natl|nat) (?:park|pk)|np",
}
_SHORT = {"anf": "angeles forest", "lpnf": "los padres forest", "yosemite": "yosemite np"}


def towns_around(words: list[str]) -> list[Place]:
    """Empty unless the words name a forest or a park."""
    text = " ".join(_SHORT.get(word, word) for word in words).replace("np national park", "np")
    return next((towns for name, towns in _wildlands() if name.search(text)), [])


@cache
def _wildlands() -> list[tuple[re.Pattern[str], list[Place]]]:
    return [
        (_pattern(row["name"], row["kind"]), _towns(row["towns"].split(";")))
        for row in rows("wildlands.csv")
    ]


def _pattern(name: str, kind: str) -> re.Pattern[str]:
    return re.compile(rf"\b{spelling(name)} (?:{_KINDS[kind]})\b")


def _towns(names: list[str]) -> list[Place]:
    """Of namesakes, the one nearest to the first town listed."""
    namesakes = [places_spelled(spelling(name)) for name in names]
    first = namesakes[0][0].point
    return [min(places, key=lambda p: miles_between(first, p.point)) for places in namesakes]
