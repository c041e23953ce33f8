"""Requesting a team, correcting the request, and asking to move the team."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from handlers.feeds import picker
from handlers.kit import COORDINATORS, LEADERS, Command, Handlers, Submission
from handlers.parsing.doubts import Reason
from handlers.parsing.order import FORM, NAME_ENDS, order_words, read_order
from handlers.parsing.overhead import overhead_at
from handlers.parsing.reader import Takes
from handlers.parsing.tags import Tagger, longest
from handlers.parsing.verbs import meant_to_type
from handlers.parsing.wanted import is_led, is_wanted, read_specifics, read_wanted, settle_formation
from handlers.parsing.words import Words, report_time
from operations.assignment import reassign
from operations.base.access import require
from operations.base.guards import permit
from operations.base.tx import Tx
from operations.overview import feeds
from operations.staffing import zone
from operations.teams import request
from operations.teams.correction import correct
from operations.teams.request import Order
from rules.geography import WhichPlace, suggest_places
from rules.lifecycle import State, Step
from rules.profile.centre import DETAILS
from rules.refusal import Refusal, Unsure
from rules.wording import counted
from storage.tables import Request
from views import request as forms
from views.blocks import Button, Message, actions, answer, listing, section
from views.card import card, headline
from views.forms import Choice, Modal


def _wants_the_form(words: Words) -> bool:
    is_a_name = len(words.rest) > 1 and words.rest[1].casefold() in NAME_ENDS
    return not is_a_name and bool(words.take(FORM))


def _request_form(tx: Tx, words: Words) -> Modal | None:
    wants_form, first = _wants_the_form(words), words.rest[0] if words else ""
    order = read_order(tx, words)
    if not order.need and (near := meant_to_type(first, tx.profile.needs)):
        raise Refusal(f'"{first}" is not a need.{near} Nothing was requested.')
    if order.need and order.incident and order.place and not wants_form:
        return None
    require(tx, "request a team")
    return forms.request_form(tx, order, picker(tx))


def _request_typed(tx: Tx, words: Words) -> Message:
    order = read_order(tx, words)
    with _choosing_the_place(tx, order, "request"):
        return _open(tx, order)


@contextmanager
def _choosing_the_place(
    tx: Tx, order: Order, command: str, needs_name: bool = True
) -> Iterator[None]:
    """Each place that could be meant becomes the whole command, one tap away."""
    try:
        yield
    except WhichPlace as doubt:
        choices = {
            label: f"{command} {order_words(tx, replace(order, place=place), needs_name)}"
            for label, place in doubt.choices.items()
        }
        raise Unsure(str(doubt), choices, "place") from None


def _open(tx: Tx, order: Order) -> Message:
    opened = request.open_requests(tx, order)
    if len(opened.requests) == 1:
        return card(tx, opened.requests[0], opened.notes)
    if not opened.requests:
        return answer(opened.notes[-1])
    held = counted(len(opened.requests), opened.requests[0].position or "team")
    return Message(
        f"{held} are held for {order.incident}. Each has its own card.",
        section(*(headline(tx, each) for each in opened.requests)),
        listing("Note", opened.notes),
        actions(*(Button(each.name, f"status {each.code}") for each in opened.requests)),
    )


def _filled_in(tx: Tx, form: Submission) -> Order:
    order = Order(form.one("need"), form.one("incident"), form.one("place"), form.one("county"))
    order.formation, order.method = form.one("formation"), form.one("method")
    order.county_reason = form.one("county_reason")
    order.details = {name: form.one(name) for name in DETAILS if name in form.values}
    if "fire" in form.values:
        feeds.fill_in(tx, order, form.one("fire"))
    teams = form.one("teams")
    order.teams = int(teams) if teams.isdecimal() else 1
    if time := form.one("time"):
        order.report_at = report_time(tx, time)
    units = form.one("wanted")
    people = overhead_at(tx.profile, units.casefold().split())
    if people and people.size == len(units.split()):
        order.formation, order.teams = people.formation, people.people
    elif is_wanted(units):
        order.wanted = read_wanted(units)
        order.details |= read_specifics(units, order.wanted)
    else:
        order.units = Words(units).names(tx)
    settle_formation(tx.profile, order, bool(order.wanted) and is_led(units))
    return order


def _to_correct(tx: Tx, words: Words) -> Request:
    """The team may follow the detail's name, as in "the report time on R12 to 0800"."""
    tagger = Tagger(tx, words.rest[:6])
    pointed_at = (n + 1 for n, word in enumerate(tagger.bare[:-1]) if word in ("for", "on"))
    if words and not tagger.team(0) and (team := longest(*map(tagger.team, pointed_at))):
        words.bring_forward(team)
    target = words.request(tx)
    words.take("the")
    return target


