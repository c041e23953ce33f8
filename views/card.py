"""The one card for a request, edited in place from the request to home."""

from collections.abc import Iterator

from operations.assignment import checkin
from operations.assignment.relief import is_approved, planned_for
from operations.assignment.word import bound_for
from operations.staffing.answers import can_be_asked_again, destination, still_binds, terms
from operations.staffing.doubts import doubts_about, held_back
from operations.staffing.moving import doubts_of_the_move, holdup
from operations.staffing.questions import is_reassigning
from operations.staffing.readiness import unacknowledged, vacancies, warnings
from operations.teams.doubted import what_was_written
from operations.teams.verdicts import decider, verdict
from operations.teams.yeses import new_place, objections_among
from rules.days import day_count
from rules.lifecycle import ON_ORDER, OUT, Ground, Outcome, SeatState, State, Step
from rules.wording import at_place, listed, sentence
from storage.tables import Approval, Request, Seat
from views import alternatives, backfill, decision, incident
from views.blocks import Block, Button, Message, actions, context, listing
from views.scene import Scene
from views.steps import ask_again_buttons, cancel_button, fill_button, home_button, step_buttons


def card(scene: Scene, request: Request, notes: list[str] | None = None) -> Message:
    is_open, live = request.state == State.OPEN, request.state in ON_ORDER
    facts, getting_there = incident.facts(scene, request)
    return Message(
        headline(scene, request),
        listing("Note", notes or []),
        facts,
        *incident.instructions(scene, request),
        team(
            scene,
            request,
            with_reasons=request.state in (State.OPEN, State.DISPATCHED) and not request.earlier,
        ),
        listing("Why it is short", request.shortage.get("why", ())) if is_open else None,
        _left_at_home(request) if is_open else None,
        listing("Not going", map(scene.profile.uncited, request.reasons)) if is_open else None,
        listing("Free again", [listed(request.freed)]) if is_open else None,
        listing("Approvals", _approvals(scene, request)),
        listing("Check", map(scene.profile.uncited, warnings(scene.profile, request, scene.now)))
        if live
        else None,
        getting_there,
        listing("Now", _progress(scene, request)),
        context(_times(scene, request)),
        actions(*_buttons(scene, request)),
    )


def headline(scene: Scene, request: Request) -> str:
    states = [status(scene, request), *_held_up(scene, request)]
    return f"{request.title}, {request.incident}: {'; '.join(states)}"


def _held_up(scene: Scene, request: Request) -> Iterator[str]:
    if holdup(scene.profile, request):
        yield f"its move to {new_place(request)} waits for a coordinator"
    if held := held_back(request):
        yield f"{listed(seat.label for seat in held)} cannot join it yet"


def status(scene: Scene, request: Request) -> str:
    if request.state == State.OPEN:
        return "; ".join(_wants(scene, request)) or "ready to dispatch"
    started = request.started_at
    if request.state == State.ARRIVED and started:
        return f"at the incident, day {day_count(scene.profile, started, scene.now)}"
    if request.state == State.DISPATCHED and started and started > scene.now:
        return f"dispatched, to leave {scene.clock(started)}"
    if request.state == State.DISPATCHED and request.earlier:
        return "reassigned, not yet en route"
    if request.state == State.HOME and request.away:
        return f"home, except {listed(seat.label for seat in request.away)}"
    if request.state not in ON_ORDER and request.away:
        return f"{request.standing}, not yet home"
    return request.standing


def _wants(scene: Scene, request: Request) -> Iterator[str]:
    if lacking := vacancies(scene.profile, request):
        yield f"needs {listed(lacking)}"
    if request.paused_at:
        yield "on hold until a coordinator asks again"
    elif asked := listed(decider(scene.profile, approval) for approval in request.pending):
        yield f"waiting for approval from {asked}"
    for yes in doubts_about(request, request.waiting, request.scope):
        yield f"the yes from {decider(scene.profile, yes)} needs confirming"


