"""Taking back a step. Each step records the values it overwrote, so none needs an inverse."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from datetime import datetime
from typing import Any

from operations.base.access import actor, is_coordinator, require
from operations.base.people import concerned
from operations.base.tx import Tx
from operations.staffing.closing import call_off
from operations.staffing.offers import Offers
from operations.staffing.questions import unapproved
from operations.staffing.review import review
from operations.staffing.rotation import numbers_in_use, retake_turn
from operations.staffing.seats import call_out, clash, vacate
from operations.staffing.zone import over_zone_limit
from operations.teams.availability import relist
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Approval, Request, Seat
from storage.tables.base import Json
from storage.tables.requests import OUT

DEPTH = 20
NEVER_RESTORED = ("undo", "ready_at", "coordinator_id")


@contextmanager
def step(tx: Tx, request: Request, name: str) -> Iterator[Json]:
    before, seats = _values(request), {seat: _values(seat) for seat in request.seats}
    record: Json = {"name": name}
    yield record
    if is_coordinator(tx):
        request.coordinator = actor(tx)
    record["request"] = _overwritten(before, request)
    record["seats"] = {str(s.id): old for s in seats if (old := _overwritten(seats[s], s))}
    record["added"] = [seat.id for seat in request.seats if seat not in seats]
    if record["request"] or record["seats"] or record["added"]:
        request.undo = [*request.undo, record][-DEPTH:]


@contextmanager
def small_step(tx: Tx, requests: Iterable[Request | None], name: str) -> Iterator[None]:
    """An answer that a coordinator enters for someone, so that `undo` next takes back only that.

    The same answer from its owner is no step: it would bury a mistaken dispatch.
    """
    with ExitStack() as steps:
        for request in dict.fromkeys(requests) if is_coordinator(tx) else ():
            if request:
                steps.enter_context(step(tx, request, name))["small"] = True
        yield


def undo(tx: Tx, request: Request) -> str:
    require(tx, "take back a step")
    if not request.undo:
        raise Refusal(
            f"{request.title} has no step that can be taken back: an answer or a change of "
            f"availability has been acted on since. Use swap, correct or cancel."
        )
    *request.undo, record = request.undo
    out_before = request.away
    if "request" in record:
        _restore(tx, request, record)
    elif "approval" in record:
        approval = tx.session.get_one(Approval, record["approval"])
        approval.outcome, approval.set_aside = "withdrawn", True
    else:
        call_off(tx, request, "requested by mistake")
    stood_down = [seat for seat in out_before if seat not in request.away]
    sent_again = [seat for seat in request.away if seat not in out_before]
    text = f"Taken back: {record['name']}. {request.name} is {request.standing}."
    if stood_down:
        text += f" Stand down: {listed(seat.label for seat in stood_down)}."
    if sent_again:
        text += f" Still out: {listed(seat.label for seat in sent_again)}."
    affected = [s for s in out_before if not record.get("small") or str(s.id) in record["seats"]]
    tell = [*concerned(tx, [*affected, *sent_again]), request.coordinator]
    tx.log("undone", text, request, tell=tell, step=record["name"])
    if "cancelled_at" in record.get("request", ()) or record.get("added"):
        call_out(tx, request, sent_again)
    if review(tx, request, afresh="approval" in record):
        request.undo = []
    return text


def _restore(tx: Tx, request: Request, record: Json) -> None:
    if request.state in ("home", "cancelled") and "state" in record["request"]:
        if request.team in numbers_in_use(tx):
            raise Refusal(f"The number {request.team} has since gone to another request.")
        if request.state == "cancelled":
            if request.team and request.dispatched_at and (referral := over_zone_limit(tx, OUT)):
                raise Refusal(f"{referral} So the cancellation stands.")
            retake_turn(tx, request)
        # What is out keeps its place, so that whatever was held since is what needs approval.
        request.ticket = request.ticket if request.dispatched_at else tx.ticket()
    for seat in request.seats:
        if seat.id in record["added"]:
            vacate(tx, seat)
            seat.pinned = False
    held_again, stood_down = [], [s for s in request.seats if s.stood_down and s.dispatched_at]
    for seat in request.seats:
        old = record["seats"].get(str(seat.id), {})
        if old.get("held") and not seat.held:
            _check_free(tx, seat)
            seat.ticket = seat.ticket if seat.dispatched_at else tx.ticket()
            held_again.append(seat)
        if seat.unit and _is_renaming(seat, old) and seat.unit.crew == seat.crews[-1]["members"]:
            seat.unit.crew = old["crews"][-1]["members"]  # or they would go as the next crew
        _write(seat, old)
    _write(request, record["request"])
    offers = Offers(tx)
    for seat in held_again:
        if seat.unit and not seat.override and (why := clash(tx, request, seat.unit, offers)):
            raise Refusal(f"{seat.label} cannot be put back: {why}.")
    if why := unapproved(tx, request, [seat for seat in held_again if seat in stood_down]):
        raise Refusal(f"That step stands, since {why}. Request or add it afresh, to have it asked.")
    if "relist" in record:
        relist(tx, tx.session.get_one(Seat, record["relist"]))
    tx.units_moved = True


def _is_renaming(seat: Seat, old: Json) -> bool:
    return 0 < len(old.get("crews", ())) == len(seat.crews)


def _check_free(tx: Tx, seat: Seat) -> None:
    for other in Offers(tx).held:
        if (other.unit_id, other.person_id) == (seat.unit_id, seat.person_id):
            raise Refusal(
                f"{seat.label} has since gone to {other.holder_name}, so that step stands."
            )


def _values(row: Request | Seat) -> Json:
    columns = (column.key for column in row.__table__.columns)
    return {name: getattr(row, name) for name in columns if name not in NEVER_RESTORED}


def _overwritten(before: Json, row: Request | Seat) -> Json:
    changed = {name: old for name, old in before.items() if getattr(row, name) != old}
    return {name: _encode(old) for name, old in changed.items()}


def _encode(value: Any) -> Any:
    return {"instant": value.isoformat()} if isinstance(value, datetime) else value


def _write(row: Request | Seat, values: Json) -> None:
    for name, value in values.items():
        is_time = isinstance(value, dict) and value.keys() == {"instant"}
        setattr(row, name, datetime.fromisoformat(value["instant"]) if is_time else value)
