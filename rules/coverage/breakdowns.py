"""Whether the reason that a unit was taken off says that it cannot run, and of which unit."""

import re
from collections.abc import Collection

_BREAKDOWN = re.compile(
    r"""(?ix)\b(
        broke\w* | break\ ?down | mechanical | oos | out\ of\ service | inop\w* | disabled
        | (a|needs?|for)\ tow | towed | failed | failure | failing | flat | blowout | blown | blew
        | overheat\w* | leak\w* | stalled | rolled\ over | rollover | crashed | wrecked | damaged
        | brakes? | transmission | alternator | radiator | steering | pump | clutch | tires?
        | dead\ battery | check\ engine | engine\ (trouble|problem|light) | (in|to)\ the\ shop
        | threw\ a\ (rod|belt) | tranny | seized | limp\ mode | red[\ -]tagged | burned\ over
        | totaled | total\ loss | (?<=\d\ )(is|went)\ (down|dead)(?=$|[,;.!]|\ (for|with)\b)
        | (won'?t|will\ not|doesn'?t|can'?t|cannot|not)\ (start|run|pump|work)\w*
    )\b"""
)
# "No brakes" is a breakdown. These are not.
_SOMETHING_ELSE = re.compile(
    r"""(?ix)\b(
        (no|not|nothing|never|isn'?t|wasn'?t|didn'?t)\ ((a|an|for|due\ to)\ )*
            (broke\w* | break\ ?down | mechanical | oos | out\ of\ service | damaged | leak\w*)
            (\ failure)?
        | (no|not\ an?)\ \w+\ (issue|problem|trouble|failure)s?
        | [a-z]+\ (is|are)\ (fine|ok|okay|good)
        | [a-z]*\d+\ is\ (fine|ok|okay|good)(?=\ and\ [a-z]*\d)
        | ([a-z]+\d+\ )?tow(ed|ing)(?=\ [a-z]+\d)
        | (fixed|repaired)\ after\ it\ (broke\ down|failed)
        | (gas|water)\ leak | engines\ in\ the\ shop
        | (broken|overheat\w*|leaking|damaged|crashed|stalled)\ (water\ |gas\ )?
            (car|vehicle|sprinkler|pipe|main|hydrant|window|meter|heater)s?
        | (car|vehicle)\ ((was|is|only|just)\ )*(overheat\w*|crashed|rollover|rolled\ over)
        | broken?\ ((a|an|his|her|their)\ )?(ankle|arm|leg|wrist|hand|foot|finger|rib|nose)s?
        | (crew|captain|engineer|firefighter|medic)\ ((is|was)\ )?(failed|overheat\w*)
        | (car|generator|radio|phone|talks|(station|bay)\ door)\ ((is|was|has)\ )?(broke\w*|failed)
        | (cover(ing)?|replac\w+|fill(ing)?\ in)\ (for\ )?(a|an|another|the)\ (broken|disabled)
    )\b"""
)
_MENDED = re.compile(r"(?i)(?<!not )(?<!n't )(?<!be )(?<!being )(?<!get )\b(fixed|repaired)\b")
_THE_OTHERS = re.compile(r"(?i)\b(others|the rest(?! of))\b")
_CLAUSE_ENDS = re.compile(r"(?i)[,;.]|\bbecause\b|\bbut\b(?! not\b)")
_NUMBERED = re.compile(r"(?i)\b[A-Z]*\d+[A-Z]?\b")
_ON_A_UNIT = re.compile(r"(?i)(?: [a-z']+){0,2} (?:on|in|of|with)(?: engine)? [A-Z]*\d+[A-Z]?\b")
_REPLACING = re.compile(r"(?i)\b(replac\w+|for|of)( the)? $")  # "E23 replaces broken E21"
_A_UNIT = re.compile(r"(?i) [A-Z]*\d+[A-Z]?\b")


def is_a_breakdown(reason: str) -> bool:
    return bool(_BREAKDOWN.search(reason) and _BREAKDOWN.search(_SOMETHING_ELSE.sub("", reason)))


def broken_among(
    reason: str, leaving: Collection[str], others: Collection[str] = (), by_name: bool = False
) -> set[str]:
    """Of the units `leaving`, those that it says cannot run. It may speak of one of the `others`.

    A breakdown is of the units last named before it, or of the one that it is "on". With
    none named it is of all that are leaving, unless they count only `by_name`.
    """
    if not is_a_breakdown(reason):
        return set()
    names, broken = _by_word({*leaving, *others}), set[str]()
    spoken_of = set[str]() if by_name else set(leaving)
    for clause in _CLAUSE_ENDS.split(reason):
        text, start = _SOMETHING_ELSE.sub("", clause), 0
        for found in _BREAKDOWN.finditer(text):
            before = text[start : found.start()]
            replaced = _A_UNIT.match(text, found.end()) if _REPLACING.search(before) else None
            on = replaced or _ON_A_UNIT.match(text, found.end())
            spoken_of = set() if _THE_OTHERS.search(before) else spoken_of
            spoken_of = _named(on[0] if on else "", names) or _named(before, names) or spoken_of
            broken, start = broken | spoken_of, found.end()
        if not start:
            spoken_of = _named(text, names) or spoken_of
        if _MENDED.search(text, start):
            broken -= _named(text[start:], names) or spoken_of
    return broken.intersection(leaving)


def _by_word(names: Collection[str]) -> dict[str, set[str]]:
    """As E27, and as 27."""
    found: dict[str, set[str]] = {}
    for name in names:
        for word in (name.upper(), re.sub(r"^\D+", "", name)):
            found.setdefault(word, set()).add(name)
    return found


def _named(text: str, names: dict[str, set[str]]) -> set[str]:
    return {name for word in _NUMBERED.findall(text.upper()) for name in names.get(word, ())}
