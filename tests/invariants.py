"""What must hold of a Verdugo database at every moment, stated apart from the product's code."""

from collections import Counter

from sqlalchemy import select
from sqlalchemy.orm import selectinload

from storage.tables import Alarm, Deadline, Request, Seat
from tests.remembered import check_remembered

ORDER = ["1201A", "1204A", "1202A", "1205A", "1203A", "1204A"]
REGION_I = {"Los Angeles", "Orange", "San Luis Obispo", "Santa Barbara", "Ventura"}
FINISHED = ("home", "cancelled")


def check_invariants(tx):
    check_remembered(tx)
    requests = list(tx.session.scalars(select(Request).options(selectinload(Request.seats))))
    held = list(tx.session.scalars(select(Seat).where(Seat.held)))
    active = [request for request in requests if request.state not in FINISHED]
    _nothing_goes_twice(requests, active, held)
    _exclusions_hold([seat for seat in held if seat.request])
    _rotation_is_intact(tx, requests)
    deadlines = list(tx.session.scalars(select(Deadline).where(Deadline.duty == "backfill")))
    for request in active:
        _approved_if_out_of_region(request)
    for request in requests:
        _backfill_is_watched(request, deadlines)
    for alarm in tx.session.scalars(select(Alarm)):
        running = select(Deadline.duty).where(
            Deadline.subject == alarm.code, Deadline.due_at.is_not(None)
        )
        _alarm_is_sound(alarm, set(tx.session.scalars(running)))


def _nothing_goes_twice(requests, active, held):
    used = Counter([seat.label for seat in held] + [r.team for r in active if r.team])
    assert [name for name, times in used.items() if times > 1] == []
    for request in requests:
        is_returning = all(seat.released_at for seat in request.seats if seat.held)
        assert request in active or is_returning, request.code
        assert len([s for s in request.working if s.unit]) <= sum(
            w["count"] for w in request.wanted
        )
        assert len([s for s in request.working if s.post == "leader"]) <= 1


def _exclusions_hold(seats):
    engines = [s for s in seats if s.unit and s.unit.kind == "engine" and not s.override]
    agencies = {seat.agency for seat in engines}
    assert len({seat.request_id for seat in engines if seat.agency == "ALH"}) <= 1
    assert not ("SNM" in agencies and agencies & {"SPS", "SGB"})


def _rotation_is_intact(tx, requests):
    turns = [r.turn for r in requests if r.turn is not None and r.state != "cancelled"]
    assert len(turns) == len(set(turns))
    assert not set(turns) & set(tx.centre.returned_turns)
    for request in requests:
        if request.turn is not None:
            assert request.team == ORDER[request.turn % len(ORDER)]
            assert request.turn < tx.centre.fresh_turn


def _approved_if_out_of_region(request):
    if request.county in REGION_I and request.miles <= 250:
        return
    out = [seat for seat in request.working if seat.dispatched_at]
    for agency in {seat.agency for seat in out}:
        sent = Counter(seat.post for seat in out if seat.agency == agency)
        assert any(
            (a.agency, a.outcome, a.scope) == (agency, "approved", request.scope)
            and sent <= Counter(a.covers)
            for a in request.approvals
        ), f"{agency} is on {request.code} without approval"


def _backfill_is_watched(request, deadlines):
    for seat in request.seats:
        if seat.unit and seat.held and seat.dispatched_at and not seat.backfilled_at:
            mine = f"{request.code}/backfill/{seat.agency}/"
            live = any(d.key.startswith(mine) and d.due_at for d in deadlines)
            assert live or seat.backfill_taken_by, f"{seat.label} has no backfill deadline"


def _alarm_is_sound(alarm, clocks):
    held = [seat for seat in alarm.seats if seat.held]
    out = [seat for seat in held if seat.dispatched_at]
    if alarm.state in ("closed", "cancelled"):
        assert not held, f"{alarm.code} is over, and still holds units"
        assert not clocks, f"{alarm.code} is over, and still has {clocks}"
        assert all(mayday["cleared_at"] for mayday in alarm.maydays)
        return
    assert bool(out) == (alarm.state == "dispatched")
    places = [s.place for s in alarm.seats if not s.dropped and s.place is not None]
    assert len(places) == len(set(places))
    assert all(place < len(alarm.places) for place in places)
    assigned = [seat for sector in alarm.sectors.values() for seat in sector["seats"]]
    assert len(assigned) == len(set(assigned))
    assert "backfill" not in clocks
    if len(held) > len(out):
        assert "alarm confirm" in clocks, f"{alarm.code} holds units that nobody is asked about"
    if (len(out) >= 3 or alarm.command) and not alarm.terminated_at:
        assert "accountability" in clocks, f"{alarm.code} has no accountability clock"
    elif out:
        assert clocks & {"accountability", "alarm clear"}, f"{alarm.code} could be forgotten"