def _details_form(tx: Tx, words: Words) -> Modal | None:
    target = _to_correct(tx, words)
    if words:
        return None
    permit(tx, target, Step.CORRECT)
    return forms.details_form(tx, target)


def _correct(tx: Tx, target: Request, order: Order) -> Message:
    correct(tx, target, order)
    return card(tx, target)


def _correct_typed(tx: Tx, words: Words) -> Message:
    target = _to_correct(tx, words)
    command = f"correct {target.code}"
    order = read_order(tx, words, False, command)
    with _choosing_the_place(tx, order, command, needs_name=False):
        return _correct(tx, target, order)


def _reassign_form(tx: Tx, words: Words) -> Modal | None:
    target, wants_form = words.request(tx), _wants_the_form(words)
    order = read_order(tx, words, command=f"reassign {target.code}")
    if order.incident and order.place and not wants_form:
        return None
    reassign.require_movable(tx, target)
    return forms.reassign_form(tx, target, order, picker(tx))


def _reassign_typed(tx: Tx, words: Words) -> Message:
    target = words.request(tx)
    command = f"reassign {target.code}"
    order = read_order(tx, words, command=command)
    with _choosing_the_place(tx, order, command):
        return _reassign(tx, target, order)


def _reassign(tx: Tx, target: Request, order: Order) -> Message:
    reassign.ask_to_move(tx, target, order)
    if target.move is None:
        return card(tx, target)
    meanwhile = "Stay put" if target.state == State.ARRIVED else "Keep to your present orders"
    meanwhile += " until you are told"
    if target.holder("leader") is not tx.actor:
        meanwhile = "It keeps to its present orders until that is agreed"
    return answer(f"Asked to move {target.name} to {order.incident}. {meanwhile}.")


def _zone(tx: Tx, words: Words) -> Message:
    if (switch := words.take("on", "off")) is None:
        raise Refusal("Say on or off: /strike zone on Valley Fire")
    said = Takes(f"zone {switch}", team=False, reason=Reason()).read(tx, words)
    return answer(zone.set_own_incident(tx, switch == "on", said.reason))


def _places(tx: Tx, subject: str, typed: str) -> list[Choice]:
    typed = typed.strip()
    found = [(place, place) for place in suggest_places(typed)]
    listed = any(place.casefold().startswith(typed.casefold()) for place, _ in found)
    return found if listed else [*found, (typed, f"As typed: {typed}")]


HANDLERS = Handlers(
    [
        Command(
            "request",
            "request planned Bridge Fire at Wrightwood order CA-ANF-003687 E-12",
            "Recommends and holds a team; alone, opens the form. After the place: county Kern, "
            "type 3, 2 teams, closest, rotation, report 0600, send 2 water tenders, units E21 E26, "
            "send 1 safety officer, "
            f"or any of {', '.join(DETAILS)} with its value",
            COORDINATORS,
            run=_request_typed,
            show=_request_form,
        ),
        Command(
            "correct",
            "correct R12 order CA-ANF-003687",
            "Corrects or adds details: name, at, county, report, or any detail of a request",
            COORDINATORS,
            run=_correct_typed,
            show=_details_form,
            step=Step.CORRECT,
            aliases=("edit", "set", "details"),
        ),
        Command(
            "reassign",
            "reassign 1201A Line Fire at Highland",
            "Asks to move to another incident",
            LEADERS,
            run=_reassign_typed,
            show=_reassign_form,
            step=Step.MOVE,
        ),
        Command(
            "zone",
            "zone on Valley Fire",
            "Says that the zone has a wildland incident of its own; off ends it",
            COORDINATORS,
            run=_zone,
            applies=lambda profile: bool(profile.limits.teams_during_own_incident),
        ),
    ],
    forms={
        "request": lambda tx, form: _open(tx, _filled_in(tx, form)),
        "correct": lambda tx, form: _correct(tx, form.request(tx), _filled_in(tx, form)),
        "reassign": lambda tx, form: _reassign(tx, form.request(tx), _filled_in(tx, form)),
    },
    menus={"place": _places},
)
