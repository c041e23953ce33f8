"""Everything as JSON, written a row at a time. docs/export.md describes the format."""

import json
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Select, select

from operations.base.tx import WITH_TEAMS, Tx
from operations.base.whereabouts import Whereabouts
from operations.coverage.stations import AgencyCover, Coverage
from operations.overview.board import next_team
from rules.profile.teams import POSTS
from storage.tables import CENTRE, Approval, Availability, LogEntry, Person, Request, Seat, Unit
from storage.tables.alarms import Alarm
from storage.tables.base import Json

FORMAT = 1
ROWS_AT_ONCE = 50
TIMES = ("opened", "dispatched", "enroute", "arrived", "released", "home", "cancelled")


def export(tx: Tx) -> Iterator[str]:
    yield f'{{"format": {FORMAT}, "next_up": {json.dumps(next_team(tx).team)}'
    units = {unit.id: unit.name for unit in tx.session.scalars(select(Unit))}
    people = {person.id: person.name for person in tx.session.scalars(select(Person))}
    inputs = _rows(tx, select(Availability).order_by(Availability.agency))
    is_own = Unit.active | ~Unit.outside
    roster = select(Unit).where(Unit.stands_in_for.is_(None), is_own).order_by(Unit.id)
    where = Whereabouts(tx)
    sections: dict[str, Iterable[Json]] = {
        "units": (_unit(unit, where) for unit in _rows(tx, roster)),
        "coverage": map(_cover, Coverage(tx, where).agencies()),
        "people": map(_person, _rows(tx, select(Person).order_by(Person.id))),
        "availability": (_input(row, units, people) for row in inputs),
        "requests": _requests(tx),
        "alarms": map(_alarm, _rows(tx, select(Alarm).order_by(Alarm.id))),
        "log": map(_entry, _rows(tx, select(*LogEntry.__table__.c).order_by(LogEntry.id), False)),
    }
    for name, items in sections.items():
        yield f',\n"{name}": ['
        for place, item in enumerate(items):
            yield ("," if place else "") + "\n  " + as_json(item)
        yield "\n]"
    yield "}\n"


def as_json(record: Json) -> str:
    return json.dumps(record, default=_instant)


def _rows(tx: Tx, query: Select[Any], mapped: bool = True) -> Iterator[Any]:
    result = tx.session.execute(query.execution_options(yield_per=ROWS_AT_ONCE))
    yield from result.scalars() if mapped else result


def _requests(tx: Tx) -> Iterator[Json]:
    for request in _rows(tx, select(Request).order_by(Request.id).options(*WITH_TEAMS)):
        yield request_record(request)
        tx.session.expire(request)  # it and its seats hold each other until the collector comes


def _instant(moment: datetime) -> str:
    return moment.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _pick(row: object, names: str) -> Json:
    return {name: getattr(row, name) for name in names.split()}


def _unit(unit: Unit, where: Whereabouts) -> Json:
    rest = "kind type station latitude longitude staffing key_station capabilities active"
    named = {"agency": unit.agency, "unit": unit.name, "status": where.status(unit)}
    covering = unit.cover and {name: unit.cover[name] for name in ("agency", "station")}
    return named | _pick(unit, f"{rest} out_of_service") | {"covering": covering}


def _cover(cover: AgencyCover) -> Json:
    return _pick(cover, "agency engines in_quarters") | {"empty_stations": cover.empty}


def _person(person: Person) -> Json:
    return _pick(
        person,
        "name agencies roles rank qualifications courses schedule shift minutes_to_staging "
        "slack_id email phone active",
    )


def _input(row: Availability, units: dict[int, str], people: dict[int, str]) -> Json:
    return _pick(row, "agency reported_at") | {
        "units": [units[number] for number in row.units],
        "people": {post: [people[number] for number in who] for post, who in row.people.items()},
    }


def request_record(request: Request) -> Json:
    officers = {s.post: s.label for s in request.lineup if s.person}
    return {
        "id": request.code,
        **_pick(request, "incident county state team need formation method place latitude"),
        **_pick(
            request,
            "longitude region miles details report_at eta basis county_note checklists losses",
        ),
        "earlier": [_earlier(left) for left in request.earlier],
        **{f"{name}_at": getattr(request, f"{name}_at") for name in TIMES},
        "engines": [{"agency": s.agency, "unit": s.name} for s in request.engines],
        **{post: officers.get(post) for post in POSTS},
        **_pick(request, "position unable"),
        "approvals": [_approval(approval) for approval in request.approvals],
        "seats": [_seat(seat) for seat in request.seats],
    }


def _approval(approval: Approval) -> Json:
    rest = (
        "outcome kind question asked_at closes_at reached_at decided_at decided_by leaves outdated "
        "objected_at"
    )
    seats = {
        "asked": [slot.name for slot in approval.asked_slots],
        "granted": [slot.name for slot in approval.granted_slots],
    }
    return {"agency": approval.agency or None} | _pick(approval, rest) | seats


def _earlier(left: Json) -> Json:
    steps = {name: left.get(name) for name in ("enroute_at", "arrived_at", "released_at")}
    return left | {name: at and datetime.fromisoformat(at) for name, at in steps.items()}


def _seat(seat: Seat) -> Json:
    return {"name": seat.name} | _pick(
        seat,
        "post agency why dropped override dispatched_at acknowledged_at released_at home_at "
        "backfilled_at backfill_promised backfill_taken_by crews started_at went_as",
    )


def _alarm(alarm: Alarm) -> Json:
    sector_of = {seat: name for name, sector in alarm.sectors.items() for seat in sector["seats"]}
    units = [
        {"agency": seat.agency, "unit": seat.name, "sector": sector_of.get(seat.id)}
        | _pick(seat, "place why held dropped staffing dispatched_at arrived_at")
        | {"responding_at": seat.acknowledged_at, "cleared_at": seat.home_at}
        for seat in alarm.seats
        if seat.unit
    ]
    return {
        "id": alarm.code,
        **_pick(alarm, "state kind incident address hydrants latitude longitude level places"),
        **_pick(alarm, "opened_at dispatched_at terminated_at closed_at size_up command tactical"),
        **_pick(alarm, "checklists checks maydays water chiefs"),
        "sectors": [
            {"name": name, "supervisor": sector["supervisor"], "where": sector["where"]}
            for name, sector in alarm.sectors.items()
        ],
        "units": units,
    }


def _entry(entry: LogEntry) -> Json:
    subject = None if entry.subject == CENTRE else entry.subject
    request = subject if subject and subject.startswith("R") else None
    rest = _pick(entry, "agency text reason on_behalf_of data")
    return _pick(entry, "at by event") | {"request": request, "subject": subject} | rest
