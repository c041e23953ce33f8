"""A question put to a chief or a coordinator."""

import re
from collections.abc import Mapping, Sequence

from operations.teams.doubted import ways_to_settle, what_was_written
from operations.teams.verdicts import accepted, decider, verdict
from operations.teams.yeses import latest_answer
from rules.consent import Slot
from rules.lifecycle import Outcome
from rules.wording import listed, sentence
from storage.tables import Approval, Person
from views.blocks import Block, Button, Message, actions, answer, context, section
from views.forms import Modal, choose_many
from views.scene import Scene


def question(scene: Scene, approval: Approval) -> Message:
    if approval.outcome == Outcome.PENDING:
        return _asking(scene, approval, "Approval needed")
    approval = latest_answer(approval) if approval.set_aside else approval
    outcome = f"{sentence(decider(scene.profile, approval))} {verdict(scene.profile, approval)}"
    when = f", {scene.clock(approval.decided_at, dated=True)}" if approval.decided_at else ""
    return Message(f"{outcome}{when}.", section(approval.question, *facts(scene, approval)))


def facts(scene: Scene, approval: Approval) -> list[str]:
    return [scene.profile.uncited(fact) for fact in approval.facts]


def passed_on(approval: Approval, deciders: Sequence[Person]) -> Message:
    names = listed(person.name for person in deciders) or "the center"
    return Message(f"This is now for {names} to answer.", section(approval.question))


def superseded(scene: Scene, approval: Approval) -> Message:
    return _asking(scene, approval, "Not recorded, because the question has changed. It is now")


def recorded(scene: Scene, approval: Approval, *buttons: Button) -> Message:
    more = [*_held(scene, approval), actions(*buttons)]
    if approval.outcome == Outcome.DENIED:
        return answer(f"Denied: {_as_a_statement(approval.question, 'may not')}", *more)
    if not approval.declined:
        return answer(f"Approved: {_as_a_statement(approval.question, 'may')}", *more)
    return Message(
        f"Approved in part: only {accepted(approval)}.",
        section(
            None if approval.is_by_count else f"Not approved: {listed(approval.declined)}.",
            f"You were asked: {approval.question}",
        ),
        *more,
    )


def narrowed(scene: Scene, approval: Approval, *buttons: Button) -> Message:
    kept = f"Not approved: {listed(approval.declined)}. To send more, phone {scene.profile.phone}."
    return Message(
        f"Changed for {approval.request.incident}: the yes is now for only {accepted(approval)}.",
        section(kept) if approval.declined else None,
        *_held(scene, approval),
        actions(*buttons),
    )


def _held(scene: Scene, yes: Approval) -> list[Block | None]:
    if not (yes.doubt and yes.is_yes):
        return []
    written = what_was_written(scene.profile, scene.clock, yes)
    return [
        section(f"Nothing goes until that is confirmed. {written}"),
        actions(*(Button(*each) for each in ways_to_settle(yes).items())),
    ]


def _as_a_statement(question: str, may: str) -> str:
    """ "May Glendale send E22?" as "Glendale may send E22." """
    return re.sub(r"^May (.+?) (send|move|go) (.*)\?$", rf"\1 {may} \2 \3.", question)


def reminder(scene: Scene, approval: Approval, is_posted: bool = False) -> Message | None:
    if approval.outcome == Outcome.PENDING:
        return _asking(scene, approval, "Still waiting")
    return question(scene, approval) if is_posted else None


def buttons(approval: Approval) -> list[Button | None]:
    target, divisible = approval.target, len(approval.asked) > 1
    return [
        Button("Approve", f"approve {target}", "primary"),
        Button("Approve part", f"approve {target} part") if divisible else None,
        Button("Deny", f"deny {target}", "danger"),
    ]


def part_form(scene: Scene, approval: Approval) -> Modal:
    slots = {str(place): slot for place, slot in enumerate(approval.asked_slots)}
    return _choosing(approval, slots, section(*facts(scene, approval), title=approval.question))


def fewer_form(yes: Approval, going: Sequence[Slot]) -> Modal:
    """By name, since the team may change while it is open."""
    heading = section(title=f"Who may still go to {yes.request.incident}?")
    return _choosing(yes, {slot.name: slot for slot in going}, heading)


def _choosing(approval: Approval, slots: Mapping[str, Slot], heading: Block | None) -> Modal:
    seats = [
        (value, slot.name if slot.post == "unit" else f"{slot.name}, {slot.post}")
        for value, slot in slots.items()
    ]
    return Modal(
        "approve", "Approve part", "Approve", approval.target, heading,
        choose_many("seats", "Check those that may go", seats, ()),
        context("Whatever is not checked is a no."),
    )  # fmt: skip


def _asking(scene: Scene, approval: Approval, opening: str) -> Message:
    closes = scene.clock(approval.closes_at)
    if approval.request.paused_at:
        return Message(
            f"On hold: {approval.question}",
            section(*facts(scene, approval)),
            context("Strike Desk was down. A coordinator will say whether this is still wanted."),
            actions(*buttons(approval)),
        )
    return Message(
        f"{opening}: {approval.question} Answer by {closes}.",
        section(*facts(scene, approval)),
        context(
            f"No answer by {closes} counts as a no. {scene.profile.name}: {scene.profile.phone}"
        ),
        actions(*buttons(approval)),
    )
