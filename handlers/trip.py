"""The four steps of a trip, from en route to home, for a whole team or for those named."""

from dataclasses import replace
from datetime import datetime
from functools import partial

from handlers.homecoming import (
    require_a_trip,
    require_all_are_home,
    require_the_present_trip,
    require_whose,
)
from handlers.kit import LEADERS, Command
from handlers.parsing.asking import unclear
from handlers.parsing.breakdowns import keeping_the_breakdown, said_to_be_broken, ways_out
from handlers.parsing.doubts import Reason
from handlers.parsing.reader import MANY, Takes
from handlers.parsing.said import ETA, MOST_CHOICES, WHOLE, Said
from handlers.parsing.some_units import ENDINGS
from handlers.parsing.tags import NAMES, Tag
from handlers.parsing.two_teams import require_one_team
from handlers.parsing.words import Words
from handlers.whole_team import minding_the_writer, require_it_is_for_all
from operations.assignment import progress, word
from operations.assignment.breakdowns import may_take_out, pass_on, report_breakdowns
from operations.assignment.singly import advance_seats
from operations.base.access import may_act_for
from operations.base.guards import authorize
from operations.base.tx import Tx
from operations.teams.acknowledging import own_acknowledgment
from operations.teams.latest_orders import (
    mark_of,
    mark_of_the_move,
    may_be_released_from,
    missed_on_the_road,
    unacknowledged_by_the_actor,
)
from rules.lifecycle import State, Step
from rules.refusal import Refusal, Unsure
from rules.wording import listed
from storage.tables import Request, Unit
from views import assignment
from views.blocks import Button, Message, actions, answer
from views.coverage import service_buttons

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


def step_command(name: str, to: State, does: str, *aliases: str) -> Command:
    example, step = f"{name} 1201A 1430", progress.STEP_TO[to]
    return Command(name, example, does, LEADERS, partial(_step, to), aliases=aliases, step=step)


def _step(to: State, tx: Tx, words: Words) -> Message:
    takes = TRIP[to]
    with minding_the_writer(tx, words, takes.verb, takes.step):
        said = takes.read(tx, words)
    request = _team_meant(tx, said, to)
    at, eta = said.time("past"), said.time("future", ETA)
    if said.values(*NAMES):
        if eta or _arrival(said) is not None:
            raise _only_for_the_team(said, request)
        return _for_those_named(tx, request, said, to, at)
    require_it_is_for_all(tx, request, said, words)
    if to == State.HOME:
        require_all_are_home(tx, request, said)
    if said.has("earlier") and at:
        return answer(progress.advance_earlier(tx, request, to, at))
    _require_the_present_orders(tx, request, said, to)
    return _for_the_team(tx, request, said, to, at, eta)


def _team_meant(tx: Tx, said: Said, to: State) -> Request:
    if to == State.HOME:
        require_a_trip(tx, said)
        require_whose(tx, said)
    if said.step in ENDINGS:
        require_one_team(said)
    return said.request(partial(_back_from, tx, said.units))


def _arrival(said: Said) -> bool | None:
    """Whether it reached the incident, if the words say."""
    return next((ARRIVAL[key] for key in ARRIVAL if said.has(key)), None)


def _for_those_named(
    tx: Tx, request: Request, said: Said, to: State, at: datetime | None
) -> Message:
    if to == State.HOME:
        require_the_present_trip(tx, request, said)
    done = advance_seats(tx, request, said.values(*NAMES), to, at, said.reason)
    return _with_breakdowns(tx, request, said, done)


def _for_the_team(
    tx: Tx, request: Request, said: Said, to: State, at: datetime | None, eta: datetime | None
) -> Message:
    done = []
    if at or not eta or request.state != to:
        with keeping_the_breakdown(said, request):
            done.append(progress.advance(tx, request, to, at, _arrival(said)))
    done += report_breakdowns(tx, request, request.lineup, said.reason, whole=True)
    if eta:
        done.append(word.estimate(tx, request, eta))
    return assignment.next_steps(tx, request, " ".join(done))


def _with_breakdowns(tx: Tx, request: Request, said: Said, done: str) -> Message:
    """The reason may say that another unit has broken down, which the step does not record."""
    others = [unit for unit in said_to_be_broken(tx, said.reason) if unit not in said.units]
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
    buttons = []
    for unit in said.units[:MOST_CHOICES] if said.reason else ():
        if may_act_for(tx, unit.agency) or (may_take_out(tx, unit) and not unit.out_of_service):
            buttons += service_buttons(unit)
    return buttons


def _back_from(tx: Tx, units: list[Unit]) -> list[Request]:
    """The teams still away that these units have come home from."""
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


def _require_the_present_orders(tx: Tx, request: Request, said: Said, to: State) -> None:
    if to == State.ARRIVED:
        _require_the_present_place(tx, request, said)
    if to == State.RELEASED and _arrival(said) is None:
        _require_the_present_incident(tx, request, said)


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
