"""Answering for a backfill."""

from datetime import datetime

from handlers.kit import CHIEFS, Command, Handlers, Submission
from handlers.parsing.asking import unclear
from handlers.parsing.reader import MANY, Takes
from handlers.parsing.said import ETA, Said
from handlers.parsing.tags import Tag
from handlers.parsing.words import Words, typed_time
from handlers.suggestions import require_no_open_question
from operations.base.examples import example
from operations.base.lookup import find_unit, is_unique
from operations.base.tx import Tx
from operations.teams import backfill
from rules.days import DAY
from rules.refusal import Refusal, Unsure
from storage.tables import Seat
from views import backfill as views
from views.blocks import Message, actions, answer
from views.coverage import back_button
from views.forms import Modal

DONE = ("done", "covered", "backfilled")
BACKFILL = Takes(
    "backfill", units=MANY, agencies=MANY, time=True, flags=("done", "mine", ETA), heads=("with",)
)


def _seats(tx: Tx, said: Said) -> list[Seat]:
    """In "Glendale backfill for E22", the agency only says whose E22 it is."""
    units = said.values(Tag.UNIT)
    whose = {find_unit(tx, name).agency for name in units if is_unique(tx, name)}
    names = [name for name in said.values(Tag.UNIT, Tag.AGENCY) if name not in whose]
    return backfill.seats_to_cover(tx, said.named_request(), names)


def _is_done(said: Said) -> bool:
    return said.has("done") and not said.has(ETA)


def _form(tx: Tx, words: Words) -> Modal | None:
    said = BACKFILL.read(tx, words)
    if _is_done(said) or said.has("mine") or said.has("with") or said.values(Tag.TIME):
        return None
    return views.form(tx, _seats(tx, said))


def _backfill(tx: Tx, words: Words) -> Message:
    said = BACKFILL.read(tx, words)
    require_no_open_question(tx, words, said)
    if said.has("with"):
        return _with_a_unit(tx, said)
    seats, at = _seats(tx, said), said.time("past" if _is_done(said) else "future")
    if said.has("mine"):
        if at or said.has("done"):
            raise Refusal('Give "mine", "done" or a time, and only one. Nothing was changed.')
        return answer(backfill.take_on(tx, seats))
    if at and _is_done(said) == (at > tx.now):
        raise _done_or_promised(tx, said, at)
    if at and not _is_done(said):
        return answer(backfill.promise(tx, seats, at))
    return answer(backfill.mark_covered(tx, seats, at))


def _with_a_unit(tx: Tx, said: Said) -> Message:
    away, movers = said.names(), said.names("with")
    if said.values(Tag.TIME) or said.has(ETA) or said.has("mine"):
        raise Refusal(
            "Name the unit once it has moved, with no time. Until then, give only the time. "
            "Nothing was changed."
        )
    if len(away) != 1 or len(movers) != 1:
        raise Refusal(
            f"Name one unit and its backfill: /strike backfill {example(tx, 'E21 with E26')}"
        )
    mover = find_unit(tx, movers[0])
    text = backfill.cover_with(tx, said.named_request(), away[0], mover)
    return answer(text, actions(back_button(mover)))


def _done_or_promised(tx: Tx, said: Said, at: datetime) -> Unsure:
    """The time is on the wrong side of now for what was said."""
    units = said.without(Tag.KEY, Tag.TIME)
    command, time = units.typed(), tx.clock(at, dated=True)
    if at > tx.now:
        choices = {
            f"It will be by {tx.clock(at)}": f"{command} {time}",
            "It is covered now": f"{command} done",
        }
        if len(names := said.values(Tag.UNIT)) > 1:  # "22 done, 23 at 1700"
            choices = {f"{name} is covered now": f'backfill "{name}" done' for name in names}
            choices |= {f"{name} by {tx.clock(at)}": f'backfill "{name}" {time}' for name in names}
        return unclear(f"{tx.clock(at)} is still to come.", choices)
    later = at + DAY
    return unclear(
        f"{tx.clock(at)} is not within the next {backfill.FURTHEST_PROMISE.days} days: it is past.",
        {
            f"It will be by {tx.clock(later)}": f"{command} {tx.clock(later, dated=True)}",
            f"It was done at {tx.clock(at)}": f"{command} done {time}",
        },
    )


def _submitted(tx: Tx, form: Submission) -> Message:
    if not form.many("units"):
        raise Refusal("Check at least one unit.", "units")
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
            'Covered; or with E26; or a time, such as 1530. A coordinator takes it on with "mine"',
            CHIEFS,
            run=_backfill,
            show=_form,
            applies=lambda profile: bool(profile.duties.backfill),
        )
    ],
    forms={"backfill": _submitted},
)
