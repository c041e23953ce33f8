"""The buttons for a request's next steps. The life cycle says which of them can be taken."""

from operations.staffing.answers import can_be_asked_again
from operations.staffing.readiness import forms_up
from rules.lifecycle import Step
from storage.tables import Request, Seat
from views.blocks import Button
from views.scene import Scene


def step_buttons(scene: Scene, request: Request) -> list[Button | None]:
    """The next steps that a leader or a coordinator takes."""
    code = request.code
    if request.allows(Step.ARRIVE):
        return _on_the_way(scene, request)
    if request.allows(Step.CHECK_IN):
        changed = Button("Crew changed", f"relieved {code}") if request.relief else None
        return [
            Button("Check in", f"checkin {code}", "primary"),
            None if request.position else changed or Button("Relief", f"relief {code} form"),
            Button("Reassign", f"reassign {code}"),
            _release_button(request),
        ]
    if request.allows(Step.RETURN):
        demobilizes = request.served and "demobilisation" in scene.profile.checklists
        return [
            Button("Demobilization", f"demob {code}") if demobilizes else None,
            Button("Home", f"home {code}", "primary"),
            Button("Reassign", f"reassign {code}") if request.allows(Step.MOVE) else None,
        ]
    return [Button("Paperwork", f"forms {code}")] if request.home_at else []


def _on_the_way(scene: Scene, request: Request) -> list[Button | None]:
    code, profile = request.code, scene.profile
    release = _release_button(request) if request.served else None
    if not request.allows(Step.LEAVE):
        return [Button("Arrived", f"arrived {code}", "primary"), release]
    briefs = "briefing" in profile.checklists and forms_up(profile, request)
    return [
        Button("Briefing", f"briefing {code}") if briefs and not request.position else None,
        Button("En route", f"enroute {code}", "primary"),
        Button("Arrived", f"arrived {code}"),
        release,
    ]


def _release_button(request: Request) -> Button:
    return Button("Release", f"release {request.code}", confirm=f"Release {request.name}?")


def home_button(request: Request, seat: Seat) -> Button:
    return Button(f"{seat.label} home", f'home {request.code} "{seat.typed}"')


def fill_button(request: Request) -> Button:
    """It sends the team as it stands now, or nothing."""
    return Button("Fill", f"fill {request.code} {request.edition}", "primary")


def ask_again_buttons(request: Request) -> list[Button]:
    agencies = dict.fromkeys(no.agency for no in can_be_asked_again(request))
    return [Button(f"Ask {agency} again", f"ask {request.code} {agency}") for agency in agencies]


def cancel_button(request: Request) -> Button:
    return Button("Cancel", f"cancel {request.code}", "danger", f"Cancel {request.title}?")
