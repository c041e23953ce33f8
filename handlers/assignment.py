"""What a leader reports and asks for while the team is out."""

from dataclasses import replace
from functools import partial

from handlers.kit import LEADERS, Command, Form, Handlers, Submission
from handlers.parsing.asking import unclear
from handlers.parsing.doubts import Reason, only_hedges
from handlers.parsing.reader import MANY, Takes
from handlers.parsing.said import ETA
from handlers.parsing.tags import Tag, Tagger
from handlers.parsing.typed import from_now
from handlers.parsing.words import Words, typed_time
from handlers.relief import with_an_hour
from handlers.trip import step_command
from operations.assignment import checkin, checklists, relief, word
from operations.base.tx import Tx
from rules.injuries import speaks_of_an_injury
from rules.lifecycle import ON_THE_WAY, State, Step
from rules.refusal import Refusal
from storage.tables import Request
from views import assignment, urgent
from views.blocks import Message, actions, answer
from views.forms import Modal

RELIEF = Takes(
    "relief", Step.RELIEVE, units=MANY, time=True, flags=("form",),
    reason=Reason(("unfit",), ("progress",)),
)  # fmt: skip
RELIEVED = replace(RELIEF, verb="relieved", past=True, reason=Reason(("unfit",), ("on_the_line",)))
ESTIMATE = Takes(ETA, Step.ESTIMATE, time=True, flags=("home",))


def _estimate(tx: Tx, words: Words) -> Message:
    said = ESTIMATE.read(tx, Words(from_now(words.text())))
    request, at = said.request(), said.time("future")
    if at is None:
        raise Refusal(f"Say when: /strike eta {request.name} 1530, or eta {request.name} in 45m")
    if said.has("home") and request.state in ON_THE_WAY:
        raise Refusal(f"{request.title} is {request.standing}, so its ETA is for the incident.")
    return answer(word.estimate(tx, request, at))


def _note(tx: Tx, words: Words) -> Message:
    request = words.request(tx)
    word.note(tx, request, said := words.text())
    return _received(request, said, f"Noted on {request.title}.")


def _checkin_form(tx: Tx, words: Words) -> Modal | None:
    request = words.request(tx)
    if words:
        return None
    checkin.require_reporting(tx, request)
    return assignment.checkin_form(request)


def _checkin(tx: Tx, words: Words) -> Message:
    request = words.request(tx)
    words.take("by phone", "by radio")
    tagger = Tagger(tx, words.rest)
    timed = tagger.time(0) if tagger.bare[:2] == ["as", "of"] else None
    said = tagger.text(timed.end if timed else 0)
    unchanged = said.casefold() in ("same", "no change") and (request.report or said == "same")
    if not unchanged and only_hedges(tx, said):
        raise unclear(f'"{said}" may not be a report.', {"Check in": f"checkin {request.code}"})
    at = typed_time(tx, timed.value, "past") if timed else None
    checkin.check_in(tx, request, None if unchanged else {"words": said}, at)
    return _received(request, said)


def _received(request: Request, report: str, text: str = "") -> Message:
    text = text or f"Report received from {request.name}."
    if not speaks_of_an_injury(report):
        return answer(text)
    text += " If someone is hurt, send it as urgent, which rings until it is taken: /strike urgent"
    return answer(text, actions(urgent.button(request, report)))


def _checkin_submitted(tx: Tx, form: Submission) -> Message:
    request = form.request(tx)
    report = {topic: form.one(topic) for topic in checkin.TOPICS}
    checkin.check_in(tx, request, report)
    return _received(request, " ".join(" ".join(report.values()).split()))


