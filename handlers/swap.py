"""Changing who is on a team."""

from datetime import datetime

from handlers.kit import COORDINATORS, Command, Handlers, Submission
from handlers.parsing.when import time_and_reason
from handlers.parsing.words import Words
from operations.base.access import require
from operations.base.guards import permit
from operations.base.lookup import find_request, find_seat, is_person
from operations.base.tx import Tx
from operations.teams import swap
from operations.teams.choosing import candidates
from rules.lifecycle import Step
from rules.profile.teams import POSTS
from rules.refusal import Refusal
from storage.tables import Request
from views.blocks import Message, answer
from views.card import card, team
from views.forms import Choice, Modal, matching
from views.request import swap_form


def _form(tx: Tx, words: Words, names_needed: int) -> Modal | None:
    request = words.request(tx)
    typed = words.name(tx) if words else None
    if typed and (words or names_needed == 1):
        return None
    permit(tx, request, Step.SWAP)
    if typed is None:
        return swap_form(request)
    seat = find_seat(tx, request, typed, request.working)
    return swap_form(request, seat.unit.code if seat.unit else seat.post)


def _swap(tx: Tx, words: Words) -> Message:
    request, off = words.request(tx), words.name(tx)
    words.take("for", "with")
    if not words:
        raise Refusal(f"Say what replaces {off}, or use: /strike drop {request.code} {off}")
    return _typed(tx, words, request, off, words.name(tx))


def _add(tx: Tx, words: Words) -> Message:
    request, post = words.request(tx), words.take(*POSTS)
    if not words:
        raise Refusal(f"Say who: /strike add {request.code} {post} @someone")
    return _typed(tx, words, request, None, words.name(tx), post)


def _drop(tx: Tx, words: Words) -> Message:
    return _typed(tx, words, words.request(tx), words.name(tx), None)


def _submitted(tx: Tx, form: Submission) -> Message:
    if not (form.one("off") or form.one("on")):
        raise Refusal("Choose what to take off, what to put on, or both.", "on")
    off, on = form.one("off") or None, form.one("on") or None
    return _change(tx, form.request(tx), off, on, None, form.one("reason"))


def _typed(
    tx: Tx, words: Words, request: Request, off: str | None, on: str | None, post: str | None = None
) -> Message:
    verb = "swap" if off and on else "drop" if off else "add"
    names = (f'"{name}"' for name in (off, on) if name)
    at, reason = time_and_reason(tx, words, " ".join([verb, request.code, post or "", *names]))
    return _change(tx, request, off, on, post, reason, at)


def _change(
    tx: Tx,
    request: Request,
    off: str | None,
    on: str | None,
    post: str | None,
    reason: str,
    at: datetime | None = None,
) -> Message:
    if post is None and on and not off and is_person(tx, on):
        post = swap.vacant_post(tx, request)
    said = swap.swap(tx, request, off, on, post or "unit", reason, at)
    return answer(said, team(tx, request, True))


def _recommend(tx: Tx, words: Words) -> Message:
    request = words.request(tx)
    words.end(f"recommend {request.code}")
    changed = swap.recommend_afresh(tx, request)
    return card(tx, request, ["Recommended afresh." if changed else "This is still the best team."])


def _candidates(tx: Tx, subject: str, typed: str) -> list[Choice]:
    require(tx, "change a team")
    return matching(candidates(tx, find_request(tx, subject)), typed)


HANDLERS = Handlers(
    [
        Command(
            "swap",
            "swap R12 E21 E26 broke down",
            "Changes a seat, before or after dispatch. For a person: swap R12 leader @someone",
            COORDINATORS,
            run=_swap,
            show=lambda tx, words: _form(tx, words, 2),
            step=Step.SWAP,
        ),
        Command(
            "add",
            "add R12 E26",
            "Fills an empty seat. For a person: add R12 trainee @someone",
            COORDINATORS,
            run=_add,
            step=Step.SWAP,
            show=lambda tx, words: _form(tx, words, 1),
        ),
        Command(
            "drop",
            "drop R12 E21",
            "Takes a unit or person off. Before dispatch, the next best takes the seat",
            COORDINATORS,
            run=_drop,
            show=lambda tx, words: _form(tx, words, 1),
            step=Step.SWAP,
        ),
        Command(
            "recommend",
            "recommend R12",
            "Picks its units afresh, from what is free now. Your own choices stay",
            COORDINATORS,
            run=_recommend,
            step=Step.RECOMMEND,
        ),
    ],
    forms={"swap": _submitted},
    menus={"candidates": _candidates},
)
