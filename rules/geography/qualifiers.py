"""The county or the state that a described place says it is in."""

import re

from rules.geography.county import County, find_county
from rules.geography.words import BREAK, LINKS, STREETS

_MOST_WORDS = 3
_NOT_THE_COUNTY = STREETS | {"line", "park", "fairgrounds", "airport"}
_OTHER_STATE = re.compile(
    r"(?:, (?:washington|colorado|montana|wyoming|idaho|utah|texas|canada|wa|co|mt|wy|id|ut|tx|nm)"
    r"|(?:^| )(?:oregon|ore|or|nevada|nev|nv|arizona|ariz|az|mexico|baja))(?: [0-9]{5})?$"
)


def take_counties(words: list[str]) -> tuple[list[str], list[County]]:
    """The words without any `Kern County`, `Kern Co` or `County of Kern`, and those counties."""
    rest: list[str] = []
    named, start = [], 0
    while start < len(words):
        if found := _county_from(words, start):
            start, county = found
            named.append(county)
            rest = [*_trimmed(rest), BREAK]
        else:
            rest.append(words[start])
            start += 1
    return _trimmed(rest), list(dict.fromkeys(named))


def take_last_county(words: list[str]) -> tuple[list[str], County | None]:
    """A county's bare name after the last comma, which may also be a city's."""
    before, comma, last = " ".join(words).rpartition(BREAK)
    county = find_county(last) if comma else None
    return (_trimmed(before.split()), county) if county else (words, None)


def names_another_state(words: list[str]) -> bool:
    return bool(_OTHER_STATE.search(" ".join(words)))


def _county_from(words: list[str], start: int) -> tuple[int, County] | None:
    for end in range(min(len(words), start + _MOST_WORDS + 2), start + 1, -1):
        span = words[start:end]
        said = span[-1] in ("county", "co") or span[:2] == ["county", "of"]
        whole = BREAK not in span and _NOT_THE_COUNTY.isdisjoint(words[end : end + 1])
        if said and whole and (county := find_county(" ".join(span))):
            return end, county
    return None


def _trimmed(words: list[str]) -> list[str]:
    end = len(words)
    while end and (words[end - 1] == BREAK or words[end - 1] in LINKS):
        end -= 1
    return words[:end]
