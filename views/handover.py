"""What whoever takes the desk is told, on one screen."""

from datetime import datetime

from operations.overview.desk import Handover
from rules.events import Notice
from rules.wording import counted, few, listed
from storage.tables import Alarm, Request, Subject
from views import card
from views.alarms.card import headline as alarm_headline
from views.blocks import Button, Message, actions, clip, listing
from views.board import tally
from views.home import OVERDUE
from views.scene import Scene

SHOWN = 5
DUE = {
    Notice.QUESTION: "approval",
    Notice.DECISION: "decision",
    Notice.FILL: "fill",
    Notice.ACKNOWLEDGE: "acknowledgment",
    Notice.ENROUTE: "leaving",
    Notice.ARRIVE: "arrival",
    Notice.CHECKIN: "check-in",
    Notice.HOME: "return",
}


def handover(scene: Scene, state: Handover) -> Message:
    late: dict[Request, list[str]] = {}
    for request, duty in state.overdue:
        late.setdefault(request, []).append(OVERDUE.get(duty, (f"is late: {duty}",))[0])
    urgent = [f"From {each['by']}: {clip(each['words'], 80)}" for each in state.urgent]
    incidents = [alarm_headline(scene, alarm) for alarm in state.alarms]
    incidents += [card.headline(scene, request) for request in state.requests]
    holders = listed(person.name for person in state.holders)
    alarms = f", {counted(len(state.alarms), 'alarm')}" if state.alarms else ""
    return Message(
        f"{holders} {'has' if len(state.holders) == 1 else 'have'} the desk. "
        f"{tally(scene, state.requests)}, {len(state.overdue)} overdue{alarms}.",
        listing("URGENT, not taken", urgent),
        actions(
            *(
                Button(f"I have it: {each['by']}", f"urgent take {each['number']}", "danger")
                for each in state.urgent
            )
        ),
        listing("Overdue", few([f"{r.name} {listed(wrong)}" for r, wrong in late.items()], SHOWN)),
        listing("Out or held", few([clip(line, 90) for line in incidents], SHOWN)),
        listing("Next reminders", [_due(scene, *each) for each in state.due]),
        actions(
            Button("Board", "status"),
            Button("Coverage", "coverage"),
            Button("Leave the desk", "desk off"),
        ),
    )


def _due(scene: Scene, at: datetime, duty: Notice, subject: Subject) -> str:
    about = f", {subject.name}" if isinstance(subject, Request | Alarm) else ""
    return f"{scene.clock(at)} {DUE.get(duty, duty)}{about}"
