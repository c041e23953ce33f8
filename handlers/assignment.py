"""What a leader reports and asks for while the team is out."""

from dataclasses import replace
from functools import partial

from handlers.homecoming import (
    require_a_trip,
    require_all_are_home,
    require_the_present_trip,
    require_whose,
)
from handlers.kit import LEADERS, Command, Form, Handlers, Submission
from handlers.parsing.asking import unclear
from handlers.parsing.breakdowns import keeping_the_breakdown, said_to_be_broken, ways_out
from handlers.parsing.doubts import Reason, only_hedges
from handlers.parsing.reader import MANY, Takes
from handlers.parsing.said import ETA, MOST_CHOICES, WHOLE, Said
from handlers.parsing.tags import NAMES, Tag, Tagger
from handlers.parsing.two_teams import require_one_team
from handlers.parsing.typed import from_now
from handlers.parsing.words import Words, typed_time
from handlers.relief import with_an_hour
from handlers.whole_team import minding_the_writer, require_it_is_for_all
from operations.assignment import checkin, checklists, progress, relief, word
from operations.assignment.breakdowns import may_take_out, pass_on, report_breakdowns
from operations.assignment.singly import advance_seats
from operations.base.access import may_act_for
from operations.base.guards import authorize
from operations.base.lookup import find_unit, is_unique
from operations.base.tx import Tx
from operations.teams.acknowledging import own_acknowledgment
from operations.teams.latest_orders import (
    mark_of,
    mark_of_the_move,
    may_be_released_from,
    missed_on_the_road,
    unacknowledged_by_the_actor,
)
from rules.injuries import speaks_of_an_injury
from rules.lifecycle import ON_THE_WAY, State, Step
from rules.refusal import Refusal, Unsure
from rules.wording import listed
from storage.tables import Request
from views import assignment, urgent
from views.blocks import Button, Message, actions, answer
from views.coverage import service_buttons
from views.forms import Modal

ARRIVAL = {"arrived": True, "turned back": False}
_ENDING = Takes(
    "home", Step.RETURN, units=MANY, people=True, posts=True, time=True, past=True,
    flags=(*ARRIVAL, WHOLE), whole_or_part=True, breakdowns=True,
)  # fmt: skip
TRIP = {
    State.ENROUTE: Takes(
        "enroute", Step.LEAVE, time=True, past=True, flags=("earlier",), heads=(ETA,)
    ),
    State.ARRIVED: Takes(
        "arrived", Step.ARRIVE, time=True, past=True, mark=True, flags=("earlier",)
    ),
    State.RELEASED: replace(
        _ENDING, verb="release", step=Step.RELEASE, heads=(ETA,),
        reason=Reason(("unwanted", "unfit"), ("home",)), reason_if=lambda said: said.names(),
        mark=True, takes_off=True,
    ),
    State.HOME: _ENDING,
}  # fmt: skip
RELIEF = Takes(
    "relief", Step.RELIEVE, units=MANY, time=True, flags=("form",),
    reason=Reason(("unfit",), ("progress",)),
)  # fmt: skip
RELIEVED = replace(RELIEF, verb="relieved", past=True, reason=Reason(("unfit",), ("on_the_line",)))
ESTIMATE = Takes(ETA, Step.ESTIMATE, time=True, flags=("home",))


def _step(to: State, tx: Tx, words: Words) -> Message:
    takes = TRIP[to]
    with minding_the_writer(tx, words, takes.verb, takes.step):
        said = takes.read(tx, words)
    if to == State.HOME:
        require_a_trip(tx, said)
        require_whose(tx, said)
    if to in (State.RELEASED, State.HOME):
        require_one_team(said)
    request = said.request(partial(_back_from, tx, said.values(Tag.UNIT)))
    at, eta = said.time("past"), said.time("future", ETA)
    arrived = next((ARRIVAL[key] for key in ARRIVAL if said.has(key)), None)
    if names := said.values(*NAMES):
        if eta or arrived is not None:
            raise _only_for_the_team(said, request)
        if to == State.HOME:
            require_the_present_trip(tx, request, said)
        text = advance_seats(tx, request, names, to, at, said.reason)
        return _with_breakdowns(tx, request, said, text)
    require_it_is_for_all(tx, request, said, words)
    if to == State.HOME:
        require_all_are_home(tx, request, said)
    if said.has("earlier") and at:
        return answer(progress.advance_earlier(tx, request, to, at))
    if to == State.ARRIVED:
        _require_the_present_place(tx, request, said)
    if to == State.RELEASED and arrived is None:
        _require_the_present_incident(tx, request, said)
    done = []
    if at or not eta or request.state != to:
        with keeping_the_breakdown(said, request):
            done.append(progress.advance(tx, request, to, at, arrived))
    done += report_breakdowns(tx, request, request.lineup, said.reason, whole=True)
    if eta:
        done.append(word.estimate(tx, request, eta))
    return assignment.next_steps(tx, request, " ".join(done))