def team(
    scene: Scene, request: Request, with_reasons: bool = False, with_backfill: bool = True
) -> Block | None:
    seats = [seat for seat in request.seats if seat.held or not seat.dropped]
    seats.sort(key=lambda seat: (seat.post != "unit", seat.post, seat.label))
    lines = [f"• {_seat(scene, request, seat, with_reasons, with_backfill)}" for seat in seats]
    return listing("Team", lines or ["Nothing is assigned."])


def _left_at_home(request: Request) -> Block | None:
    at_home = request.at_home or {}
    return listing("Engines left at home", [at_home.get("summary"), *at_home.get("warnings", ())])


def _buttons(scene: Scene, request: Request) -> list[Button | None]:
    code, buttons = request.code, step_buttons(scene, request)
    if request.allows(Step.FILL) and not request.pending and request.resources:
        short = bool(vacancies(scene.profile, request))
        buttons.append(
            Button("Fill short", f"fill {code} short") if short else fill_button(request)
        )
    buttons += alternatives.buttons(scene, request)
    buttons += decision.buttons(scene, request)
    if request.pending:
        buttons.append(Button("Answer by phone", f"approvals {code}"))
    if request.allows(Step.RECOMMEND) or (request.allows(Step.SWAP) and request.returning):
        buttons += ask_again_buttons(request)
    if request.allows(Step.RECOMMEND) and request.freed:
        buttons.append(Button("Put them back", f"recommend {code}"))
    if request.allows(Step.SWAP):
        buttons += [Button("Swap", f"swap {code}"), Button("Details", f"correct {code}")]
    buttons += [home_button(request, seat) for seat in request.returning if seat.left_early]
    if request.allows(Step.CANCEL):
        buttons.append(cancel_button(request))
    return list(dict.fromkeys(buttons))


def _seat(
    scene: Scene, request: Request, seat: Seat, with_reasons: bool, with_backfill: bool
) -> str:
    post = f"former {seat.role}" if seat.dropped else seat.role
    name = seat.label if seat.unit else f"{sentence(post)}: {seat.label}"
    notes = (
        [scene.profile.uncited(seat.why)] if seat.why and (with_reasons or seat.override) else []
    )
    if request.dispatched_at and request.live:
        if apart := _apart_from_the_team(scene, request, seat):
            notes = [apart]
        elif seat.state == SeatState.HELD:
            notes.append("waiting for approval")
        if with_backfill and seat.held and (cover := backfill.status(scene, seat)):
            notes.append(cover)
    return f"{name} – {'; '.join(notes)}" if notes else name


def _apart_from_the_team(scene: Scene, request: Request, seat: Seat) -> str | None:
    if seat.home_at:
        return f"home {scene.clock(seat.home_at)}"
    if seat.state == SeatState.RETURNING and seat.left_early:
        return "released, not yet home"
    if seat.state == SeatState.RETURNING and request.state == State.CANCELLED:
        return "returning"
    return "stood down" if seat.state == SeatState.STOOD_DOWN else None


def _approvals(scene: Scene, request: Request) -> list[str]:
    """Until it goes, each chief's latest word and any yes that stands. Then what is open."""
    if not (request.state == State.OPEN or request.move):
        doubts = doubts_about(request, request.working, request.scope)
        return [
            *(_approval(scene, each) for each in (*_objections(request), *request.pending)),
            *(what_was_written(scene.profile, scene.clock, yes) for yes in doubts),
        ]
    target, noes = destination(request), can_be_asked_again(request)
    latest: dict[tuple[str, str], list[Approval]] = {}
    for each in request.approvals:
        is_current = each.scope == target["scope"] and each.terms in ({}, terms(target))
        stands = is_current and each.is_good
        if each in noes or each in request.pending or stands:
            earlier = latest.get((each.kind, each.agency), [])
            yeses = [] if each.is_yes else [yes for yes in earlier if yes.is_yes]
            latest[each.kind, each.agency] = [*yeses, each]
    shown = [*_objections(request), *(each for answers in latest.values() for each in answers)]
    doubts = doubts_of_the_move(scene.profile, request)
    return [
        *(_approval(scene, each) for each in shown),
        *(what_was_written(scene.profile, scene.clock, yes) for yes in doubts),
    ]


