"""One spelling for each name."""

import re
import unicodedata

# Spoken designators and the letters that stand for them.
DESIGNATORS = {
    "ENGINE": "E",
    "ENG": "E",
    "BRUSH": "BR",
    "BRUSHENGINE": "BR",
    "TRUCK": "T",
    "RESCUE": "R",
    "RESCUEAMBULANCE": "RA",
    "TENDER": "WT",
    "WATERTENDER": "WT",
}
_RANK_FIRST = re.compile(
    r"(?i)^((fire|battalion|deputy|division) )?(chief|bc|captain|capt\.?) (?=\S\S+ \S\S)"
)


def unit_name(typed: str) -> str:
    """`e-21` and `Engine 21` are E21. It has no spaces, so that it is one word in a command."""
    words = re.findall(r"[^\W\d_]+|\d+", unicodedata.normalize("NFKC", typed).upper())
    first = next((n for n, word in enumerate(words) if word.isdigit()), 0)
    if short := DESIGNATORS.get("".join(words[:first])):
        words[:first] = [short]
    return re.sub(r"(?<=\d) (?=\d)", "-", " ".join(words)).replace(" ", "")


def unit_key(typed: str) -> str:
    """Equal for two spellings of one unit, whatever their case, spaces and hyphens."""
    return unit_name(typed).replace("-", "")


def word_key(typed: str) -> str:
    """Equal for two spellings of a heading or a keyword: its letters and digits, unaccented."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", typed).casefold()))


def first_name_first(name: str) -> str:
    """Equal for `Sample, Pat`, `Chief Pat Sample` and `Pat Sample`."""
    name = _RANK_FIRST.sub("", name)
    last, comma, first = person_key(name).partition(", ")
    is_turned = comma and not re.fullmatch(r"[js]r\.?|[iv]+", first)
    return f"{first} {last}" if is_turned else person_key(name)


def person_key(name: str) -> str:
    return name.casefold().replace("’", "'")
