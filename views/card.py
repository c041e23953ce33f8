"""The one card for a request, edited in place from the request to home."""

from operations.assignment import checkin
from operations.assignment.relief import is_approved
from operations.staffing.readiness import refusals, unacknowledged, vacancies, warnings
from operations.teams.approval import decider, verdict
from rules.days import day_count
from rules.wording import listed, sentence
from storage.tables import Approval, Request, Seat
from storage.tables.requests import OUT
from views import backfill, incident, phone
from views.blocks import Block, Button, Message, actions, context, listing
from views.scene import Scene


def card(scene: Scene, request: Request, notes: list[str] | None = None) -> Message:
    is_open, live = request.state == "open", request.state in ("open", *OUT)
    facts, getting_there = incident.facts(scene, request)
    return Message(
        headline(scene, request),
        listing("Note", notes or []),
        facts,
        *incident.instructions(scene, request),
        team(scene, request, with_reasons=request.state in ("open", "dispatched")),
        listing("Not going", request.reasons) if is_open else None,
        listing("Approvals", _approvals(scene, request)),
        listing("Check", warnings(scene.profile, request, scene.now)) if live else None,
        getting_there,
        listing("Now", _progress(scene, request)),
        phone.tried(scene, request),
        context(_times(scene, request)),
        actions(*_buttons(scene, request)),
    )


def headline(scene: Scene, request: Request) -> str:
    return f"{request.title}, {request.incident}: {status(scene, request)}"


def status(scene: Scene, request: Request) -> str:
    if request.state == "open":
        lacking = vacancies(scene.profile, request)
        asked = listed(decider(scene.profile, approval) for approval in request.pending)
        wants = [f"needs {listed(lacking)}"] * bool(lacking)
        wants += [f"waiting for approval from {asked}"] * bool(asked)
        return "; ".join(wants) or "ready to dispatch"
    if request.state == "arrived" and request.dispatched_at:
        return f"at the incident, day {day_count(scene.profile, request.dispatched_at, scene.now)}"
    return "released, not yet home" if request.state == "released" else request.standing


def team(
    scene: Scene, request: Request, with_reasons: bool = False, with_backfill: bool = True
) -> Block | None:
    seats = [seat for seat in request.seats if seat.held or not seat.dropped]
    seats.sort(key=lambda seat: (seat.post != "unit", seat.post, seat.label))
    lines = [f"• {_seat(scene, request, seat, with_reasons, with_backfill)}" for seat in seats]
    return listing("Team", lines or ["Nothing is assigned."])


def step_buttons(scene: Scene, request: Request) -> list[Button | None]:
    """The next steps that a leader or a coordinator takes."""
    code, lists = request.code, scene.profile.checklists
    release = Button("Release", f"release {code}", confirm=f"Release {request.name}?")
    demobilise = Button("Demobilisation", f"demob {code}") if "demobilisation" in lists else None
    briefs = "briefing" in lists and scene.profile.need(request.need).form_up
    relief = Button("Crew changed", f"relieved {code}") if request.relief else None
    steps: dict[str, list[Button | None]] = {
        "dispatched": [
            Button("Briefing", f"briefing {code}") if briefs else None,
            Button("En route", f"enroute {code}", "primary"),
            Button("Arrived", f"arrived {code}"),
        ],
        "enroute": [Button("Arrived", f"arrived {code}", "primary")],
        "arrived": [
            Button("Check in", f"checkin {code}", "primary"),
            relief or Button("Relief", f"relief {code} form"),
            Button("Reassign", f"reassign {code}"),
            release,
        ],
        "released": [demobilise, Button("Home", f"home {code}", "primary")],
        "home": [Button("Paperwork", f"forms {code}")],
    }
    return steps.get(request.state, [])


def fill_button(request: Request) -> Button:
    """It sends the team as it stands now, or nothing."""
    return Button("Fill", f"fill {request.code} {request.edition}", "primary")


