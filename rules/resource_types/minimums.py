"""What a type asks of a unit, alone and on a strike team."""

from collections.abc import Mapping

from rules.resource_types.catalogue import STAFFING, Kind, Type, catalogue, measures

TEAM_LETTERS = {1: "A", 2: "B", 3: "C", 4: "D"}


def types_of(kind: str) -> tuple[int, ...]:
    """The numbered types, best first; none for a kind that 508-4 does not number."""
    types = catalogue()[kind].types if kind in catalogue() else []
    return tuple(type for type in types if isinstance(type, int))


def shortfalls(
    kind: str, type: int | None, capabilities: Mapping[str, float], staffing: int | None
) -> list[str]:
    """Each minimum of a declared type that a given figure misses."""
    if type is None or kind not in catalogue():
        return []
    given = {**capabilities, **({} if staffing is None else {STAFFING: staffing})}
    return misses(catalogue()[kind], type, given)


def misses(kind: Kind, type: Type, given: Mapping[str, float]) -> list[str]:
    return [
        f"{measure.label} {measure.amount(given[key])} (needs {measure.amount(least)})"
        for key, least in kind.minimums_of(type).items()
        if key in given and given[key] < least
        for measure in [measures()[key]]
    ]


def team_letter(type: int | None) -> str:
    return TEAM_LETTERS.get(type or 0, "")


def team_staffing(kind: str, type: int | None) -> int | None:
    """People on each unit of a strike team, which can be more than the unit needs alone."""
    if (unit := catalogue().get(kind)) is None:
        return None
    team = catalogue()[unit.strike_team].minimums_of(type) if unit.strike_team else {}
    people = team.get("crew_per_engine") or unit.minimums_of(type).get(STAFFING)
    return int(people) if people else None
