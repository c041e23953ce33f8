"""A question put to a chief or a coordinator."""

from operations.teams.approval import decider, verdict
from rules.wording import sentence
from storage.tables import Approval
from views.blocks import Button, Message, actions, context, section
from views.scene import Scene


def question(scene: Scene, approval: Approval) -> Message:
    if approval.outcome == "pending":
        return _asking(scene, approval, "Approval needed")
    outcome = f"{sentence(decider(scene.profile, approval))} {verdict(scene.profile, approval)}"
    when = f", {scene.clock(approval.decided_at, dated=True)}" if approval.decided_at else ""
    return Message(f"{outcome}{when}.", section(approval.question, *approval.facts))


def reminder(scene: Scene, approval: Approval) -> Message | None:
    return _asking(scene, approval, "Still waiting") if approval.outcome == "pending" else None


def _asking(scene: Scene, approval: Approval, opening: str) -> Message:
    closes, target = scene.clock(approval.closes_at), f"{approval.request.code} #{approval.id}"
    return Message(
        f"{opening}: {approval.question} Answer by {closes}.",
        section(*approval.facts),
        context(
            f"No answer by {closes} counts as a no. {scene.profile.name}: {scene.profile.phone}"
        ),
        actions(
            Button("Approve", f"approve {target}", "primary"),
            Button("Deny", f"deny {target}", "danger"),
        ),
    )
