"""The shipped data files, and the spelling that names are looked up by."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from importlib.resources import files

DATA = files("rules.geography") / "data"
LONGEST_NAME = 120
LONGEST_PLACE = 200

_SPELT_OUT = {"st": "saint", "mt": "mount", "ft": "fort", "hts": "heights"}


def rows(name: str) -> Iterator[dict[str, str]]:
    return csv.DictReader((DATA / name).read_text(encoding="utf-8").splitlines())


def spelling(name: str) -> str:
    """Blind to case, accents, punctuation and the usual abbreviations."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    bare = "".join(c for c in letters if not unicodedata.combining(c) and c not in "'’")
    return " ".join(_SPELT_OUT.get(word, word) for word in re.findall(r"[^\W_]+", bare))
