"""Looking: the board, a card, who is next, the log, the kit lists and resource types."""

from handlers import lists
from handlers.kit import ANYONE, Command, Handlers
from handlers.log import show_log
from handlers.parsing.doubts import Reason
from handlers.parsing.reader import Takes
from handlers.parsing.tags import Tag, Tagger
from handlers.parsing.words import Words
from operations.base.lookup import find_unit
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.overview import board
from operations.staffing import rotation
from rules.refusal import Refusal
from rules.resource_types import look_up
from storage.tables import Unit
from views import board as views
from views.blocks import Message, answer, listing
from views.card import card
from views.dispatch import kit


def _status(tx: Tx, words: Words) -> Message:
    said = Takes("status", units=1, only_looks=True).read(tx, words)
    if request := said.named_request():
        return card(tx, request)
    if names := said.names():
        return _where(tx, find_unit(tx, names[0]))
    return views.board(
        tx, tx.active_requests(), board.next_team(tx), board.unreported(tx), tx.live_alarms()
    )


def _where(tx: Tx, unit: Unit) -> Message:
    where = Whereabouts(tx)
    text, seat = f"{unit.label} is {where.words(unit)}.", where.seats.get(unit)
    return card(tx, seat.request, [text]) if seat and seat.request else answer(text)


def _next(tx: Tx, words: Words) -> Message | None:
    if any(map(Tagger(tx, words.rest).team, range(len(words.rest)))):
        return None
    if lists.names_an_agency(tx, words):
        return None
    lists.take_list(tx, words)
    Takes("next", only_looks=True).read(tx, words)
    return views.next_up(tx, board.next_team(tx))


def _set_next(tx: Tx, words: Words) -> Message:
    tagger = Tagger(tx, words.rest)
    if lists.names_an_agency(tx, words) and not tagger.team(0):
        return lists.set_position(tx, words)
    said = Takes("next", reason=Reason()).read(tx, words)
    if (team := said.one(Tag.TEAM)) is None:
        raise Refusal(f'"{said.reason}" is not a team number. To see who is next: /strike next')
    return answer(f"{rotation.set_next_up(tx, team, said.reason)} is next up.")


def _type(tx: Tx, words: Words) -> Message:
    found = look_up(words.text())
    return Message(found.headline, *(listing(title, lines) for title, lines in found.sections))


HANDLERS = Handlers(
    [
        Command(
            "status",
            "status R12",
            "A team's card, or where a unit is; alone, the board",
            ANYONE,
            show=_status,
            aliases=("board",),
        ),
        Command(
            "next",
            "next",
            "Who is next up. Where teams take turns, a coordinator sets it with a team and a "
            "reason: next 1203A agreed. On a list, an agency: next Type 1 engines GLN agreed",
            ANYONE,
            run=_set_next,
            show=_next,
        ),
        Command(
            "log",
            "log R12",
            "What happened, and why each unit went. For one agency: log R12 GLN. "
            "For the choices alone: log R12 why",
            ANYONE,
            show=show_log,
            aliases=("history",),
        ),
        Command(
            "kit",
            "kit",
            "The equipment lists",
            ANYONE,
            show=lambda tx, words: kit(tx.profile),
            applies=lambda profile: bool(profile.kit),
        ),
        Command(
            "type",
            "type engine 3",
            "A type's minimums; or which type this is: type engine 1250 gpm 500 gal 4 crew",
            ANYONE,
            show=_type,
        ),
    ]
)
