"""Whether the reason that a unit was taken off says that it cannot run."""

import re
from collections.abc import Collection

_BREAKDOWN = re.compile(
    r"""(?ix)\b(
        broke\w* | break\ ?down | mechanical | oos | out\ of\ service | inop\w* | disabled | towed
        | failed | failure | failing | flat | blowout | blown | blew | overheat\w* | leak\w*
        | brakes? | transmission | alternator | radiator | steering | pump | dead\ battery
        | check\ engine | engine\ (trouble|problem|light) | (in|to)\ the\ shop | wrecked | damaged
        | (won'?t|will\ not|doesn'?t|can'?t|cannot|not)\ (start|run|pump|work)\w*
    )\b"""
)
# "No brakes" is a breakdown. These are not.
_DENIED = re.compile(
    r"""(?ix)\b(
        (no|not|nothing|never|isn'?t|wasn'?t|didn'?t)\ ((a|an|for|due\ to)\ )*
            (broke\w* | break\ ?down | mechanical | oos | out\ of\ service | damaged | leak\w*)
            (\ failure)?
        | (no|not\ an?)\ \w+\ (issue|problem|trouble|failure)s?
        | \w+\ (is|are)\ (fine|ok|okay|good)
    )\b"""
)
_CLAUSE_ENDS = re.compile(r"[,;.]")
_NUMBERED = re.compile(r"\b[A-Z]*\d+[A-Z]?\b")


def is_a_breakdown(reason: str) -> bool:
    return bool(_BREAKDOWN.search(_DENIED.sub("", reason)))


def broken_among(reason: str, leaving: Collection[str], with_them: Collection[str]) -> set[str]:
    """Of the units `leaving`, those that it says cannot run. It may speak of one `with_them`."""
    broken, spoken_of = set[str](), set(leaving)
    for clause in _CLAUSE_ENDS.split(reason):
        spoken_of = _named(clause, {*leaving, *with_them}) or spoken_of
        if is_a_breakdown(clause):
            broken |= spoken_of
    return broken.intersection(leaving)


def _named(clause: str, names: Collection[str]) -> set[str]:
    """As E27, or as 27."""
    words = set(_NUMBERED.findall(clause.upper()))
    return {name for name in names if words & {name.upper(), re.sub(r"^\D+", "", name)}}
