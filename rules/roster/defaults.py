"""The kind, type or role of someone whose row gives none, and the words that say so."""

from collections.abc import Iterator

from rules.profile import Profile
from rules.profile.section import AGENCY_ROLES
from rules.roster.designators import ENGINE, UTILITY, kind_of, rig_named
from rules.roster.ranks import role_of_rank
from rules.roster.records import Fields
from rules.roster.units import usual_type


def default_kind(name: str, type_: int | None) -> str:
    """Unknown letters with no type are safer as a utility vehicle than at the head of a team."""
    if rig := rig_named(name):
        return kind_of(rig, type_)
    return ENGINE if type_ or name[:1].isdigit() else UTILITY


def default_type(profile: Profile, name: str, kind: str) -> int | None:
    rig = rig_named(name)
    if rig and rig.kind == kind and rig.usual_type:
        return rig.usual_type
    return usual_type(profile, kind)


def default_roles(profile: Profile, old: Fields, person: Fields) -> list[str]:
    """Roles that were given outright are kept until the rank changes."""
    roles: list[str] = old["roles"]
    role = role_of_rank(profile, person["rank"])
    if not role or role in roles or (roles and person["rank"] == old["rank"]):
        return roles
    if role in AGENCY_ROLES and not person["agencies"]:
        return roles
    outgrown = role_of_rank(profile, old["rank"])
    return [*(each for each in roles if each != outgrown), role]


def unit_assumptions(old: Fields, given: Fields, unit: Fields) -> Iterator[str]:
    is_new, kind = old["name"] is None, unit["kind"]
    if is_new and "kind" not in given:
        if rig_named(unit["name"]):
            yield f"No kind was given, so the name was read as {kind}"
        else:
            yield f"No kind was given, and the name does not say, so this counts as {kind}"
    if (
        unit["type"]
        and not given.get("type")
        and (unit["type"], kind) != (old["type"], old["kind"])
    ):
        yield f"No type was given, so this counts as a Type {unit['type']} {kind}"


def person_assumptions(
    profile: Profile, old: Fields, given: Fields, person: Fields
) -> Iterator[str]:
    role, rank = role_of_rank(profile, person["rank"]), person["rank"]
    if "roles" not in given and person["roles"] != old["roles"]:
        yield f"There is no roles column, so the role {role} was taken from the rank"
    elif old["name"] is None and person["agencies"] and given.keys().isdisjoint({"roles", "rank"}):
        yield "There is no roles or rank column, so no role was given to"
    elif rank == old["rank"]:
        return
    elif role and not person["roles"]:
        yield f"Ranked {rank} but without the role {role}, so never asked or told as one"
    elif rank == "chief" and not person["roles"]:
        yield 'The rank "chief" could be any chief, so no role was taken from it'
    elif "roles" not in given and role_of_rank(profile, old["rank"]) in set(old["roles"]) - {role}:
        yield "There is no roles column, so the role was kept although the rank changed"
