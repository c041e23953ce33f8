"""Reading a profile, and reporting each mistake in it by its key."""

import tomllib
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from importlib.resources import files
from pathlib import Path
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import ValidationError

from rules.geography import counties
from rules.profile.centre import DETAILS, Profile
from rules.profile.teams import OVERHEAD, Formation
from rules.refusal import Refusal, did_you_mean
from rules.resource_types import kinds, types_of

SHIPPED = files("rules") / "profiles"


def shipped_profiles() -> list[str]:
    return sorted(f.name[:-5] for f in SHIPPED.iterdir() if f.name.endswith(".toml"))


def load_profile(name: str) -> Profile:
    source = SHIPPED / f"{name}.toml" if name in shipped_profiles() else Path(name)
    try:
        profile = _parse(source.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise Refusal(
            f"Profile {name} could not be read ({error.strerror}). "
            f"Give a path to a TOML file, or one of: {', '.join(shipped_profiles())}."
        ) from error
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise Refusal(f"Profile {name} is not TOML in UTF-8: {error}") from error
    except ValidationError as error:
        mistakes = [f"{'.'.join(map(str, e['loc']))}: {e['msg']}" for e in error.errors()]
    else:
        mistakes = list(_mistakes(profile))
    if mistakes:
        raise Refusal("\n  ".join([f"Profile {name} has mistakes:", *mistakes]))
    return profile


@lru_cache(maxsize=8)
def _parse(text: str) -> Profile:
    return Profile.model_validate(tomllib.loads(text))


def _mistakes(profile: Profile) -> Iterator[str]:
    try:
        ZoneInfo(profile.timezone)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        yield f'timezone: "{profile.timezone}" is not a zone such as America/Los_Angeles'
    for key, used, known in _references(profile):
        for name in used:
            if name is not None and name not in known:
                yield f'{key}: "{name}" is not defined.{did_you_mean(name, known)}'
    for key, formation in profile.formations.items():
        if formation.numbers and formation.numbers[0] > formation.numbers[1]:
            yield f"formations.{key}.numbers: the lower number goes first"
        if formation.type and formation.type not in types_of(formation.kind):
            yield f"formations.{key}.type: there is no Type {formation.type} {formation.kind}"
        if formation.is_overhead and not _is_one_person(formation):
            yield f"formations.{key}: overhead is one required post, with no type or numbers"
        if formation.rotation == "teams" and not formation.numbers:
            yield f"formations.{key}.numbers: needed for when every team in the rotation is out"
    if any(one == other for one, other in profile.limits.never_together):
        yield "limits.never_together: an agency cannot be kept apart from itself"
    if profile.duties.availability and profile.duties.availability.prompt < profile.day_starts:
        yield "duties.availability.prompt: must not be before day_starts"


def _is_one_person(formation: Formation) -> bool:
    is_alone = len(formation.posts) == 1 and formation.posts[OVERHEAD].required
    return is_alone and not (formation.type or formation.numbers or formation.rotation)


def _references(profile: Profile) -> Iterator[tuple[str, Iterable[str | None], Collection[str]]]:
    """Each key that names something, the names it uses, and the names that exist."""
    agencies, limits = profile.agencies, profile.limits
    yield "county", [profile.county], counties()
    yield "region.counties", sorted(profile.region.counties), counties()
    yield "dispatch_items", profile.dispatch_items, DETAILS
    yield "checklists", profile.checklists, ("briefing", "demobilisation")
    yield "limits.one_team_only", limits.one_team_only, agencies
    yield "limits.never_together", [a for pair in limits.never_together for a in pair], agencies
    for key, need in profile.needs.items():
        yield f"needs.{key}.takes_from", need.takes_from, profile.needs.keys() - {key}
        yield f"needs.{key}.goes_before", need.goes_before, profile.needs.keys() - {key}
    rotations = [*profile.lists, *(["teams"] if profile.rotation else [])]
    for key, formation in profile.formations.items():
        yield f"formations.{key}.kind", [formation.kind], kinds()
        yield f"formations.{key}.rotation", [formation.rotation], rotations
        for name, post in formation.posts.items():
            ladders = [post.ladder, post.closest_ladder]
            yield f"formations.{key}.posts.{name}", ladders, profile.ladders
    if rotation := profile.rotation:
        yield "rotation.order", rotation.order, rotation.teams
        yield "rotation.substitutes", rotation.substitutes, agencies
        for key, team in rotation.teams.items():
            yield f"rotation.teams.{key}", [*team.engines, team.leader], agencies
    for key, dated in profile.lists.items():
        yield f"lists.{key}.agencies", dated.agencies, agencies
    for key, rungs in profile.ladders.items():
        for rung in rungs:
            yield f"ladders.{key}.list", [rung.list], profile.lists
            if isinstance(rung.agencies, tuple):
                yield f"ladders.{key}.agencies", rung.agencies, agencies
    if authority := profile.approvals.beyond_authority:
        used = [name for mix in authority.allowed for name in mix]
        yield "approvals.beyond_authority.allowed", used, profile.formations
        aliases = [*authority.counts_as, *authority.counts_as.values()]
        yield "approvals.beyond_authority.counts_as", aliases, profile.formations