def _with_breakdowns(tx: Tx, request: Request, said: Said, done: str) -> Message:
    """The reason may say that another unit has broken down, which the step does not record."""
    reported = [find_unit(tx, name) for name in said.values(Tag.UNIT) if is_unique(tx, name)]
    others = [unit for unit in said_to_be_broken(tx, said.reason) if unit not in reported]
    if not others:
        return answer(done, actions(*_second_opinions(tx, said)))
    own = [unit for unit in others if may_take_out(tx, unit)]
    text = [done, *(pass_on(tx, request, unit, said.reason) for unit in others if unit not in own)]
    if own:
        names, codes = listed(unit.name for unit in own), " ".join(unit.code for unit in own)
        text.append(f"Still shown in service: {names}. To change that: /strike oos {codes}")
    buttons = (Button(*each) for each in ways_out(tx, said.reason).items())
    return answer(" ".join(text), actions(*buttons))


def _second_opinions(tx: Tx, said: Said) -> list[Button]:
    """No list of words tells every breakdown from every other reason, so one tap corrects it."""
    names = said.values(Tag.UNIT)[:MOST_CHOICES] if said.reason else []
    buttons = []
    for unit in (find_unit(tx, name) for name in names if is_unique(tx, name)):
        if may_act_for(tx, unit.agency) or (may_take_out(tx, unit) and not unit.out_of_service):
            buttons += service_buttons(unit)
    return buttons


def _back_from(tx: Tx, names: list[str]) -> list[Request]:
    """The teams still away that these units have come home from."""
    units = [find_unit(tx, name) for name in names if is_unique(tx, name)]
    requests = tx.active_requests() if units else []
    return [r for r in requests if any(s.unit in units and s.home_at for s in r.seats)]


def _only_for_the_team(said: Said, request: Request) -> Unsure:
    what, without = ("An ETA", ", with no ETA") if said.has(ETA) else ("Whether it arrived", "")
    kept = [(key, token) for key, token in said.without(Tag.KEY).tokens if key != ETA]
    label = f"{said.verb.capitalize()} {listed(said.values(*NAMES))}{without}"
    return unclear(
        f"{what} is kept only for a whole team.",
        {label: replace(said, tokens=kept).typed(request.code)},
    )


def _require_the_present_place(tx: Tx, request: Request, said: Said) -> None:
    """A leader who has missed a move on the road would be arriving at the old place."""
    if not (seat := missed_on_the_road(tx, request, said.mark)):
        return
    changed = f"Nothing was recorded, because your orders have changed: {request.where}."
    if tx.heard.by_phone:
        raise Refusal(f"{changed} Reply COPY, and ARRIVED once you are there.")
    again = f"{said.without(Tag.MARK).typed(request.code)} {mark_of([seat])}"
    raise Unsure(
        f"{changed} Press the button that is true.",
        {"Arrived there": again, "Not there yet": own_acknowledgment(request, seat)},
    )


def _require_the_present_incident(tx: Tx, request: Request, said: Said) -> None:
    """The incident that a team is leaving releases it too, and that does not send it home."""
    authorize(tx, request, Step.RELEASE)
    left = may_be_released_from(tx, request, said.mark)
    if left is None or said.one(Tag.INCIDENT):
        return
    unheard, new = unacknowledged_by_the_actor(tx, request), request.incident
    moved = f"Nothing was recorded, because {request.name} is reassigned to {request.where}."
    if tx.heard.by_phone:
        going_on = "reply COPY" if unheard else "go on"
        raise Refusal(
            f"{moved} If only {left} released you, {going_on}. "
            f"To go home, reply RELEASED FROM {new.upper()}."
        )
    go_on = f"note {request.code} Released from {left}, and going on to {new}."
    if unheard:
        go_on = own_acknowledgment(request, unheard)
    go_home = f"{said.without(Tag.MARK).typed(request.code)} {mark_of_the_move(request)}"
    raise Unsure(
        f"{moved} Press the button that is true.",
        {f"Going on to {new}": go_on, f"Released from {new} too": go_home},
    )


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
        _step_command("release", State.RELEASED, "Released. Name a unit for only it", "released"),
        Command(
            "demob", "demob 1201A", "Opens the demobilization checklist", LEADERS,
            show=partial(_checklist, "demobilisation"),
            applies=lambda profile: "demobilisation" in profile.checklists,
            aliases=("demobilisation", "demobilization"),
        ),
        _step_command("home", State.HOME, "Back in quarters. Name a unit for only it"),
    ],
    FORMS,
)  # fmt: skip
