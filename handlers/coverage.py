"""Who is left at home; moving units up; and taking them out of service."""

from handlers.kit import ANYONE, Command, Handlers
from handlers.parsing.asking import unclear
from handlers.parsing.doubts import Reason
from handlers.parsing.reader import MANY, Takes
from handlers.parsing.said import Said
from handlers.parsing.tags import Tag
from handlers.parsing.words import Words
from handlers.suggestions import suggestions
from operations.assignment.breakdowns import may_take_out, report_out_of_service
from operations.base.access import actor, may_act_for, speaks_for
from operations.base.examples import example
from operations.base.lookup import find_unit
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.coverage import advice, moving, service
from operations.coverage.stations import Address, Coverage, find_station, own_station
from operations.overview.coverage import at_home, whereabouts_of
from operations.paperwork.access import send_files
from operations.staffing.offers import Offers
from rules.coverage.stations import require_coordinates
from rules.events import Notice
from rules.refusal import Refusal
from storage.tables import Unit
from views import coverage as views
from views.blocks import Button, Message, actions, answer

COVERAGE = Takes("coverage", team=False, agencies=1, flags=("map",), only_looks=True)
OUT = Takes("oos", units=MANY, reason=Reason(("unfit",), ("recovery",)))
BACK = Takes("inservice", units=MANY)
MOVE_UP = Takes(
    "moveup", team=False, units=2, station=True, flags=("back", "decline", "suggested"),
    reason=Reason(("stretched",)),
    reason_if=lambda said: said.has("decline") or said.one(Tag.STATION),
)  # fmt: skip
THEIR_CHIEFS = "The unit's chiefs, and coordinators for them"


def _coverage(tx: Tx, words: Words) -> Message | None:
    said = COVERAGE.read(tx, words)
    if said.has("map"):
        return None
    if agency := said.agency:
        return views.one_agency(tx, Coverage(tx).agency(agency), whereabouts_of(tx, agency))
    return views.overview(tx, at_home(tx))


def _map(tx: Tx, words: Words) -> Message:
    require_coordinates(Coverage(tx).stations())
    send_files(tx, Notice.COVERAGE_MAP, tx.centre, {})
    return answer("The map is on its way to your direct messages.")


def _units(tx: Tx, said: Said) -> list[Unit]:
    if not said.names():
        asked = [unit for unit in service.unconfirmed(tx) if speaks_for(tx, unit.agency)]
        if asked and said.verb != MOVE_UP.verb:
            buttons = (button for unit in asked for button in views.service_buttons(unit))
            raise unclear("Say which unit.", {each.label: each.command for each in buttons})
        raise Refusal(f"Say which unit: /strike {said.verb} {example(tx, 'E21')}")
    return [find_unit(tx, name) for name in said.names()]


def _out_of_service(tx: Tx, words: Words) -> Message:
    said = OUT.read(tx, words)
    units = _units(tx, said)
    for unit in units:
        _offer_its_leader_a_way(tx, unit, said.reason)
    text = " ".join(report_out_of_service(tx, unit, said.reason) for unit in units)
    own = (unit for unit in units if may_act_for(tx, unit.agency))
    return answer(text, actions(*(b for unit in own for b in views.service_buttons(unit))))


def _offer_its_leader_a_way(tx: Tx, unit: Unit, reason: str) -> None:
    """They may not take another agency's unit out, but their report must not be lost."""
    seat = Whereabouts(tx).seats.get(unit)
    leads_it = seat and seat.request and seat.request.holder("leader") is actor(tx)
    if leads_it and not may_take_out(tx, unit):
        raise unclear(
            f"Only its own chief or the desk can take {unit.label} out of service.",
            suggestions(tx, f"{unit.name} out of service {reason}".strip()),
        )


def _in_service(tx: Tx, words: Words) -> Message:
    units, offers = _units(tx, BACK.read(tx, words)), Offers(tx)
    text = " ".join(service.put_back(tx, unit) for unit in units)
    offer = [
        Button(f"Offer {unit.name} for teams", f'available {unit.agency} also "{unit.code}"')
        for unit in units
        if not offers.lists_unit(unit)
    ]
    return answer(text, actions(*offer))


def _move_up(tx: Tx, words: Words) -> Message:
    said = MOVE_UP.read(tx, words)
    unit, *others = _units(tx, said)
    to = _destination(tx, said, others)
    if [bool(to), said.has("back"), said.has("decline")].count(True) != 1:
        if to == own_station(unit) and said.has("back"):
            return answer(moving.move_back(tx, unit))
        raise Refusal(
            f"Say one or the other: /strike moveup {unit.name} to a station's number, "
            f"or /strike moveup {unit.name} back"
        )
    if to is None:
        settle = moving.move_back if said.has("back") else advice.decline
        return answer(settle(tx, unit, said.reason))
    if said.has("suggested"):
        text = advice.accept(tx, unit, to)
    else:
        text = moving.move_up(tx, unit, to, said.reason)
    return answer(text, actions(views.back_button(unit) if unit.cover else None))


def _destination(tx: Tx, said: Said, others: list[Unit]) -> Address | None:
    """A second unit stands for its station."""
    named = {own_station(unit) for unit in others}
    named |= {find_station(tx, typed) for typed in said.values(Tag.STATION)}
    if len(named) > 1:
        raise Refusal("Move one unit to one station at a time. Nothing was changed.")
    return next(iter(named), None)


HANDLERS = Handlers(
    [
        Command(
            "coverage",
            "coverage",
            "Who is left at home, and what could still be sent. Add an agency, or map",
            ANYONE,
            run=_map,
            show=_coverage,
        ),
        Command(
            "oos",
            "oos E21 pump failed",
            "Out of service for teams, alarms and cover",
            THEIR_CHIEFS,
            run=_out_of_service,
        ),
        Command("inservice", "inservice E21", "Back in service", THEIR_CHIEFS, run=_in_service),
        Command(
            "moveup",
            "moveup E26 to 21",
            "Covers another station, and leaves its own. To end it: moveup E26 back",
            THEIR_CHIEFS,
            run=_move_up,
        ),
    ]
)
