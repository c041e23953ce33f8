"""What a type asks of a unit, alone and on a strike team."""

from collections.abc import Mapping

from rules.resource_types.catalogue import STAFFING, Kind, Type, catalogue, listed_as, measures

TEAM_LETTERS = {1: "A", 2: "B", 3: "C", 4: "D"}


def types_of(kind: str) -> tuple[int, ...]:
    """The numbered types, best first; none for a kind that 508-4 does not number."""
    if kind not in catalogue():
        return ()
    own = (type for type in catalogue()[kind].types if isinstance(type, int))
    return (*own, *map(int, catalogue()[kind].same_as))


def is_of_type(kind: str, wanted: Type, declared: Type | None, given: Mapping[str, float]) -> bool:
    """A roster has only numbers, so a Type 2 is a 2IA where its figures show that it is."""
    if kind not in catalogue():
        return wanted == declared
    listed = catalogue()[kind]
    if declared is None:
        return listed.types == [wanted]
    if isinstance(wanted, int) or not wanted.startswith(str(declared)):
        return wanted == declared
    figures = listed.minimums_of(wanted).keys() - {STAFFING}
    return figures <= given.keys() and not misses(listed, wanted, given)


def is_better(kind: str, declared: Type | None, wanted: Type | None) -> bool:
    types = catalogue()[kind].types if kind in catalogue() else []
    return wanted in types and declared in types[: types.index(wanted)]


def not_promised(kind: str, better: Type, wanted: Type) -> list[str]:
    """A better type may have a lower minimum: a Type 1 engine's tank, against a Type 3's."""
    listed = catalogue()[kind]
    promised = listed.minimums_of(better)
    return [
        f"{measures()[key].label} {measures()[key].amount(least)}"
        for key, least in listed.minimums_of(wanted).items()
        if promised.get(key, 0) < least
    ]


def shortfalls(
    kind: str, type: int | None, capabilities: Mapping[str, float], staffing: int | None
) -> list[str]:
    """Each minimum of a declared type that a given figure misses."""
    if type is None or kind not in catalogue():
        return []
    given = {**capabilities, **({} if staffing is None else {STAFFING: staffing})}
    listed_kind, listed_type = listed_as(kind, type)
    return misses(catalogue()[listed_kind], listed_type or type, given)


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
