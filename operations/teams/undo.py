"""Taking back a step: whether that is still safe, and who must hear of it."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from operations.base.access import require
from operations.base.journal import UNDONE_WITHIN, Record, outline, take_last
from operations.base.people import at_the_desk, concerned, told_of
from operations.base.tx import Tx
from operations.base.whereabouts import other_trip, status_of
from operations.staffing.answers import destination, seats_without_a_yes, still_binds
from operations.staffing.asking import tell_of_substitutes
from operations.staffing.closing import call_off
from operations.staffing.doubts import doubts_about
from operations.staffing.exclusions import clash
from operations.staffing.moving import PLACE
from operations.staffing.offers import Offers
from operations.staffing.questions import unapproved
from operations.staffing.refill import is_qualified
from operations.staffing.review import review
from operations.staffing.seats import await_change, call_out
from operations.staffing.zone import over_zone_limit
from operations.teams.correction import await_new_start, changed_facts, facts_of, informed
from operations.teams.doubted import require_settled
from operations.teams.last_entered import offer_the_way_back, require_step_is_meant
from operations.teams.restoring import restore
from operations.teams.yeses import objections_among, withdrawal
from rules.events import Event
from rules.lifecycle import FINISHED, ON_ORDER, OUT, Outcome, SeatState, State, Step
from rules.refusal import Refusal, Unsure
from rules.trip import presumed_gone
from rules.wording import listed
from storage.tables import Approval, Request, Seat
from storage.tables.base import Json


@dataclass(frozen=True)
class _Before:
    """The request as it stood when the undo was asked for."""

    facts: Json
    seats: dict[Seat, SeatState]
    due: dict[Seat, datetime]  # those that are out, and when each was to leave
    had_move: bool
    legs: int
    objections: dict[Approval, dict[str, str]]  # each with the button that withdraws it


def undo(tx: Tx, request: Request, past: int | None = None) -> str:
    require(tx, "take back a step")
    record = _last_step(tx, request)
    require_step_is_meant(tx, request, record, past)
    before = _Before(
        facts_of(tx, request),
        {seat: seat.state for seat in request.seats},
        {s: s.due_at for s in request.ordered if s.due_at and status_of(s, tx.now).is_away},
        request.move is not None,
        len(request.trip),
        {yes: withdrawal(yes) for yes in objections_among(request.approvals)},
    )
    if record["step"] == Step.REQUEST:
        call_off(tx, request, "requested by mistake")
    covers = restore(tx, request, record)
    sent_again = [seat for seat in request.ordered if before.seats[seat] != SeatState.ORDERED]
    _check_nobody_has_left(tx, request, record, before)
    _check_seats_held_again(tx, request, before)
    redirected = request.ordered if request.scope != before.facts["scope"] else []
    if sent_again or redirected:
        _check_sending(tx, request, record, list(dict.fromkeys([*sent_again, *redirected])))
        _check_yeses(tx, request, before, sent_again, redirected)
    text = _announce(tx, request, record, before, sent_again, covers)
    was_ordered = [seat for seat, state in before.seats.items() if state == SeatState.ORDERED]
    await_change(tx, [s for s in was_ordered if s in redirected or s not in request.ordered])
    await_new_start(tx, request, changed_facts(tx, before.facts, request))
    _call_out_again(tx, request, record, sent_again)
    tell_of_substitutes(tx, request, sent_again)
    # A no stored before migration 0002 does not list the seats that it changed.
    was_a_no = any(change["after"].get("outcome") == Outcome.DENIED for change in record["changes"])
    review(tx, request, afresh=was_a_no and not record["added"])
    if request.move and not before.had_move:
        return f"{text} To call it off: /strike stay {request.code}"
    return text


def _last_step(tx: Tx, request: Request) -> Record:
    record = take_last(tx, request)
    is_on = request.state in ON_ORDER
    instead = "Use swap, correct, reassign or cancel" if is_on else "Make a new request"
    if record is None:
        raise Refusal(f"{request.title} has no step that can be taken back. {instead}.")
    if record["outlines"][request.code] != outline(request):
        offer_the_way_back(tx, request, record)
        raise Refusal(
            f"{request.title} has no step that can be taken back: it has changed since, "
            f"because of an answer, an agency's availability or another request. {instead}."
        )
    if request.state in FINISHED and tx.now - _taken_at(record) > UNDONE_WITHIN:
        raise Refusal(
            f"{_when(tx, request, record)}, which is too long ago to take back. Nothing was "
            "changed. Check the number, or make a new request."
        )
    return record


def _taken_at(record: Record) -> datetime:
    return datetime.fromisoformat(record["at"])


def _when(tx: Tx, request: Request, record: Record) -> str:
    return (
        f"The last step on {request.title} was {record['name']}, at {tx.clock(_taken_at(record))}"
    )


def _check_nobody_has_left(tx: Tx, request: Request, record: Record, before: _Before) -> None:
    """An undo must not put in quarters a unit that has had time to drive away."""
    for seat, due in before.due.items():
        in_quarters = not status_of(seat, tx.now).is_away
        if in_quarters and presumed_gone(tx.profile, max(due, _taken_at(record)), tx.now):
            instead = f"drop {request.code} {seat.label if seat.unit else seat.post}"
            if request.state == State.OPEN:
                instead = f"cancel {request.code}"
            raise Refusal(
                f"{_when(tx, request, record)}, and {seat.label} may be on the road by now. "
                f"Nothing was changed. To call it back: /strike {instead}"
            )


def _check_seats_held_again(tx: Tx, request: Request, before: _Before) -> None:
    offers = Offers(tx)
    excused = [seat for seat in request.seats if seat.excused]
    for seat in request.seats:
        if not seat.held or before.seats[seat] not in (SeatState.HOME, SeatState.STOOD_DOWN):
            continue
        if not seat.who.active:
            raise Refusal(f"{seat.label} has since left the roster, so that step stands.")
        if seat.dispatched_at and (other := other_trip(tx, seat, seat.dispatched_at, tx.now)):
            raise Refusal(
                f"{seat.label} has since gone to {other.holder_name}, so that step stands."
            )
        if (
            seat.unit
            and not seat.excused
            and (why := clash(tx, request, seat.unit, offers, excused))
        ):
            raise Refusal(f"{seat.label} cannot be put back: {why}.")
        is_sent = before.seats[seat] == SeatState.STOOD_DOWN and seat.dispatched_at
        if is_sent and (why := _no_longer_fit(tx, request, seat, offers)):
            raise Refusal(f"{seat.label} cannot be sent again: {why}. Nothing was changed.")


def _no_longer_fit(tx: Tx, request: Request, seat: Seat, offers: Offers) -> str | None:
    if seat.unit and seat.unit.out_of_service:
        return "it is out of service"
    if not (seat.unoffered or offers.lists(seat)):
        return "its agency has withdrawn it"
    if not (seat.override or offers.stands(seat.agency)):
        return "its agency has not reported today"
    return None if is_qualified(tx.profile, request, seat) else "the roster no longer qualifies it"


def _check_sending(tx: Tx, request: Request, record: Record, seats: list[Seat]) -> None:
    minutes = tx.profile.limits.undo_minutes
    if tx.now - _taken_at(record) > timedelta(minutes=minutes):
        raise Refusal(
            f"{_when(tx, request, record)}. Taking it back would send "
            f"{listed(seat.label for seat in seats)} to {request.where}, and "
            f"that can be done only within {minutes} minutes. Nothing was changed. "
            "Use request, add, correct or reassign."
        )
    others = [r for r in tx.active_requests() if r is not request]
    was_off = any("state" in change["before"] for change in record["changes"])
    if was_off and request.team and (referral := over_zone_limit(tx, OUT, among=others)):
        raise Refusal(f"{referral} So {record['name']} stands.")
    stood_down = {c["key"] for c in record["changes"] if c["after"].get("stood_down")}
    if why := unapproved(tx, request, [seat for seat in seats if seat.id in stood_down]):
        raise Refusal(f"That step stands, since {why}. Request or add it again, to have it asked.")


def _check_yeses(
    tx: Tx, request: Request, before: _Before, sent_again: list[Seat], redirected: list[Seat]
) -> None:
    """An objection stops a unit from being sent again, but not its place from being put right."""
    lacking = [] if request.move else seats_without_a_yes(tx.profile, request)
    was_reassigned = len(request.trip) < before.legs
    sent = [*sent_again, *redirected] if was_reassigned else sent_again
    objections = {yes.agency: yes for yes in before.objections if still_binds(yes)}
    for seat in sent:
        if (request.move or seat in lacking) and (yes := objections.get(seat.agency)):
            raise Unsure(
                f"That step stands, since {tx.profile.agency_name(yes.agency)} has objected. "
                "If its chief now agrees, withdraw the objection and undo again.",
                before.objections[yes],
            )
    require_settled(tx, doubts_about(request, sent, request.scope))
    going = [*sent, *(seat for seat in redirected if seat.agency not in objections)]
    if unasked := [seat for seat in lacking if seat in going]:
        raise Refusal(
            f"That step stands, since {listed(seat.label for seat in unasked)} would go without "
            "a yes for the incident as it now is. Request or add it again, to have it asked."
        )


def _announce(
    tx: Tx,
    request: Request,
    record: Record,
    before: _Before,
    sent_again: list[Seat],
    covers: list[str],
) -> str:
    away = (SeatState.ORDERED, SeatState.RETURNING)
    was_away = [seat for seat, state in before.seats.items() if state in away]
    groups = {
        "Stand down": [seat for seat in was_away if seat not in request.away],
        "Come home": [s for s in request.returning if before.seats[s] == SeatState.ORDERED],
        "Not home after all": [s for s in request.returning if s not in was_away],
        "Back on the team, and to acknowledge again": sent_again,
    }
    changes = _changes(tx, request, before)
    facts = [*changes.values(), *_of_the_move(request, before)]
    only_asked = before.had_move and not request.move and not changes
    said = [f"Taken back: {record['name']}. {request.name} is {request.standing}.", *facts]
    said += [
        f"{what}: {listed(s.label for s in seats)}." for what, seats in groups.items() if seats
    ]
    said += covers
    changed = {change["key"] for change in record["changes"] if change["table"] == "seats"}
    is_small = record["small"] or only_asked
    affected = [s for s in was_away if not is_small or s.id in changed or (only_asked and s.leads)]
    affected += [seat for seats in groups.values() for seat in seats]
    tell = [*concerned(tx, affected), *at_the_desk(tx), *told_of(tx, request, record["entries"])]
    if changes:
        tell += informed(tx, request)
    tx.log(
        Event.UNDONE,
        " ".join(said),
        request,
        tell=tell,
        step=record["name"],
        entries=record["entries"],
        facts=changes,
    )
    return " ".join(said)


def _of_the_move(request: Request, before: _Before) -> list[str]:
    if before.had_move and not request.move:
        return [f"It stays with {request.where}."]
    if request.move and not before.had_move:
        place = destination(request)["place"]
        return [f"The move to {place} may still go ahead, unless the desk calls it off."]
    return []


def _changes(tx: Tx, request: Request, before: _Before) -> dict[str, str]:
    """A reassignment that is taken back would otherwise read as a fire with a new name."""
    changes = changed_facts(tx, before.facts, request)
    if len(request.trip) < before.legs:
        changes.pop("name", None)
        changes[PLACE] = f"Do not go to {before.facts['incident']} now."
        if request.state in OUT:
            changes[PLACE] += f" Your orders are again for {request.where}."
    return changes


def _call_out_again(tx: Tx, request: Request, record: Record, seats: list[Seat]) -> None:
    if record["step"] in (Step.CANCEL, Step.SWAP):  # the dispatch that they acknowledged had ended
        for seat in seats:
            seat.acknowledged_at = None
    call_out(tx, request, seats)
