"""Changing who is on a team."""

from dataclasses import replace
from datetime import datetime

from handlers.kit import COORDINATORS, Command, Handlers, Submission
from handlers.parsing.asking import unclear
from handlers.parsing.breakdowns import taking_out, warning_of
from handlers.parsing.doubts import Reason
from handlers.parsing.reader import Takes
from handlers.parsing.said import Said
from handlers.parsing.tags import Tag
from handlers.parsing.words import Words
from operations.base.access import require
from operations.base.guards import permit
from operations.base.lookup import find_request, find_seat, find_unit, is_person, is_unique, is_unit
from operations.base.timing import time_to_type
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.teams import swap
from operations.teams.better_type import allow_better
from operations.teams.choosing import NoRoom, candidates
from operations.teams.next_up import use_rotation
from rules.coverage.breakdowns import broken_among, is_a_breakdown
from rules.lifecycle import Step
from rules.profile.teams import POSTS
from rules.refusal import Refusal
from rules.wording import because
from storage.tables import Request, Unit
from views.blocks import Message, actions, answer
from views.card import card, team
from views.coverage import service_buttons
from views.forms import Choice, Modal, matching
from views.request import swap_form

_SEAT = Takes(
    "drop", Step.SWAP, units=1, people=True, posts=True, time=True, past=True,
    reason=Reason(("unfit",)),
)  # fmt: skip
DROP = replace(_SEAT, reason=Reason(("unwanted", "unfit")), takes_off=True)
SWAP = replace(_SEAT, verb="swap", units=2, heads=("instead of",))
ADD = replace(_SEAT, verb="add", posts=False, heads=POSTS)
RECOMMEND = Takes("recommend", Step.RECOMMEND, flags=("rotation", "better"))


def _form(tx: Tx, said: Said, names_needed: int) -> Modal | None:
    request, names = said.request(), said.off_then_on
    if len(names) == names_needed:
        return None
    permit(tx, request, Step.SWAP)
    if not names:
        return swap_form(request, reason=said.reason)
    seat = find_seat(tx, request, names[0], request.working)
    return swap_form(request, seat.unit.code if seat.unit else seat.post, said.reason)


def _swap(tx: Tx, words: Words) -> Message:
    said = SWAP.read(tx, words)
    request, (off, on) = said.request(), said.off_then_on
    _require_still_on(tx, request, off, on, said.reason)
    if is_unit(tx, off) and not _is_on(tx, request, off):
        _offer_the_likely_swap(tx, request, off, on, said.reason)
    _require_it_can_run(tx, said, on)
    return _change(tx, request, off, on, None, said.reason, said.time("past"))


def _offer_the_likely_swap(tx: Tx, request: Request, off: str, on: str, reason: str) -> None:
    """For a unit to come off that is not on the team."""
    if _is_on(tx, request, on):
        why = f"{off} is not a unit on {request.name}, and {on} is."
        raise unclear(why, _swap_button(tx, request, on, off, reason))
    if is_unique(tx, off) and is_unique(tx, on):
        choices: dict[str, str] = {}
        for unit in (seat.typed for seat in request.working if seat.unit):
            choices |= _swap_button(tx, request, unit, on, reason)
        raise unclear(f"{find_unit(tx, off).label} is not a unit on {request.name}.", choices)


def _swap_button(tx: Tx, request: Request, off: str, on: str, reason: str) -> dict[str, str]:
    words = f'{request.code} "{off}" "{on}" {because(reason)}'
    warning = warning_of(SWAP.read(tx, Words(words)), request)
    coming_off, going_on = (name.rpartition("-")[2] for name in (off, on))
    return {f"Take {coming_off} off, put {going_on} on{warning}": f"swap {words}"}


def _require_it_can_run(tx: Tx, said: Said, on: str) -> None:
    """A breakdown that names no unit is of the one coming off, if there is one."""
    names = {name: find_unit(tx, name).name for name in said.off_then_on if is_unique(tx, name)}
    others = [seat.name for seat in said.request().seats if seat.unit]
    broken = broken_among(said.reason, names.values(), others, by_name=len(said.off_then_on) > 1)
    if names.get(on) in broken:
        anyway = {f"Put {on} on anyway": replace(said, reason="").typed()}
        raise unclear(
            f"That would put {on} on the team, and the reason may say that it cannot run.",
            taking_out(find_unit(tx, on), said.reason) | anyway,
        )


def _is_on(tx: Tx, request: Request, name: str) -> bool:
    return is_unique(tx, name) and any(s.unit is find_unit(tx, name) for s in request.working)


