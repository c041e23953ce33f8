"""Recognizing an agency in a cell, a title or a sheet's name."""

import re
from functools import lru_cache

from rules.profile import Profile
from rules.roster.names import word_key

DEPARTMENT = re.compile(
    r"(?i)\b(the|(city|town) of|city|fire|rescue|and|department|dept|protection|district|"
    r"f\.?d|f\.?p\.?d)\b"
)
TITLE = re.compile(
    r"(?i)\b(agency|rosters?|lists?|units|apparatus|engines|fleet|resources|personnel|people|"
    r"staff|chiefs|officers|contacts|directory|stations|strike team|(19|20)\d\d)\b"
)
CENTER = re.compile(r"(dispatch|communications?|comm)?(cent(er|re))?|dispatchers|coordinators")


def agency_in(profile: Profile, text: str) -> str | None:
    """`City of Glendale Fire Dept.` and `Glendale (GLN)`, but not `Glendale Fire Chief`."""
    if code := profile.find_agency(text):
        return code
    spellings = _spellings(tuple((code, each.name) for code, each in profile.agencies.items()))
    return spellings.get(word_key(text)) or spellings.get(_bare(text))


def agency_titled(profile: Profile, title: str) -> str | None:
    return agency_in(profile, title) or agency_in(profile, TITLE.sub(" ", title.replace("_", " ")))


def is_center(profile: Profile, text: str) -> bool:
    """`Verdugo`, `Dispatch` or `Center staff`."""
    key = _bare(TITLE.sub(" ", text))
    return bool(key and CENTER.fullmatch(key.removeprefix(_bare(profile.name))))


def _bare(text: str) -> str:
    return word_key(DEPARTMENT.sub(" ", text))


@lru_cache(maxsize=8)
def _spellings(agencies: tuple[tuple[str, str], ...]) -> dict[str, str]:
    """A spelling that two agencies share names neither."""
    named: dict[str, set[str]] = {}
    for code, name in agencies:
        for spelling in (code, name, f"{code} {name}", f"{name} {code}"):
            named.setdefault(_bare(spelling), set()).add(code)
    return {key: min(codes) for key, codes in named.items() if key and len(codes) == 1}
