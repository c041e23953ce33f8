"""From what someone typed to the request, unit, person or seat that they meant. Never a guess."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import groupby

from sqlalchemy import select

from operations.base.access import actor
from operations.base.people import everyone
from operations.base.tx import IS_ACTIVE, Tx
from operations.base.whereabouts import Whereabouts
from rules.lifecycle import ACTIVE, Step
from rules.profile.teams import POSTS
from rules.refusal import Refusal, did_you_mean
from rules.wording import listed
from storage.tables import Person, Request, Seat, Unit

STAND_IN = " cover"  # ends the name of an unnamed backfill
UNITS = select(Unit).order_by(Unit.agency, Unit.id)


def find_request(tx: Tx, typed: str | None, step: Step | None = None) -> Request:
    """`R12`, `1201A` or `1201`. With nothing typed, the team that the actor is on.

    A finished team's number may be in use again while its units drive home. It is meant
    only for the `step` of coming home.
    """
    if typed is None:
        return _own_request(tx)
    if match := re.fullmatch(r"R(\d{1,9})", typed):
        found = tx.session.get(Request, int(match[1]))
    else:
        whole_number = Request.team.regexp_match(f"^{typed}[A-Z]*$")
        numbered = whole_number if typed.isdecimal() else Request.team == typed
        current = _meant(tx.session.scalars(select(Request).where(numbered, IS_ACTIVE)).all(), step)
        if len(current) > 1:
            raise Refusal(f"Which one: {listed((r.title for r in current), 'or')}?")
        latest = select(Request).where(numbered).order_by(Request.id.desc()).limit(1)
        found = current[0] if current else tx.session.scalar(latest)
    if found is None:
        raise Refusal(f"There is no {typed}. {open_now(tx)}")
    return found


def _meant(current: Sequence[Request], step: Step | None) -> list[Request]:
    able = [request for request in current if request.returning or request.allows(Step.RETURN)]
    if step == Step.RETURN and able:
        return able
    return [request for request in current if request.state in ACTIVE] or list(current)


def _own_request(tx: Tx) -> Request:
    if isinstance(tx.heard.topic, Request):
        return tx.heard.topic
    seat = Whereabouts(tx).seats.get(actor(tx))
    if seat is None or seat.request is None:
        raise Refusal(f"Say which team, by its number or as R12. {open_now(tx)}")
    return seat.request


def open_now(tx: Tx) -> str:
    names = [each.title for each in tx.outlines()[:10]]
    return f"Open now: {listed(names)}." if names else "No request is open."


def every_unit(tx: Tx) -> list[Unit]:
    """With those that are retired, stand in for another or are from outside."""
    return tx.of_roster("every unit", lambda: list(tx.session.scalars(UNITS)))


def all_units(tx: Tx) -> list[Unit]:
    return tx.of_roster("units", lambda: [unit for unit in every_unit(tx) if unit.active])


def units_by_agency(tx: Tx) -> dict[str, list[Unit]]:
    """Only agencies that have any."""
    return tx.of_roster(
        "units by agency",
        lambda: {agency: [*units] for agency, units in groupby(all_units(tx), lambda u: u.agency)},
    )


def unit_numbered(tx: Tx, number: int) -> Unit:
    return tx.session.get_one(Unit, number)


def find_unit(
    tx: Tx, typed: str, among: Sequence[Unit] | None = None, where: str = "on the roster"
) -> Unit:
    units = all_units(tx) if among is None else among
    found = _units_named(typed, _roster_by_name(tx) if among is None else _by_name(among))
    if len(found) > 1:
        raise Refusal(f"Which {typed}: {listed((unit.code for unit in found), 'or')}?", "units")
    if not found:
        near = where_it_is(tx, typed) or did_you_mean(typed, [unit.name for unit in units])
        few = f" There is {listed(u.name for u in units)}." if 0 < len(units) <= 15 else ""
        raise Refusal(f'"{typed}" is not a unit {where}.{near}{few}', "units")
    return found[0]


def where_it_is(tx: Tx, typed: str) -> str:
    """A sentence, with a leading space. Empty unless exactly one unit has that name."""
    named = _units_named(typed, _roster_by_name(tx))
    if len(named) != 1:
        return ""
    return f" {named[0].label} is {Whereabouts(tx).words(named[0])}."


def find_person(tx: Tx, typed: str) -> Person:
    """A mention, or a name as the roster has it."""
    people = everyone(tx)
    if person := _person_named(typed, people):
        return person
    if typed.startswith("<@"):
        raise Refusal(f"The person you mentioned ({typed.strip('<@>')}) is not on the roster.")
    near = did_you_mean(typed, [person.name for person in people])
    raise Refusal(f'"{typed}" is not on the roster.{near}')


def is_unit(tx: Tx, typed: str) -> bool:
    return bool(_units_named(typed, _roster_by_name(tx)))


def is_unique(tx: Tx, typed: str) -> bool:
    return len(_units_named(typed, _roster_by_name(tx))) == 1


def is_person(tx: Tx, typed: str) -> bool:
    return typed.startswith(("<@", "@")) or _person_named(typed, everyone(tx)) is not None


def find_seat(tx: Tx, request: Request, typed: str, among: Sequence[Seat]) -> Seat:
    """A unit, a post such as `leader`, or a person. The latest seat wins."""
    if holders := [seat for seat in among if seat.person and typed.lower() == seat.post]:
        # Whoever is put back on a team has their old seat, which is then not the latest.
        return next((seat for seat in reversed(holders) if not seat.left_early), holders[-1])
    for seat in reversed(among):
        if seat.person and _person_named(typed, [seat.person]):
            return seat
    if typed.lower() in POSTS or typed.startswith("<@"):
        raise Refusal(f"{request.name} has no such {typed if typed.isalpha() else 'person'}.")
    units = list(dict.fromkeys(seat.unit for seat in among if seat.unit))
    unit = find_unit(tx, typed, units, f"on {request.name}")
    return next(seat for seat in reversed(among) if seat.unit is unit)


def _units_named(typed: str, named: Mapping[str, list[Unit]]) -> list[Unit]:
    """An unnamed backfill also answers to the name of the engine that it stands in for."""
    return named.get(_bare(typed)) or named.get(_bare(typed + STAND_IN), [])


def _by_name(units: Sequence[Unit]) -> dict[str, list[Unit]]:
    named: dict[str, list[Unit]] = {}
    for unit in units:
        for name in {_bare(unit.name), _bare(unit.code)}:
            named.setdefault(name, []).append(unit)
    return named


def _roster_by_name(tx: Tx) -> dict[str, list[Unit]]:
    return tx.of_roster("units by name", lambda: _by_name(all_units(tx)))


def _person_named(typed: str, people: Sequence[Person]) -> Person | None:
    name = typed.lstrip("@").casefold()
    return next(
        (p for p in people if typed == f"<@{p.slack_id}>" or name == p.name.casefold()), None
    )


@lru_cache(maxsize=4096)
def _bare(name: str) -> str:
    return re.sub(r"[\s-]", "", name).casefold()
