"""Suggesting move-ups when a gap opens. Nothing moves until a chief or a coordinator says so.

`Centre.advice` holds the "moves" now put to chiefs, and when each unit's was "declined".
"""

from datetime import datetime, timedelta
from functools import lru_cache

from sqlalchemy import select

from operations.base.access import behalf, require_chief
from operations.base.lookup import unit_numbered
from operations.base.people import on_duty
from operations.base.tx import Priority, Tx
from operations.coverage.moving import move_up
from operations.coverage.stations import Address, Coverage, moved_up, own_station, present_station
from rules.coverage.advice import Advice, Move, Mover, advise
from rules.coverage.stations import Station, gaps
from rules.events import Event, Notice
from rules.lifecycle import Status
from rules.refusal import Refusal, Unsure
from rules.wording import sentence
from storage.tables import CENTRE, Outbox, Person, Unit
from storage.tables.base import Json

NO_ADVICE = Advice((), 0.0, 0.0, None)
DECLINED_FOR = timedelta(hours=12)
PUT_TO_CHIEFS = select(Outbox).where(
    Outbox.subject == CENTRE, Outbox.follows, Outbox.notice == Notice.MOVE_UP
)


def advice(coverage: Coverage, past_miles: float = 0) -> Advice:
    """None is looked for unless an empty station is more than `past_miles` from an engine."""
    stations = coverage.stations()
    if max(gaps(stations).values(), default=0) <= past_miles:
        return NO_ADVICE
    tx, declined = coverage.tx, _declined(coverage.tx)
    by_address = {Address(station.agency, station.name): station for station in stations}
    # To send such a station's own engine away would only swap the two.
    hosts = {present_station(unit) for unit in moved_up(tx)}
    movers = [
        Mover(unit.id, unit.code, unit.agency, by_address[own_station(unit)])
        for unit in coverage.engines
        if coverage.where.status(unit) == Status.QUARTERS and str(unit.id) not in declined
        if own_station(unit) not in hosts
    ]
    spare = {
        cover.agency: max(cover.in_quarters - max(tx.profile.agencies[cover.agency].keep, 1), 0)
        for cover in coverage.agencies()
    }
    return _advised(tuple(stations), tuple(movers), tuple(spare.items()))


@lru_cache(maxsize=1)
def _advised(
    stations: tuple[Station, ...], movers: tuple[Mover, ...], spare: tuple[tuple[str, int], ...]
) -> Advice:
    """Most changes move no engine, and so ask the same question again."""
    return advise(stations, movers, dict(spare))


def pressing_advice(tx: Tx) -> Advice:
    return advice(Coverage(tx), tx.profile.limits.move_up_miles)


def suggest_move_ups(tx: Tx) -> None:
    """Each chief is asked once about a move, in a message that says when it has lapsed."""
    found, standing = pressing_advice(tx), tx.centre.advice.get("moves", [])
    moves = [_stored(move) for move in found.moves]
    if moves == standing:
        return
    tx.centre.advice = {"moves": moves, "declined": _declined(tx)}
    if standing:
        _close_lapsed(tx, moves)
    for move in found.moves:
        if _stored(move) not in standing:
            _put_to_chiefs(tx, move, found)


def pass_suggestions_on(tx: Tx) -> None:
    """One that stands is put to whoever has the duty now."""
    moves = tx.centre.advice.get("moves", [])
    rows = tx.session.scalars(PUT_TO_CHIEFS).all() if moves else []
    for move in moves:
        put = {row.person: row.about for row in rows if row.about["move"] == move}
        if about := next(iter(put.values()), None):
            chiefs = on_duty(tx, unit_numbered(tx, move["unit"]).agency)
            _ask(tx, [chief for chief in chiefs if chief not in put], about)


def accept(tx: Tx, unit: Unit, to: Address) -> str:
    """The message may be older than the last change."""
    require_chief(tx, unit.agency, "move its units")
    is_there = unit.cover and present_station(unit) == to
    if not is_there and to.station not in Coverage(tx).agency(to.agency).empty:
        raise Unsure(
            f"{sentence(to.label)} has an engine again, so nothing was moved.",
            {"Move it anyway": f'moveup "{unit.code}" to {to.code}', "Show coverage": "coverage"},
        )
    return move_up(tx, unit, to)


def decline(tx: Tx, unit: Unit, reason: str = "") -> str:
    require_chief(tx, unit.agency, "move its units")
    if unit.cover:
        raise Refusal(f"{unit.label} has moved up. To end that: /strike moveup {unit.name} back")
    text = f"{unit.label} stays where it is, and is not suggested again for 12 hours."
    if str(unit.id) not in _declined(tx):
        declined = _declined(tx) | {str(unit.id): tx.now.isoformat()}
        tx.centre.advice, tx.units_moved = tx.centre.advice | {"declined": declined}, True
        tx.log(
            Event.MOVE_UP_DECLINED, text, reason=reason, agency=unit.agency,
            on_behalf_of=behalf(tx, unit.agency),
        )  # fmt: skip
    return text


def _stored(move: Move) -> Json:
    return {"unit": move.mover.unit, "agency": move.to.agency, "station": move.to.name}


def _declined(tx: Tx) -> dict[str, str]:
    declined = tx.centre.advice.get("declined", {}).items()
    return {unit: at for unit, at in declined if tx.now - datetime.fromisoformat(at) < DECLINED_FOR}


def _close_lapsed(tx: Tx, moves: list[Json]) -> None:
    for row in tx.session.scalars(PUT_TO_CHIEFS):
        if row.about["move"] not in moves:
            row.follows, row.due_at, row.revision = False, tx.now, row.revision + 1
            row.about = row.about | {"lapsed": True}


def _put_to_chiefs(tx: Tx, move: Move, found: Advice) -> None:
    _ask(tx, on_duty(tx, move.mover.agency), {"move": _stored(move), "why": found.benefit})
    text = f"Suggested: {move.words}. {found.benefit}"
    tx.log(Event.MOVE_UP_ADVISED, text, agency=move.mover.agency, automatic=True)


def _ask(tx: Tx, chiefs: list[Person], about: Json) -> None:
    for chief in chiefs:
        tx.send(Notice.MOVE_UP, chief, None, Priority.ESCALATION, about, follows=True)
