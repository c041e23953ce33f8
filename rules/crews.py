"""A crew as it is typed, and its history aboard a unit.

A member is {"name", "rank", "early_relief"}. A history is one {"since", "members"} from dispatch
and one more for each change; "partial" marks a change that was not a relief of the crew. A
relief may say when it "left" quarters, and when those it relieved were "back".
"""

import re
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from rules.refusal import Refusal
from rules.wording import listed

Member = dict[str, Any]
Crew = dict[str, Any]

ALIKE = 80  # out of 100: names this close may be one person, spelled two ways
_RANKS = {
    "Battalion Chief": ("battalion chief", "bc"),
    "Captain": ("captain", "capt", "cpt", "fire captain"),
    "Captain/Paramedic": ("captain paramedic", "capt pm"),
    "Lieutenant": ("lieutenant", "lt"),
    "Engineer": ("engineer", "eng", "engr", "fire engineer", "fae"),
    "Engineer/Paramedic": ("engineer paramedic", "eng pm"),
    "Firefighter": ("firefighter", "fire fighter", "ff"),
    "Firefighter/Paramedic": (
        *("firefighter paramedic", "firefighter pm", "firefighter medic"),
        *("ff paramedic", "ff pm", "ff p", "ff medic", "ffpm"),
    ),
    "Firefighter/EMT": ("firefighter emt", "ff emt"),
    "Paramedic": ("paramedic", "medic", "pm"),
}
_RANK_OF = {spelling: rank for rank, spellings in _RANKS.items() for spelling in spellings}
# An initial after FF is a name's, so FF/P alone must have its slash.
_RANK = "|".join(
    spelling.replace(" ", "/" if spelling == "ff p" else r"\.?[ /-]{1,3}")
    for spelling in sorted(_RANK_OF, key=len, reverse=True)
)
_ONLY_A_RANK = re.compile(rf"(?i)\(?({_RANK})\.?\)?")
_RANK_FIRST = re.compile(rf"(?i)({_RANK})(?:\. ?|[,:]? )(.+)")
_RANK_LAST = re.compile(rf"(?i)(.+?)(?:, | - | \()({_RANK})\.?\)?")
_EARLY = re.compile(r"(?i),? \(?(?:needs )?early(?: relief)?\)?$")


def read_crew(text: str) -> list[Member]:
    """People one to a line, or with semicolons, commas or "and" between them."""
    parts = [" ".join(part.split()) for part in re.split(r"[\n;]", text)]
    apart = len(parts) > 1
    return [read_member(person) for part in parts for person in _people(part, apart)]


def _people(part: str, apart: bool) -> list[str]:
    """Where something else sets people apart, a comma may be the one in "Sample, Ann"."""
    pieces: list[str] = []
    for piece in filter(None, map(str.strip, re.split(r",| and | & | / (?=\S+ \S)", part))):
        piece = piece.removeprefix("and ")
        if pieces and re.fullmatch(r"[JS]r\.?|II|III|IV", piece):
            pieces[-1] += f" {piece}"
        elif pieces and _describes(pieces[-1], piece):
            pieces[-1] += f", {piece}"
        else:
            pieces.append(piece)
    if apart and len(pieces) == 2 and "," in part and _is_surname_first(*pieces):
        return [", ".join(pieces)]
    return pieces


def _describes(person: str, piece: str) -> bool:
    if _EARLY.fullmatch(f" {piece}"):
        return True
    return bool(_ONLY_A_RANK.fullmatch(piece)) and not read_member(person)["rank"]


def _is_surname_first(first: str, second: str) -> bool:
    if _RANK_FIRST.fullmatch(second):
        return False
    return any(" " not in read_member(piece)["name"] for piece in (first, second))


def read_member(text: str) -> Member:
    name, rank = _EARLY.sub("", text), ""
    early = name != text
    if not _ONLY_A_RANK.fullmatch(name):
        if match := _RANK_FIRST.fullmatch(name):
            rank, name = match.groups()
        elif match := _RANK_LAST.fullmatch(name):
            name, rank = match.groups()
    surname, comma, given = name.partition(", ")
    return {
        "name": f"{given} {surname}" if comma else name,
        "rank": _RANK_OF.get(" ".join(re.findall(r"[a-z]+", rank.lower())), ""),
        "early_relief": early,
    }


