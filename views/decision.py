"""What can go no further without a coordinator: a stale question, or a move or a unit held up."""

from operations.staffing.answers import destination, seats_without_a_yes
from operations.staffing.doubts import doubts_about, held_back
from operations.staffing.moving import doubts_of_the_move, going, holdup
from operations.teams.doubted import ways_to_settle, what_was_written
from operations.teams.verdicts import decider
from operations.teams.yeses import can_be_taken_back
from rules.lifecycle import State, Step
from rules.wording import at_place, listed
from storage.tables import Approval, Request, Seat
from views.blocks import Button, Message, actions, section
from views.scene import Scene
from views.steps import ask_again_buttons, cancel_button


def wanted(scene: Scene, request: Request) -> Message | None:
    """To the coordinator, about what can go no further without them."""
    if request.paused_at:
        asked = listed(decider(scene.profile, approval) for approval in request.pending)
        return Message(
            f"{request.title}, {request.incident}: is this still wanted?",
            section(
                f"It was waiting for {asked} when Strike Desk went down. That was too long ago, so "
                "nobody is asked again until you say."
            ),
            actions(*buttons(scene, request)),
        )
    if why := holdup(scene.profile, request):
        return _move_held_up(scene, request, why)
    if held := held_back(request):
        return _replacements_held_back(scene, request, held)
    return None


def _move_held_up(scene: Scene, request: Request, why: str) -> Message:
    target = destination(request)
    staying = listed(seat.label for seat in seats_without_a_yes(scene.profile, request))
    doubts = doubts_of_the_move(scene.profile, request)
    keeping_one = f"To leave out one unit, first type /strike drop {request.code} and its name."
    releases = any(map(can_be_taken_back, doubts))
    return Message(
        f"{request.title} cannot go to {target['incident']} {at_place(target['place'])} yet: "
        f"{why}. Please decide.",
        section(
            *(what_was_written(scene.profile, scene.clock, yes) for yes in doubts),
            "Taking a yes back releases that agency's units." if releases else None,
            keeping_one if doubts else None,
            f"Not approved: {staying}." if staying else None,
            f"Until you decide, the whole team stays with {request.where}.",
        ),
        actions(*buttons(scene, request)),
    )


def _replacements_held_back(scene: Scene, request: Request, held: list[Seat]) -> Message:
    doubts = doubts_about(request, held, request.scope)
    return Message(
        f"{listed(seat.label for seat in held)} cannot join {request.title} yet. Please decide.",
        section(
            *(what_was_written(scene.profile, scene.clock, yes) for yes in doubts),
            f"To send another instead: /strike swap {request.code}",
        ),
        actions(*buttons(scene, request)),
    )


def buttons(scene: Scene, request: Request) -> list[Button | None]:
    code = request.code
    if request.paused_at:
        return [
            Button("Ask again", f"ask {code}", "primary"),
            Button("Answer by phone", f"approvals {code}"),
            cancel_button(request) if request.state == State.OPEN else None,
            Button("Call the move off", f"stay {code}") if request.move else None,
        ]
    if not holdup(scene.profile, request):
        return [*settle_buttons(scene, doubts_about(request, held_back(request), request.scope))]
    if doubts := doubts_of_the_move(scene.profile, request):
        return [*settle_buttons(scene, doubts), Button("Call the move off", f"stay {code}")]
    has_units = any(seat.unit for seat in going(scene.profile, request))
    alone = f"Send {request.name} on without a leader?"
    return [
        *ask_again_buttons(request),
        _leader_button(request) if has_units else None,
        Button("Go without a leader", f"proceed {code}", "danger", alone) if has_units else None,
        Button("Call the move off", f"stay {code}"),
    ]


def settle_buttons(scene: Scene, doubts: list[Approval]) -> list[Button]:
    return [
        Button(f"{label}: {decider(scene.profile, yes)}", command)
        for yes in doubts
        for label, command in ways_to_settle(yes).items()
    ]


def _leader_button(request: Request) -> Button | None:
    if not request.allows(Step.SWAP):
        return None
    off = " leader" if request.seat_of("leader") else ""
    return Button("Choose a leader", f"swap {request.code}{off}")