def _objections(request: Request) -> list[Approval]:
    """Each decider's latest, while anyone who went on that yes is still under orders."""
    latest = {
        (yes.kind, yes.agency): yes
        for yes in objections_among(request.approvals)
        if yes.objected_at and still_binds(yes)
        for seat in request.ordered
        if yes.agency in ("", seat.agency) and not seat.was_sent_after(yes.objected_at)
    }
    return list(latest.values())


def _approval(scene: Scene, approval: Approval) -> str:
    who = sentence(decider(scene.profile, approval))
    line = f"{who} {verdict(scene.profile, approval)}"
    if approval.granted and not approval.is_yes:
        line += f", about adding {listed(slot.name for slot in approval.asked_slots)}"
    if approval.outcome != Outcome.PENDING or approval.request.paused_at:
        return line
    if approval.undelivered and not approval.reached_at:
        line = f"{who} was not reached: phone them"
    line += f" (until {scene.clock(approval.closes_at)})"
    if approval.kind in (Ground.AGENCY_UNITS, Ground.BEYOND_AUTHORITY):
        cause = scene.profile.uncited(approval.facts[-1])  # which nothing else shows
        line += f". {approval.question} {cause}"
    if approval.kind == Ground.AGENCY_UNITS:
        line += " To go without waiting, swap in another agency's unit."
    return line


def _progress(scene: Scene, request: Request) -> list[str | None]:
    profile, lines = scene.profile, list[str | None]()
    if request.eta:
        lines.append(f"ETA {bound_for(request)}: {scene.clock(request.eta)}")
    if profile.duties.acknowledge and (silent := unacknowledged(request)):
        names = dict.fromkeys(profile.agency_name(s.agency) if s.unit else s.label for s in silent)
        lines.append(f"Not acknowledged: {listed(names)}")
    if request.state not in (*OUT, State.RELEASED):
        return lines
    if request.state in OUT and (lacking := vacancies(profile, request)):
        lines.append(f"Short of {listed(lacking)}")
    for name, ticked in request.checklists.items():
        if checklist := profile.checklists.get(name):
            lines.append(f"{checklist.title}: {len(ticked)} of {len(checklist.items)} done")
    if request.reported_at:
        lines.append(
            f"Report {scene.clock(request.reported_at)}: {checkin.describe(request.report)}"
        )
    if request.relief:
        answer = "approved" if is_approved(profile, request) else "asked for"
        lines.append(f"Relief {answer}: {request.relief['who']}")
    if planned := planned_for(request):
        lines.append(f"Relief is planned for {scene.clock(planned)}")
    if request.move:
        lines.append(_move(scene, request))
    return lines


def _move(scene: Scene, request: Request) -> str:
    target, why = destination(request), holdup(scene.profile, request)
    line = f"Place corrected to {target['place']}, which is not yet approved"
    if is_reassigning(request):
        line = f"Asked to move to {target['incident']} {at_place(target['place'])}"
    return f"{line}. It waits for a coordinator: {why}" if why else line


def _times(scene: Scene, request: Request) -> str:
    steps = [
        (f"Requested by {request.requested_by}", request.opened_at),
        ("dispatched", request.dispatched_at),
    ]
    for leg in request.trip:
        steps += [
            (f"reassigned to {leg.incident}", leg.reassigned_at),
            ("en route", leg.enroute_at),
            ("arrived", leg.arrived_at),
            ("released", leg.released_at),
        ]
    ending = "unable to fill" if request.unable else "canceled"
    steps += [(ending, request.cancelled_at), ("home", request.home_at)]
    dated = not request.live  # so never redrawn
    return " · ".join(f"{name} {scene.clock(at, dated=dated)}" for name, at in steps if at)