def find_member(members: Sequence[Member], typed: str) -> Member:
    """By their whole name, or by any words of their name and rank that only they have."""
    wanted = read_member(typed)
    found = [m for m in members if m["name"].casefold() == wanted["name"].casefold()]
    words = _words(wanted["name"])
    found = found or [m for m in members if words and words <= _words(f"{m['rank']} {m['name']}")]
    if len(found) > 1 and wanted["rank"]:
        found = [member for member in found if member["rank"] == wanted["rank"]]
    if len(found) == 1:
        return found[0]
    if found:
        raise Refusal(f"Which one: {listed(map(titled, found), 'or')}? Nothing was changed.")
    aboard = listed(map(titled, members)) or "not named"
    raise Refusal(f'"{typed}" is not on that crew, which is {aboard}. Nothing was changed.')


def titled(member: Member) -> str:
    return f"{member['rank']} {member['name']}".strip()


def since(crew: Crew) -> datetime:
    return datetime.fromisoformat(crew["since"])


def reliefs(history: Sequence[Crew]) -> list[int]:
    """The places in the history at which the whole crew was relieved."""
    return [place for place, crew in enumerate(history) if place and not crew.get("partial")]


def differences(old: Sequence[Member], new: Sequence[Member]) -> tuple[list[Member], list[Member]]:
    """Who is gone, and who is new."""
    gone, come = list(old), []
    for member in new:
        same = next((m for m in gone if m["name"].casefold() == member["name"].casefold()), None)
        if same:
            gone.remove(same)
        else:
            come.append(member)
    return gone, come


def may_be_respelled(gone: Sequence[Member], come: Sequence[Member]) -> bool:
    return any(_likeness(old, new) >= ALIKE for old in gone for new in come)


def corrected(history: Sequence[Crew], members: Sequence[Member]) -> list[Crew]:
    """The crew aboard was these all along, so whoever is renamed is renamed from their start."""
    *earlier, last = history
    gone, come = differences(last["members"], members)
    renamed = {member["name"].casefold(): member for member in members}
    while gone and come:
        old, new = max(((o, n) for o in gone for n in come), key=lambda pair: _likeness(*pair))
        renamed[old["name"].casefold()] = new
        gone.remove(old)
        come.remove(new)
    rewritten = [
        crew | {"members": [renamed.get(m["name"].casefold(), m) for m in crew["members"]]}
        for crew in earlier
    ]
    return [*rewritten, last | {"members": list(members)}]


def changed(history: Sequence[Crew], members: Sequence[Member], at: datetime) -> list[Crew]:
    """These are aboard from then on. Whoever stays is the same person, however they were typed."""
    aboard = {member["name"].casefold(): member for member in history[-1]["members"]}
    crew = [aboard.get(member["name"].casefold(), member) for member in members]
    return [*history, {"since": at.isoformat(), "members": crew, "partial": True}]


def replaced(history: Sequence[Crew], old: Member, new: Member, at: datetime) -> list[Crew]:
    """One person's place is taken from then on, through any change that was entered first."""
    before = [crew for crew in history if since(crew) <= at]
    change = {"since": at.isoformat(), "members": before[-1]["members"], "partial": True}
    after = [
        crew | {"members": with_replacement(crew["members"], old, new)}
        for crew in (change, *history[len(before) :])
    ]
    return [*before, *after]


def unreplaced(history: Sequence[Crew], leaving: str, new: Member) -> list[Crew] | None:
    """As it would be had that replacement not been entered. None if it never was."""
    for place in range(len(history) - 1, 0, -1):
        gone, come = differences(history[place - 1]["members"], history[place]["members"])
        if len(gone) == len(come) == 1 and not differences(come, [new])[1]:
            old = find_member(gone, leaving)
            later = (
                crew | {"members": with_replacement(crew["members"], come[0], old)}
                for crew in history[place + 1 :]
            )
            return [*history[:place], *later]
    return None


def with_replacement(members: Sequence[Member], old: Member, new: Member) -> list[Member]:
    return [new if titled(member) == titled(old) else member for member in members]


def joined_at(history: Sequence[Crew], member: Member) -> datetime:
    """When someone now aboard came aboard."""
    first = history[-1]
    for crew in reversed(history):
        if titled(member) not in map(titled, crew["members"]):
            break
        first = crew
    return since(first)


def _likeness(one: Member, other: Member) -> float:
    from rapidfuzz import fuzz, utils

    return fuzz.token_set_ratio(one["name"], other["name"], processor=utils.default_process)


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text.casefold()))
