"""Units that are kept for another dispatcher to call by name, such as the state's engines."""

from collections import Counter
from collections.abc import Sequence

from rules.profile import Profile
from rules.profile.teams import Formation
from storage.tables import Unit
from storage.tables.base import Json


def takes_named_units(formation: Formation) -> bool:
    """It has no size or type of its own: it is whatever the order names."""
    return formation.named and formation.type is None and not formation.numbers


def formation_for(profile: Profile, units: Sequence[Unit]) -> str | None:
    """Nothing where the profile does not let such units go singly."""
    reserved = {
        name: formation
        for name, formation in profile.formations.items()
        if formation.reserved_prefix
        if all(unit.name.startswith(formation.reserved_prefix) for unit in units)
    }
    single = next((name for name, each in reserved.items() if takes_named_units(each)), None)
    teams = (name for name, each in reserved.items() if each.numbers and each.count == len(units))
    return single and next(teams, single)


def wanted_for(units: Sequence[Unit]) -> list[Json]:
    kinds = Counter(unit.kind for unit in units)
    return [{"kind": kind, "type": None, "count": count} for kind, count in kinds.items()]
