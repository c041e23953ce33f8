"""Doubts about which trip a "home" ends. Whatever is home is free to be sent again."""

from collections.abc import Iterable

from handlers.parsing.asking import unclear
from handlers.parsing.breakdowns import going_out, warning_of
from handlers.parsing.said import WHOLE, Said, quoted
from handlers.parsing.tags import NAMES, Tag
from handlers.whole_team import for_all, for_the_writer
from operations.assignment.singly import seats_to_report
from operations.base.access import actor, is_coordinator, may_report_for, speaks_for
from operations.base.guards import authorize
from operations.base.lookup import find_seat, find_unit, is_unique
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts, other_trip, still_driving
from rules.days import DAY
from rules.lifecycle import SeatState, State, Step
from rules.wording import listed
from storage.tables import Request, Seat, Unit
from views.coverage import back_button, service_buttons


def require_a_trip(tx: Tx, said: Said) -> None:
    """ "E29 is back" may be from another station, or from the shop."""
    names = said.values(Tag.UNIT)
    if len(names) != 1 or said.one(Tag.TEAM) or not is_unique(tx, names[0]):
        return
    unit, where = find_unit(tx, names[0]), Whereabouts(tx)
    buttons = [back_button(unit)] if unit.cover else []
    buttons += service_buttons(unit)[-1:] if unit.out_of_service else []
    if not where.status(unit).is_away and (buttons or not _may_be_of_a_team(said, unit)):
        choices = {button.label: button.command for button in buttons}
        raise unclear(f"{unit.label} is {where.words(unit)}.", choices)


def _may_be_of_a_team(said: Said, unit: Unit) -> bool:
    """A time may correct that of a team that is finished."""
    seats = (seat for request in said.tx.active_requests() for seat in request.seats)
    return bool(said.one(Tag.TIME) or said.named_request()) or any(s.unit is unit for s in seats)


def require_whose(tx: Tx, said: Said) -> None:
    """A chief who is on no team can report only the agency's own units."""
    seats = Whereabouts(tx).seats
    if said.values(*NAMES) or is_coordinator(tx) or actor(tx) in seats or said.named_request():
        return
    has_units_out = any(seat.unit and speaks_for(tx, seat.agency) for seat in seats.values())
    if has_units_out or _own_teams_due_home(tx, said):
        raise unclear("Name the units that are home.", ways_home(tx, said))


def _own_due_home(tx: Tx, said: Said, requests: Iterable[Request]) -> dict[str, str]:
    """A button for each team from which the actor's agency has units returning."""
    choices = {}
    for request in requests:
        if own := [s for s in request.returning if s.unit and speaks_for(tx, s.agency)]:
            label = f"Home: {listed(seat.name for seat in own)}"
            choices[label] = f"{said.without(Tag.KEY).typed(request.code)} {quoted(own)}"
    return choices


def _own_teams_due_home(tx: Tx, said: Said) -> dict[str, str]:
    """For their leader, who may already be home."""
    choices: dict[str, str] = {}
    for request in tx.active_requests():
        if request.state == State.RELEASED and request.holder("leader") is actor(tx):
            choices |= for_all(request, said, Step.RETURN)
            if said.one(Tag.TIME):  # which may correct their own
                choices |= for_the_writer(request, said, Step.RETURN)
    return choices


def ways_home(tx: Tx, said: Said | None = None) -> dict[str, str]:
    """For words that may mean "home": whoever is due there that the actor may report."""
    said = said or Said(tx, "home")
    seat = Whereabouts(tx).seats.get(actor(tx))
    if seat and seat.request and seat.state == SeatState.RETURNING:
        own = for_the_writer(seat.request, said, Step.RETURN)
    else:
        own = _own_due_home(tx, said, tx.active_requests())
    return own | _own_teams_due_home(tx, said)


def require_all_are_home(tx: Tx, request: Request, said: Said) -> None:
    """For a "home" that names nobody, from a team that still has orders."""
    others = _own_due_home(tx, said, (r for r in tx.active_requests() if r is not request))
    some_stayed = _some_may_have_stayed(request, said)
    if not (some_stayed or _may_be_of_another_trip(tx, request, said, bool(others))):
        return
    authorize(tx, request, Step.RETURN)
    at_work = sorted(seat.name for seat in request.ordered if seat.unit)
    raise unclear(
        f"No release is recorded for {listed(at_work) if some_stayed else request.name}. "
        "Who is home?",
        _only_the_released(request, said) | others | for_all(request, said, Step.RETURN),
    )


