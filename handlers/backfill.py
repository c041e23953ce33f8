"""Answering for a backfill."""

from datetime import datetime

from handlers.kit import CHIEFS, Command, Handlers, Submission
from handlers.parsing.words import Words, typed_time
from operations.base.lookup import find_request
from operations.base.tx import Tx
from operations.teams import backfill
from rules.refusal import Refusal
from storage.tables import Seat
from views import backfill as views
from views.blocks import Message, answer
from views.forms import Modal

DONE = ("done", "covered", "backfilled")


def _seats(tx: Tx, words: Words) -> list[Seat]:
    # A bare number here is a time, so only a request or a lettered team number is looked for.
    team = None if words and words.rest[0].isdigit() else words.team(tx)
    return backfill.seats_to_cover(tx, find_request(tx, team) if team else None, words.names(tx))


def _covered_at(tx: Tx, words: Words) -> datetime | None:
    """As in `backfill E21 done 1530`. It leaves the "done"."""
    ahead = Words(" ".join(words.rest))
    if not any(word.casefold() in DONE for word in words.rest[:-1]):
        return None
    at = ahead.time(tx, "past")
    words.rest = ahead.rest
    return at


def _form(tx: Tx, words: Words) -> Modal | None:
    if _covered_at(tx, words) or words.take_last(*DONE, "mine") or words.time(tx, "future"):
        return None
    return views.form(tx, _seats(tx, words))


def _backfill(tx: Tx, words: Words) -> Message:
    covered_at, word = _covered_at(tx, words), words.take_last(*DONE, "mine")
    at = None if word else words.time(tx, "future")
    seats = _seats(tx, words)
    if at:
        return answer(backfill.promise(tx, seats, at))
    return answer(
        backfill.take_on(tx, seats)
        if word == "mine"
        else backfill.mark_covered(tx, seats, covered_at)
    )


def _submitted(tx: Tx, form: Submission) -> Message:
    if not form.many("units"):
        raise Refusal("Tick at least one unit.", "units")
    seats = backfill.seats_to_cover(
        tx, form.request(tx) if form.subject else None, form.many("units")
    )
    if form.one("time").casefold() in DONE:
        return answer(backfill.mark_covered(tx, seats))
    return answer(backfill.promise(tx, seats, typed_time(tx, form.one("time"), "future")))


HANDLERS = Handlers(
    [
        Command(
            "backfill",
            "backfill E21 done",
            'Covered; or a time, as in backfill E21 1530. A coordinator takes it on with "mine"',
            CHIEFS,
            run=_backfill,
            show=_form,
            applies=lambda profile: bool(profile.duties.backfill),
        )
    ],
    forms={"backfill": _submitted},
)
