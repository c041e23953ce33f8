"""What a leader reports and asks for while the team is out."""

import re
from functools import partial

from handlers.kit import LEADERS, Command, Form, Handlers, Submission
from handlers.parsing.when import leading_time, time_and_reason
from handlers.parsing.words import Words, typed_time
from operations.assignment import checkin, checklists, progress, relief
from operations.assignment.singly import advance_seat
from operations.base.tx import Tx
from rules.lifecycle import State, Step
from rules.refusal import Refusal
from views import assignment
from views.blocks import Message, answer
from views.forms import Modal

ARRIVAL = {"arrived": True, "turned back": False}


def _step(to: State, tx: Tx, words: Words) -> Message:
    request = words.request(tx, progress.STEP_TO[to])
    numbered = {re.sub(r"\D", "", s.unit.name): s.unit for s in request.away if s.unit}
    if len(words.rest) == 1 and (unit := numbered.get(words.rest[0])):
        raise Refusal(f"Is {words.rest[0]} a unit or a time? Type {unit.name}, or a time as 01:30.")
    ends = to in (State.RELEASED, State.HOME)
    arrived = ARRIVAL.get(words.take(*ARRIVAL) or "") if ends else None
    earlier, at = words.take("earlier"), words.time(tx, "past")
    if earlier and at and not words:
        return answer(progress.advance_earlier(tx, request, to, at))
    if words and ends and arrived is None:
        return answer(" ".join(advance_seat(tx, request, name, to, at) for name in words.names(tx)))
    words.end(f"{to} {request.name} 1430")
    return assignment.next_steps(tx, request, progress.advance(tx, request, to, at, arrived))


def _checkin_form(tx: Tx, words: Words) -> Modal | None:
    request = words.request(tx)
    if words:
        return None
    checkin.require_reporting(tx, request)
    return assignment.checkin_form(request)


def _checkin(tx: Tx, words: Words) -> Message:
    request = words.request(tx)
    at = leading_time(tx, words) if Words(" ".join(words.rest)).take("as of") else None
    said = words.text()
    unchanged = said.casefold() in ("same", "no change") and (request.report or said == "same")
    checkin.check_in(tx, request, None if unchanged else {"words": said}, at)
    return answer(f"Report received from {request.name}.")


def _checkin_submitted(tx: Tx, form: Submission) -> Message:
    request = form.request(tx)
    checkin.check_in(tx, request, {topic: form.one(topic) for topic in checkin.TOPICS})
    return answer(f"Report received from {request.name}.")


def _relief_form(done: bool, tx: Tx, words: Words) -> Modal | None:
    """Opens where it is asked for, or where a reason is needed and none was typed."""
    request = words.request(tx)
    needs_reason = (
        not relief.is_approved(tx.profile, request) if done else relief.is_early(tx, request)
    )
    if words.rest != ["form"] and (words or not needs_reason):
        return None
    relief.require_relieving(tx, request)
    return assignment.relief_form(request, done)


def _relief(tx: Tx, words: Words) -> Message:
    return answer(relief.ask_relief(tx, words.request(tx), words.units(tx), words.reason(tx)))


def _relieved(tx: Tx, words: Words) -> Message:
    request, units = words.request(tx), words.units(tx)
    at, reason = time_and_reason(tx, words, " ".join(["relieved", request.code, *units]))
    return answer(relief.record_relief(tx, request, units, reason, at))


def _relief_submitted(done: bool, tx: Tx, form: Submission) -> Message:
    if not form.many("units"):
        raise Refusal("Tick at least one crew.", "units")
    request, units, reason = form.request(tx), form.many("units"), form.one("reason")
    if not done:
        return answer(relief.ask_relief(tx, request, units, reason))
    at = typed_time(tx, form.one("time"), "past") if form.one("time") else None
    return answer(relief.record_relief(tx, request, units, reason, at))


def _checklist(name: str, tx: Tx, words: Words) -> Modal:
    request = words.request(tx)
    return assignment.checklist_form(request, name, checklists.open_checklist(tx, request, name))


def _ticked(name: str, tx: Tx, form: Submission) -> Message:
    request = form.request(tx)
    said = checklists.tick(tx, request, name, form.many("items"))
    if checklists.LOSSES.keys() & form.values.keys():
        checklists.record_losses(tx, request, {what: form.one(what) for what in checklists.LOSSES})
    return answer(said)


def _step_command(name: str, to: State, does: str, *aliases: str) -> Command:
    example, step = f"{name} 1201A 1430", progress.STEP_TO[to]
    return Command(name, example, does, LEADERS, partial(_step, to), aliases=aliases, step=step)


FORMS: dict[str, Form] = {
    "checkin": _checkin_submitted,
    "relief": partial(_relief_submitted, False),
    "relieved": partial(_relief_submitted, True),
    "briefing": partial(_ticked, "briefing"),
    "demobilisation": partial(_ticked, "demobilisation"),
}
HANDLERS = Handlers(
    [
        Command(
            "briefing", "briefing 1201A", "Opens the briefing checklist", LEADERS,
            show=partial(_checklist, "briefing"),
            applies=lambda profile: "briefing" in profile.checklists,
        ),
        _step_command(
            "enroute", State.ENROUTE, "On the road. A time says when it really happened",
            "en-route", "en route",
        ),
        _step_command("arrived", State.ARRIVED, "Checked in at the incident", "arrive", "on scene"),
        Command(
            "checkin", "checkin 1201A all well, Division C", "The daily report; alone, the form",
            LEADERS, run=_checkin, show=_checkin_form, aliases=("check-in", "check in"),
            step=Step.CHECK_IN,
        ),
        Command(
            "relief", "relief 1201A", "Asks for crew relief. Name units for only some", LEADERS,
            run=_relief, show=partial(_relief_form, False), step=Step.RELIEVE,
        ),
        Command(
            "relieved", "relieved 1201A",
            "Records that crews have changed. For one unit, at a time: relieved 1201A E21 0900",
            LEADERS,
            run=_relieved, show=partial(_relief_form, True), step=Step.RELIEVE,
        ),
        _step_command("release", State.RELEASED, "Released. Name a unit for only it", "released"),
        Command(
            "demob", "demob 1201A", "Opens the demobilisation checklist", LEADERS,
            show=partial(_checklist, "demobilisation"),
            applies=lambda profile: "demobilisation" in profile.checklists,
            aliases=("demobilisation", "demobilization"),
        ),
        _step_command("home", State.HOME, "Back in quarters. Name a unit for only it"),
    ],
    FORMS,
)  # fmt: skip
