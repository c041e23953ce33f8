"""How far from a town, and which way: `7 miles north of`, `NE of`, `half a mile from`."""

import re
from typing import NamedTuple

_COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
_DEGREES = {point: 22.5 * turn for turn, point in enumerate(_COMPASS.split())}
_COUNTING = (
    "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen "
    "sixteen seventeen eighteen nineteen twenty"
)
_NUMBERS = {word: float(number) for number, word in enumerate(_COUNTING.split(), start=1)}
_NUMBERS |= {"thirty": 30, "forty": 40, "fifty": 50, "half": 0.5, "quarter": 0.25}
_MILES_PER_KILOMETER = 0.6214

_SIDE = "(?:north|south|east|west)"
_NUMBER = rf"(?:[0-9]*\.[0-9]+|[0-9]+|{'|'.join(_NUMBERS)})"
_AMOUNT = (
    rf"(?:(?:[0-9] )?[1-3]/[2348]|(?:twenty |thirty |forty )?{_NUMBER}(?: and a half)?|a)"
    r"(?: of)?(?: a)?"
)
_DISTANCE = rf"(?P<amount>{_AMOUNT}) (?:air |road )?(?P<unit>miles?|mi|km|kilometers?)"
_WAY = rf"(?P<way>{_SIDE}(?: ?{_SIDE}){{0,2}}|{'|'.join(_DEGREES)}|[ns] (?:& )?[ew])"
_BEFORE = re.compile(
    rf"(?<!\S)(?:{_DISTANCE} (?:to the |due )?)?"
    rf"(?:{_WAY} (?:of|o|& o|from)|from|outside(?: of)?)$"
)
_BARE_BEFORE = re.compile(rf"(?<!\S){_DISTANCE} {_WAY}$")
_AFTER = re.compile(rf"(?:, )?{_DISTANCE} (?:to the )?{_WAY}(?: of town)?(?: ,|$)")
_NEXT = re.compile(rf"(?:{_DISTANCE}|{_WAY} of)(?!\S)")


class Offset(NamedTuple):
    miles: float | None = None
    degrees: float | None = None

    @property
    def way(self) -> str:
        """As in north, northeast or north-northeast."""
        point = next(point for point, degrees in _DEGREES.items() if degrees == self.degrees)
        names = [{"n": "north", "s": "south", "e": "east", "w": "west"}[c] for c in point]
        return "".join(names) if len(names) < 3 else f"{names[0]}-{names[1]}{names[2]}"


def offset_before(words: str) -> Offset | None:
    """From the words that lead up to a name."""
    return _offset(_BEFORE.search(words) or _BARE_BEFORE.search(words))


def offset_after(words: str) -> Offset | None:
    """From the words that follow a name, as in `Acton, 5 miles north`."""
    return _offset(_AFTER.match(words))


def begins_an_offset(words: str) -> bool:
    return bool(_NEXT.match(words))


def _offset(found: re.Match[str] | None) -> Offset | None:
    if not found:
        return None
    miles = _amount(found["amount"]) if found["amount"] else None
    if miles and found["unit"].startswith("k"):
        miles *= _MILES_PER_KILOMETER
    initials = re.sub("orth|outh|ast|est|[ &]", "", found["way"] or "")
    return Offset(miles, _DEGREES.get(initials))


def _amount(words: str) -> float:
    return sum(map(_number, words.split())) if words != "a" else 1


def _number(word: str) -> float:
    if word[0].isalpha():
        return _NUMBERS.get(word, 0)
    above, _, below = word.partition("/")
    return float(above) / float(below or 1)