def _relief_form(done: bool, tx: Tx, words: Words) -> Modal | None:
    """Opens where it is asked for, or where a reason is needed and none was typed."""
    said = RELIEVED.read(tx, words) if done else RELIEF.read(tx, with_an_hour(tx, words))
    request = said.request()
    needs_reason = (
        not relief.is_approved(tx.profile, request) if done else relief.is_early(tx, request)
    )
    is_bare = not (said.reason or said.values(Tag.UNIT, Tag.TIME))
    if not (said.has("form") or (is_bare and needs_reason)):
        return None
    relief.require_relieving(tx, request)
    return assignment.relief_form(request, done)


def _relief(tx: Tx, words: Words) -> Message:
    said = RELIEF.read(tx, with_an_hour(tx, words))
    on = said.time("future")
    return answer(relief.ask_relief(tx, said.request(), said.names(), said.reason, on))


def _relieved(tx: Tx, words: Words) -> Message:
    said = RELIEVED.read(tx, words)
    at = said.time("past")
    return answer(relief.record_relief(tx, said.request(), said.names(), said.reason, at))


def _relief_submitted(done: bool, tx: Tx, form: Submission) -> Message:
    if not form.many("units"):
        raise Refusal("Check at least one crew.", "units")
    request, units, reason = form.request(tx), form.many("units"), form.one("reason")
    if not done:
        typed = with_an_hour(tx, Words(form.one("time"))).text()
        on = typed_time(tx, typed, "future") if typed else None
        return answer(relief.ask_relief(tx, request, units, reason, on))
    at = typed_time(tx, form.one("time"), "past") if form.one("time") else None
    return answer(relief.record_relief(tx, request, units, reason, at))


def _checklist(name: str, tx: Tx, words: Words) -> Modal:
    verb = "demob" if name == "demobilisation" else name
    request = Takes(verb, Step.CHECKLIST, only_looks=True).read(tx, words).request()
    return assignment.checklist_form(request, name, checklists.open_checklist(tx, request, name))


def _ticked(name: str, tx: Tx, form: Submission) -> Message:
    request = form.request(tx)
    said = checklists.tick(tx, request, name, form.many("items"))
    if checklists.LOSSES.keys() & form.values.keys():
        checklists.record_losses(tx, request, {what: form.one(what) for what in checklists.LOSSES})
    return answer(said)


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
        step_command(
            "enroute", State.ENROUTE, "On the road. A time says when it really happened",
            "en-route", "en route",
        ),
        step_command("arrived", State.ARRIVED, "Checked in at the incident", "arrive", "on scene"),
        Command(
            "checkin", "checkin 1201A all well, Division C", "The daily report; alone, the form",
            LEADERS, run=_checkin, show=_checkin_form, aliases=("check-in", "check in"),
            step=Step.CHECK_IN,
        ),
        Command(
            "eta", "eta 1201A 1530", "When it expects to arrive, or to be home", LEADERS,
            run=_estimate, step=Step.ESTIMATE,
        ),
        Command(
            "note", "note 1201A staging has moved", "Adds a line to the log and the thread",
            LEADERS, run=_note,
        ),
        Command(
            "relief", "relief 1201A",
            "Asks for crew relief. Name units for only some, and a day to plan it: "
            "relief 1201A E21 Friday 0800",
            LEADERS,
            run=_relief, show=partial(_relief_form, False), step=Step.RELIEVE,
        ),
        Command(
            "relieved", "relieved 1201A",
            "Records that crews have changed. For one unit, at a time: relieved 1201A E21 0900",
            LEADERS,
            run=_relieved, show=partial(_relief_form, True), step=Step.RELIEVE,
        ),
        step_command("release", State.RELEASED, "Released. Name a unit for only it", "released"),
        Command(
            "demob", "demob 1201A", "Opens the demobilization checklist", LEADERS,
            show=partial(_checklist, "demobilisation"),
            applies=lambda profile: "demobilisation" in profile.checklists,
            aliases=("demobilisation", "demobilization"),
        ),
        step_command("home", State.HOME, "Back in quarters. Name a unit for only it"),
    ],
    FORMS,
)  # fmt: skip
