"""An urgent report. Its words are a message, so none of them is a reason to refuse it."""

import re
from contextlib import suppress

from handlers.kit import Command, Handlers
from handlers.parsing.tags import Tag, Tagger
from handlers.parsing.vocabulary import phrases
from handlers.parsing.words import Words
from operations.assignment import urgent
from operations.base.access import actor, is_coordinator
from operations.base.lookup import find_request
from operations.base.people import crew_officers
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.teams.doubted import put_in_doubt
from operations.teams.objection import dormant_yeses, own_yeses
from rules.refusal import Refusal
from storage.tables import Request
from views import urgent as views
from views.blocks import Message, answer

_TAKE = re.compile(r"take ([0-9]{1,9})")


def _urgent(tx: Tx, words: Words) -> Message:
    if taking := _TAKE.fullmatch(" ".join(words.rest)):
        return Message(urgent.take(tx, int(taking[1])))  # a call reads out only the headline
    if _only_withdraws(tx, words):
        return answer(urgent.withdraw(tx))
    return send_urgent(tx, words)


def _only_withdraws(tx: Tx, words: Words) -> bool:
    tagger, place, withdraws = Tagger(tx, words.rest), 0, False
    while place < len(words.rest):
        withdrawal = tagger.phrase(place, Tag.KEY, phrases("withdrawals", "urgent"))
        aside = tagger.phrase(place, Tag.FILLER, phrases("withdrawals", "reassurance"))
        if not (token := withdrawal or aside or tagger.team(place)):
            return False
        place, withdraws = token.end, withdraws or bool(withdrawal)
    return withdraws


def send_urgent(tx: Tx, words: Words, is_a_mayday: bool = False) -> Message:
    request = _team(tx, words)
    text = words.text()
    report = urgent.report(tx, request, text, is_a_mayday)
    if not is_coordinator(tx):  # as in "emergency here, keep my engines home"
        put_in_doubt(tx, [*own_yeses(tx), *dormant_yeses(tx)], text or "urgent")
    return views.sent(tx, urgent.alerted(tx, report), is_a_mayday)


def own_team(tx: Tx) -> Request | None:
    seats = Whereabouts(tx).seats.values()
    own = (s for s in seats if s.request and actor(tx) in (s.person, *crew_officers(tx, s)))
    return next((seat.request for seat in own), None)


def _team(tx: Tx, words: Words) -> Request | None:
    """A number that names no team stays in the words."""
    rest = Words(" ".join(words.rest))
    if typed := rest.team(tx):
        with suppress(Refusal):
            request, words.rest = find_request(tx, typed), rest.rest
            return request
    return tx.heard.topic if isinstance(tx.heard.topic, Request) else own_team(tx)


HANDLERS = Handlers(
    [
        Command(
            "urgent",
            "urgent 1201A firefighter injured",
            "Alerts the desk, the channel and the sending agencies until someone takes it. "
            "To withdraw yours: urgent cancel",
            "Anyone on a team, and chiefs",
            run=_urgent,
            aliases=("emergency",),
        )
    ]
)
