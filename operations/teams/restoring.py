"""Putting back the rows that a step changed. `undo` decides whether the result may stand."""

from collections.abc import Container, Iterator
from datetime import datetime
from typing import Any, cast

from operations.base.journal import (
    Change,
    Record,
    Row,
    changed_row,
    is_as_left,
    outline,
    write_back,
)
from operations.base.people import at_the_desk
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.coverage.moving import restore_cover
from operations.coverage.service import close_questions
from operations.staffing.review import comings_and_goings
from operations.staffing.rotation import give_back_turn, numbers_in_use, retake_turn
from operations.staffing.seats import turn_back, vacate
from rules.events import Event
from rules.lifecycle import FINISHED, Outcome, State
from rules.refusal import Refusal
from rules.trip import presumed_gone
from storage.tables import Approval, Availability, Request, Seat, Unit


def restore(tx: Tx, request: Request, record: Record) -> list[str]:
    """Returns what is to be said of engines that were covering, or out of service."""
    others = {other: other.lineup for other in _untouched_since(tx, request, record)}
    rows = [(changed_row(tx, change), change) for change in record["changes"]]
    for row, change in rows:
        if isinstance(row, Request):
            _check_number_and_turn(tx, request, change)
            _give_up_the_turn(tx, request, change)
    for seat in [tx.session.get_one(Seat, number) for number in record["added"]]:
        if seat.held and (seat.request is request or seat.request in others):
            _remove(tx, seat, record)
    _restore_seats(tx, request, others, rows)
    said = _restore_the_rest(tx, rows, record)
    for other, lineup in others.items():
        _tell_other(tx, other, lineup, request)
    tx.units_moved = True
    return said


def _restore_the_rest(tx: Tx, rows: list[tuple[Row, Change]], record: Record) -> list[str]:
    """All but the seats."""
    said = []
    for row, change in rows:
        if isinstance(row, Unit) and "cover" in change["before"]:
            said.append(_restore_cover(tx, row, change, record))
        else:
            _restore_other_row(row, change)
        if isinstance(row, Unit) and "out_of_service" in change["before"]:
            close_questions(tx, row)
            said.append("" if row.out_of_service else f"{row.label} is in service again.")
    return list(filter(None, said))


def _restore_seats(
    tx: Tx, request: Request, others: Container[Request | None], rows: list[tuple[Row, Change]]
) -> None:
    """Its own come first, since another request gets back only what is then free."""
    seats = [(row, change) for row, change in rows if isinstance(row, Seat)]
    for seat, change in seats:
        if seat.request is request:
            _restore_own_seat(tx, seat, change)
    for seat, change in seats:
        if seat.request in others and not _holder_since(tx, seat):
            write_back(seat, change["before"])


def _restore_cover(tx: Tx, unit: Unit, change: Change, record: Record) -> str:
    before, after = dict(change["before"]), dict(change["after"])
    covers = before.pop("cover"), after.pop("cover")
    _restore_other_row(unit, change | {"before": before, "after": after})
    lately = not presumed_gone(tx.profile, datetime.fromisoformat(record["at"]), tx.now)
    return restore_cover(tx, unit, *covers, lately)


def _untouched_since(tx: Tx, request: Request, record: Record) -> Iterator[Request]:
    """The other requests that the step changed, unless anyone has since counted on them."""
    for code, left_as in record["outlines"].items():
        other = cast(Request, tx.subject(code))
        is_held = other.state == State.OPEN and not other.approvals
        if other is not request and is_held and outline(other) == left_as:
            yield other


def _check_number_and_turn(tx: Tx, request: Request, change: Change) -> None:
    if request.state not in FINISHED or "state" not in change["before"]:
        return
    if request.team in numbers_in_use(tx):
        raise Refusal(f"The number {request.team} has since gone to another request.")
    if request.state == State.CANCELLED:
        retake_turn(tx, request)
    # What is out keeps its place, so that whatever was held since is what needs approval.
    request.ticket = request.ticket if request.dispatched_at else tx.ticket()


def _give_up_the_turn(tx: Tx, request: Request, change: Change) -> None:
    """Where the step put the next-up team in place of the closest units."""
    if "turn" not in change["before"]:
        return
    if (number := change["before"]["team"]) in numbers_in_use(tx):
        raise Refusal(f"The number {number} has since gone to another request.")
    give_back_turn(tx, request)


def _remove(tx: Tx, seat: Seat, record: Record) -> None:
    """The team's own reports say nothing of when someone sent to join it left."""
    entered = datetime.fromisoformat(record["at"])
    if seat.due_at and presumed_gone(tx.profile, max(seat.due_at, entered), tx.now):
        turn_back(tx, seat, tx.now)
        seat.dropped = True
    else:
        vacate(tx, seat)


def _restore_own_seat(tx: Tx, seat: Seat, change: Change) -> None:
    if change["before"].get("held") and not seat.held:
        if other := _holder_since(tx, seat):
            text = f"{seat.label} has since gone to {other.holder_name}, so that step stands."
            if not other.dispatched_at:
                text += " It is only held there: take it off, and undo again."
            raise Refusal(text)
        seat.ticket = seat.ticket if seat.dispatched_at else tx.ticket()
    write_back(seat, change["before"])
    if not seat.dispatched_at:  # what was answered about the dispatch goes with it
        seat.acknowledged_at = seat.backfilled_at = seat.backfill_promised = None


def _holder_since(tx: Tx, seat: Seat) -> Seat | None:
    holder = Whereabouts(tx).seats.get(seat.who)
    return None if holder is seat else holder


def _restore_other_row(row: Row, change: Change) -> None:
    if isinstance(row, Approval):
        _restore_answer(row, change)
    elif isinstance(row, Request) or (not isinstance(row, Seat) and is_as_left(row, change)):
        write_back(row, change["before"])
    elif isinstance(row, Availability):
        _restore_offer(row, change)


def _restore_answer(approval: Approval, change: Change) -> None:
    """A question is never reopened, since its time may be up. If it is needed, it is asked anew."""
    if change["after"].get("outcome") in (Outcome.APPROVED, Outcome.DENIED):
        approval.outcome, approval.set_aside = Outcome.WITHDRAWN, True
    if "reopened" in change["before"]:
        approval.reopened = change["before"]["reopened"]


def _restore_offer(row: Availability, change: Change) -> None:
    """Around whatever other steps have struck off since. A newer input from the agency stands."""
    stamp = {name: value for name, value in change["after"].items() if name == "reported_at"}
    if is_as_left(row, change | {"after": stamp}):
        for name in change["before"].keys() - stamp.keys():
            setattr(
                row,
                name,
                _merged(getattr(row, name), change["before"][name], change["after"][name]),
            )


def _merged(now: Any, before: Any, after: Any) -> Any:
    if isinstance(now, dict):
        return {
            key: _merged(ids, before.get(key, []), after.get(key, [])) for key, ids in now.items()
        }
    kept = [each for each in now if each in before or each not in after]
    return kept + [each for each in before if each not in after and each not in kept]


def _tell_other(tx: Tx, other: Request, lineup: list[Seat], undone: Request) -> None:
    if changes := comings_and_goings(lineup, other.lineup):
        text = " ".join([f"A step on {undone.title} was taken back.", *changes])
        picks = {seat.label: seat.why or "usual seat" for seat in other.lineup}
        tx.log(Event.RECOMMENDED, text, other, tell=at_the_desk(tx), automatic=True, picks=picks)