def _require_still_on(tx: Tx, request: Request, off: str, on: str | None, reason: str) -> None:
    """For a unit that has left, the likely next steps, and not a guess at another's name."""
    permit(tx, request, Step.SWAP)
    unit = find_unit(tx, off) if is_unique(tx, off) else None
    if unit is None or _is_on(tx, request, off):
        return
    earlier = [seat for seat in request.seats if seat.unit is unit]
    if earlier and on and _is_on(tx, request, on):
        raise _already_swapped(tx, request, unit, on, reason)
    if not any(seat.dispatched_at for seat in earlier):
        return
    choices = {f"Add {on}": f'add {request.code} "{on}"'} if on else {}
    if is_a_breakdown(reason):
        choices |= taking_out(unit, reason)
    where = Whereabouts(tx).words(unit)
    raise unclear(f"{unit.label} is already off {request.name}, and is {where}.", choices)


def _already_swapped(tx: Tx, request: Request, off: Unit, on: str, reason: str) -> Refusal:
    """Typed again, perhaps to add that the one that came off is broken."""
    if off.out_of_service:
        choices = {}
    elif is_a_breakdown(reason):
        choices = taking_out(off, reason)
    else:
        choices = _swap_button(tx, request, on, off.code, reason)
    return unclear(f"{off.label} is already off {request.name}, and {on} is on.", choices)


def _add(tx: Tx, words: Words) -> Message:
    said = ADD.read(tx, words)
    post, (on,) = said.one(Tag.KEY), said.off_then_on
    request, at = said.request(), said.time("past")
    _require_it_can_run(tx, said, on)
    try:
        return _change(tx, request, None, on, post, said.reason, at)
    except NoRoom as full:
        rest = f'"{on}"{time_to_type(tx, at)} {because(said.reason)}'.strip()
        seats = (seat for seat in request.working if seat.post == full.post)
        swaps = {
            f"Take {seat.label} off": f'swap {request.code} "{seat.typed}" {rest}' for seat in seats
        }
        raise unclear(f"{full.why} To swap, choose who comes off.", swaps) from None


def _drop(tx: Tx, words: Words) -> Message:
    said = DROP.read(tx, words)
    request, off = said.request(), said.off_then_on[0]
    _require_still_on(tx, request, off, None, said.reason)
    return _change(tx, request, off, None, None, said.reason, said.time("past"))


def _submitted(tx: Tx, form: Submission) -> Message:
    if not (form.one("off") or form.one("on")):
        raise Refusal("Choose what to take off, what to put on, or both.", "on")
    off, on = form.one("off") or None, form.one("on") or None
    return _change(tx, form.request(tx), off, on, None, form.one("reason"))


def _change(
    tx: Tx,
    request: Request,
    off: str | None,
    on: str | None,
    post: str | None,
    reason: str,
    at: datetime | None = None,
) -> Message:
    permit(tx, request, Step.SWAP)
    if post is None and on and not off and is_person(tx, on):
        post = swap.vacant_post(tx, request)
    unit = find_seat(tx, request, off, request.working).unit if off and request.working else None
    said = swap.swap(tx, request, off, on, post or "unit", reason, at)
    buttons = service_buttons(unit) if unit and reason else []
    return answer(said, team(tx, request, True), actions(*buttons))


def _recommend(tx: Tx, words: Words) -> Message:
    said = RECOMMEND.read(tx, words)
    request = said.request()
    if said.has("rotation"):
        use_rotation(tx, request)
    if said.has("better"):
        allow_better(tx, request)
    if said.values(Tag.KEY):
        return card(tx, request)
    changed = swap.recommend_afresh(tx, request)
    return card(tx, request, ["Recommended again." if changed else "This is still the best team."])


def _candidates(tx: Tx, subject: str, typed: str) -> list[Choice]:
    require(tx, "change a team")
    return matching(candidates(tx, find_request(tx, subject)), typed)


HANDLERS = Handlers(
    [
        Command(
            "swap",
            "swap R12 E21 E26 broke down",
            "Changes a seat, before or after dispatch. For a person: swap R12 leader @someone. "
            "For single overhead: swap R12 overhead @someone",
            COORDINATORS,
            run=_swap,
            show=lambda tx, words: _form(tx, SWAP.read(tx, words), 2),
            step=Step.SWAP,
        ),
        Command(
            "add",
            "add R12 E26",
            "Fills an empty seat. For a person: add R12 trainee @someone",
            COORDINATORS,
            run=_add,
            step=Step.SWAP,
            show=lambda tx, words: _form(tx, ADD.read(tx, words), 1),
        ),
        Command(
            "drop",
            "drop R12 E21",
            "Takes a unit or person off. Before dispatch, the next best takes the seat",
            COORDINATORS,
            run=_drop,
            show=lambda tx, words: _form(tx, DROP.read(tx, words), 1),
            step=Step.SWAP,
        ),
        Command(
            "recommend",
            "recommend R12",
            "Picks its units again, from what is free now. Your own choices stay. "
            "For the next-up team in place of the closest: recommend R12 rotation. "
            "To let a better type fill a gap: recommend R12 better",
            COORDINATORS,
            run=_recommend,
            step=Step.RECOMMEND,
        ),
    ],
    forms={"swap": _submitted},
    menus={"candidates": _candidates},
)
