"""The leader's checklists, and what was lost or damaged. Open items never block anything."""

from collections.abc import Collection, Mapping

from operations.base.access import require_leader
from operations.base.guards import permit
from operations.base.journal import begin_answer
from operations.base.tx import Tx
from rules.events import Event
from rules.lifecycle import Step
from rules.profile.centre import Checklist
from rules.refusal import Refusal
from storage.tables import Request

LOSSES = {"lost": "Lost", "damaged": "Damaged", "left": "Left on the fire"}
LONGEST = 2000


def open_checklist(tx: Tx, request: Request, name: str) -> Checklist:
    permit(tx, request, Step.CHECKLIST)
    if name not in tx.profile.checklists:
        raise Refusal(f"{tx.profile.name}'s procedure has no {name} checklist.")
    return tx.profile.checklists[name]


def tick(tx: Tx, request: Request, name: str, ticked: Collection[str]) -> str:
    checklist = open_checklist(tx, request, name)
    done = [item for item in checklist.items if item in ticked]
    text = f"{checklist.title}: {len(done)} of {len(checklist.items)} done."
    if left := [item for item in checklist.items if item not in done]:
        text += f" Open: {'; '.join(left)}."
    if done != request.checklists.get(name, []):
        begin_answer(tx, request, Step.CHECKLIST, "the ticks on the checklist")
        request.checklists = request.checklists | {name: done}
        tx.log(Event.CHECKLIST, text, request, checklist=name)
    return text


def record_losses(tx: Tx, request: Request, losses: Mapping[str, str]) -> None:
    require_leader(tx, request, "report its lost or damaged equipment")
    given = {what: losses[what] for what in LOSSES if losses.get(what)}
    for what, words in given.items():
        if len(words) > LONGEST:
            raise Refusal(f"That is {len(words)} characters; the limit is {LONGEST}.", what)
    if given != request.losses:
        begin_answer(tx, request, Step.CHECKLIST, "the list of equipment")
        request.losses = given
        said = " | ".join(f"{LOSSES[what]}: {words}" for what, words in given.items())
        tx.log(Event.LOSSES, f"Equipment, for the ICS-213. {said or 'Nothing to report.'}", request)