def _some_may_have_stayed(request: Request, said: Said) -> bool:
    """A "we're home" may leave out the engines that stayed, or be about one that went early."""
    at_work = [seat for seat in request.ordered if seat.unit]
    if said.has(WHOLE) or not at_work:
        return False
    released = [seat for seat in request.returning if seat.unit]
    some_left = any(seat.released_at or seat.home_at for seat in request.seats)
    return len(at_work) <= len(released) or (some_left and not said.names_the_team)


def _may_be_of_another_trip(tx: Tx, request: Request, said: Said, has_others_due: bool) -> bool:
    if said.names_the_team or request.state != State.ARRIVED:
        return False
    has_new_orders = any(s.person is actor(tx) and s.awaited_since for s in request.ordered)
    return has_others_due or has_new_orders or any(_last_trip(tx, s) for s in request.ordered)


def _only_the_released(request: Request, said: Said) -> dict[str, str]:
    released = sorted((seat for seat in request.returning if seat.unit), key=lambda s: s.label)
    if not released:
        return {}
    label = f"Home: only {listed(seat.name for seat in released)}"
    return {label: f"{said.typed(request.code)} {quoted(released)}"}


def require_the_present_trip(tx: Tx, request: Request, said: Said) -> None:
    """It may mean that a unit has yet to leave, or be late word of its last trip."""
    for post in said.values(Tag.POST):
        _require_one_in_the_post(tx, request, said, post)
    seats = seats_to_report(tx, request, said.values(*NAMES), State.HOME)
    broken = going_out(said, request)  # and so not free to be sent
    at_work = [s for s in seats if s.state == SeatState.ORDERED and s.name not in broken]
    for seat in at_work:
        _require_not_sent_back(tx, request, seat)
    if said.names_the_team:
        return
    outbound = still_driving(tx.profile, request, tx.now)
    again = [seat for seat in at_work if _last_trip(tx, seat)]
    if doubtful := [seat.name for seat in at_work if seat in outbound or seat in again]:
        label = f"Home, and off {request.name}: {listed(seat.name for seat in seats)}"
        names = listed(seat.name for seat in again)
        known = f"Already recorded home, and sent again: {names}. " if again else ""
        raise unclear(
            f"{known}No release is recorded for {listed(doubtful)}. "
            f"{request.name} has orders for {request.where}.",
            {label + warning_of(said, request): said.typed(request.code)},
        )


def _require_not_sent_back(tx: Tx, request: Request, seat: Seat) -> None:
    """With two trips on one team, not even its number or an old button tells them apart."""
    returns = [each.home_at for each in request.seats if each.who is seat.who and each.home_at]
    if returns and max(returns) > tx.now - DAY:
        raise unclear(
            f"{seat.label} was home at {tx.clock(max(returns))}, and has been sent back to "
            f"{request.name}. Its leader or a coordinator must release it before it is home again. "
            "Report any others separately.",
            {},
        )


def _require_one_in_the_post(tx: Tx, request: Request, said: Said, post: str) -> None:
    """After a swap, "leader" may be the one who came off."""
    lately = (s for s in request.seats if s.held or (s.home_at and s.home_at > tx.now - DAY))
    holders = {seat.person: seat for seat in lately if seat.post == post}
    if not any(seat.left_early for seat in holders.values()):
        return
    present = find_seat(tx, request, post, request.seats)
    holders.setdefault(present.person, present)
    if len(holders) == 1:
        return
    choices = {}
    for seat in sorted(holders.values(), key=lambda each: not each.left_early):
        if may_report_for(tx, request) or seat.person is actor(tx) or speaks_for(tx, seat.agency):
            named = said.naming(seat, instead_of=post)
            label = f"Home: {listed(named.values(*NAMES))}{warning_of(named, request)}"
            choices[label] = named.typed(request.code)
    if choices:
        names = listed((seat.name for seat in holders.values()), "or")
        raise unclear(f"Which {post} is home? It may be {names}.", choices)


def _last_trip(tx: Tx, seat: Seat) -> Seat | None:
    return other_trip(tx, seat, tx.now - DAY, tx.now)