def _buttons(scene: Scene, request: Request) -> list[Button | None]:
    code, state = request.code, request.state
    buttons = step_buttons(scene, request)
    if state == "open":
        if not request.pending and request.engines:
            short = bool(vacancies(scene.profile, request))
            buttons.append(
                Button("Fill short", f"fill {code} short") if short else fill_button(request)
            )
        if request.pending:
            buttons.append(Button("Answer by phone", f"approvals {code}"))
        buttons += [
            Button(f"Ask {agency} again", f"ask {code} {agency}")
            for agency in refusals(request, "outside_region") | refusals(request, "agency_units")
        ]
    if state in ("open", *OUT):
        buttons += [Button("Swap", f"swap {code}"), Button("Details", f"correct {code}")]
    if state in ("open", "dispatched", "enroute"):
        buttons.append(Button("Cancel", f"cancel {code}", "danger", f"Cancel {request.title}?"))
    return buttons


def _seat(
    scene: Scene, request: Request, seat: Seat, with_reasons: bool, with_backfill: bool
) -> str:
    post = f"former {seat.post}" if seat.dropped else seat.post
    name = seat.label if seat.unit else f"{post.capitalize()}: {seat.label}"
    notes = [seat.why] if seat.why and (with_reasons or seat.override) else []
    if request.state in (*OUT, "released"):
        if seat.home_at:
            notes = [f"home {scene.clock(seat.home_at)}"]
        elif seat.released_at and request.state in OUT:
            notes = ["released, not yet home"]
        elif not seat.dispatched_at:
            notes.append("waiting for approval")
        if with_backfill and seat.held and (cover := backfill.status(scene, seat)):
            notes.append(cover)
    return f"{name} – {'; '.join(notes)}" if notes else name


def _approvals(scene: Scene, request: Request) -> list[str]:
    """Before dispatch, the latest word from each; after it, only what is still open."""
    shown = request.pending
    if request.state == "open":
        current = (a for a in request.approvals if a.scope == request.scope and not a.set_aside)
        shown = list({(a.kind, a.agency): a for a in current if a.outcome != "withdrawn"}.values())
    return [_approval(scene, approval) for approval in shown]


def _approval(scene: Scene, approval: Approval) -> str:
    line = f"{sentence(decider(scene.profile, approval))} {verdict(scene.profile, approval)}"
    if approval.outcome == "pending":
        if approval.undelivered and not approval.reached_at:
            line = f"{sentence(decider(scene.profile, approval))} was not reached: phone them"
        line += f" (until {scene.clock(approval.closes_at)})"
        if approval.kind in ("agency_units", "beyond_authority"):  # nothing else shows the cause
            line += f". {approval.question} {approval.facts[-1]}"
        if approval.kind == "agency_units":
            line += " To go without waiting, swap in another agency's unit."
    return line


def _progress(scene: Scene, request: Request) -> list[str | None]:
    if request.state not in (*OUT, "released"):
        return []
    profile, lines = scene.profile, list[str | None]()
    if profile.duties.acknowledge and (silent := unacknowledged(request)):
        names = dict.fromkeys(profile.agency_name(s.agency) if s.unit else s.label for s in silent)
        lines.append(f"Not acknowledged: {listed(names)}")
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
    if request.move:
        lines.append(f"Asked to move to {request.move['incident']} at {request.move['place']}")
    return lines


def _times(scene: Scene, request: Request) -> str:
    steps = {
        f"Requested by {request.requested_by}": request.opened_at,
        "dispatched": request.dispatched_at,
        "en route": request.enroute_at,
        "arrived": request.arrived_at,
        "released": request.released_at,
        "home": request.home_at,
        "cancelled": request.cancelled_at,
    }
    finished = request.state in ("home", "cancelled")  # so never redrawn, and needs its dates
    return " · ".join(
        f"{name} {scene.clock(at, dated=finished)}" for name, at in steps.items() if at
    )
