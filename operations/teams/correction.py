"""Correcting a request's facts, and saying what they now are."""

from collections.abc import Container

from operations.base.guards import permit
from operations.base.journal import begin_step
from operations.base.people import asked_of, at_the_desk, concerned, past_limits
from operations.base.tx import Tx
from operations.base.whereabouts import still_driving
from operations.staffing.answers import assignment, destination, refused_seats, terms
from operations.staffing.forming_up import (
    changed_departure,
    form_up_point,
    moved_form_up_point,
    new_form_up_point,
)
from operations.staffing.moving import PLACE
from operations.staffing.questions import is_reassigning
from operations.staffing.readiness import departure
from operations.staffing.review import review
from operations.staffing.seats import await_change, retime_leaving
from operations.teams.area import check_in_area
from operations.teams.request import Order, check_in_county, check_lengths, place_of
from rules.approval import beyond_region
from rules.consent import corrected_scope
from rules.events import Event
from rules.lifecycle import OUT, Ground, State, Step
from rules.profile.centre import DETAILS
from rules.refusal import Refusal
from storage.tables import Person, Request
from storage.tables.base import Json


def correct(tx: Tx, request: Request, order: Order) -> None:
    permit(tx, request, Step.CORRECT)
    check_lengths(order)
    if order.need not in ("", request.need) or order.formation or order.method or order.teams != 1:
        raise Refusal(
            f"The need and the kind of team decide who goes, so they cannot be corrected. "
            f"Cancel {request.code} and request again."
        )
    if order.units:
        raise Refusal(f"To change who goes: /strike swap {request.code}. Nothing was changed.")
    where, before = _new_place(tx, request, order), facts_of(tx, request)
    begin_step(tx, request, Step.CORRECT, "the correction")
    request.incident = order.incident or request.incident
    request.report_at = order.report_at or request.report_at
    request.details = {k: v for k, v in (request.details | order.details).items() if v}
    waits = _relocate(tx, request, where) if where else []
    changes = changed_facts(tx, before, request)
    if waits:
        changes[PLACE] = " ".join([changes.get(PLACE, ""), *waits]).strip()
    if not changes:
        raise Refusal(f"That changes nothing on {request.title}.")
    if departure(tx.profile, request) != before["departure"]:
        retime_leaving(tx, request)
    await_new_start(tx, request, changes)
    text = " ".join(changes.values()).strip()
    tx.log(Event.CORRECTED, text, request, tell=informed(tx, request), facts=changes)
    review(tx, request, afresh=bool(where))


def await_new_start(tx: Tx, request: Request, changes: Container[str]) -> None:
    """Until a team leaves, when and where it is to start matter as much as where it is going."""
    if request.state == State.DISPATCHED and ("report" in changes or "staging" in changes):
        await_change(tx, request.ordered)


def facts_of(tx: Tx, request: Request) -> Json:
    times = {"report_at": request.report_at, "departure": departure(tx.profile, request)}
    return assignment(request) | times | {"form_up": form_up_point(tx, request)}


def changed_facts(tx: Tx, before: Json, request: Request) -> dict[str, str]:
    """Words for each, as it now stands."""
    now, said = facts_of(tx, request), {}
    if any(now[name] != before[name] for name in ("place", "latitude", "longitude", "county")):
        said[PLACE] = f"Location is now {request.place}."
        if request.county and request.county != before["county"]:
            said[PLACE] += f" That is in {request.county} County."
        if request.county_note:
            said[PLACE] += f" {request.county_note}"
    if moved := moved_form_up_point(tx, request, before["form_up"]):
        said["staging"] = moved
    if now["incident"] != before["incident"]:
        said["name"] = f"The incident is now named {now['incident']}, not {before['incident']}."
    if now["report_at"] != before["report_at"]:
        when = tx.clock(request.report_at) if request.report_at else "blank"
        said["report"] = f"{tx.profile.report_label} is now {when}."
    for name in DETAILS:
        if now["details"].get(name) != before["details"].get(name):
            said[name] = _new_detail(tx, request, name)
    if now["departure"] != before["departure"] and (leave := changed_departure(tx, request)):
        said["departure"] = leave
    return said


def _new_detail(tx: Tx, request: Request, name: str) -> str:
    if name == "staging":
        return new_form_up_point(tx, request)
    return f"{DETAILS[name]} is now {request.details.get(name, 'blank')}."


def informed(tx: Tx, request: Request) -> list[Person]:
    """Whoever has the facts: those sent, and the chiefs who are asked or have said yes.

    A chief who is about to be asked again is left out, since the question will say it all.
    """
    target = destination(request)
    chiefs = [
        person
        for approval in request.approvals
        if approval in request.pending or (approval.is_yes and request.state == State.OPEN)
        if approval.kind == Ground.RELIEF or approval.scope == target["scope"]
        if approval.kind != Ground.OUTSIDE_REGION or approval.terms == terms(target)
        for person in asked_of(tx, approval)
    ]
    gone_on = past_limits(tx, request) if request.state in OUT else []
    return [*concerned(tx, request.away), *at_the_desk(tx), *chiefs, *gone_on]


def _new_place(tx: Tx, request: Request, order: Order) -> Json | None:
    if not (order.place or order.county):
        return None
    known = assignment(request) if is_reassigning(request) else destination(request)
    if order.place in ("", known["place"]) and order.county in ("", known["county"]):
        return None
    same_point = order.place in ("", known["place"])
    typed = f"{known['latitude']},{known['longitude']}" if same_point else order.place
    where = place_of(tx, typed, order, correcting=True)
    if same_point:
        where |= {column: known[column] for column in ("place", "basis", "search")}
    if all(known[column] == value for column, value in where.items()):
        return None
    check_in_county(tx.profile, request.need, where)
    check_in_area(tx, request.need, where)
    return where


def _relocate(tx: Tx, request: Request, where: Json) -> list[str]:
    """At once, unless the team has gone and its chiefs must first agree. Says what then waits."""
    called_off = []
    if request.move and not is_reassigning(request):
        called_off = [f"The correction to {request.move['place']} is withdrawn."]
        request.move = None
    if all(getattr(request, column) == value for column, value in where.items()):
        return [*called_off, f"The place is still {request.place}."]
    where = where | {"scope": corrected_scope(request.scope, tx.ticket())}
    why = beyond_region(tx.profile, where["county"], where["miles"])
    is_refused = request.state in OUT and bool(refused_seats(tx.profile, request))
    if not (why or is_refused) or request.state == State.OPEN:
        driving = still_driving(tx.profile, request, tx.now)
        for column, value in where.items():
            setattr(request, column, value)
        await_change(tx, driving)
        return called_off
    if request.move:
        raise Refusal(f"{request.title} is waiting to be reassigned. Settle that first.", "place")
    if request.state not in OUT:
        raise Refusal(
            f"{where['place']} is {why}, and {request.title} is {request.standing}, so its chiefs "
            "can no longer be asked. Put it in a note instead.",
            "place",
        )
    request.move = where | {"corrects": True}
    if not why:
        return [f"The place is corrected to {where['place']}. A chief's no still stands there."]
    return [
        f"The place is corrected to {where['place']}, which is {why}, so the chiefs are asked. "
        "Do not go there until you are told."
    ]
