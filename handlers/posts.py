"""Who has the desk, and who is acting for a Fire Chief."""

from contextlib import suppress
from datetime import datetime

from handlers.kit import COORDINATORS, Command, Handlers
from handlers.parsing.reader import Takes
from handlers.parsing.vocabulary import bare
from handlers.parsing.words import Words, typed_time
from operations.base.access import actor
from operations.base.lookup import find_person
from operations.base.tx import Tx
from operations.overview import desk
from operations.teams.availability import name_acting
from rules.refusal import Refusal
from views.blocks import Message, answer
from views.handover import handover

DESK = Takes("desk", team=False, flags=("join", "off"))
ACTING = Takes("acting", team=False, units=1, people=True, agencies=1, flags=("none",))


def _desk(tx: Tx, words: Words) -> Message:
    said = DESK.read(tx, words)
    if said.has("off") and said.has("join"):
        raise Refusal("Give join or off, not both. Nothing was changed.")
    if said.has("off"):
        return answer(desk.leave(tx))
    desk.take(tx, sharing=said.has("join"))
    return handover(tx, desk.handover(tx))


def _acting(tx: Tx, words: Words) -> Message:
    until = _until(tx, words)
    said = ACTING.read(tx, words)
    names = said.names()
    if bool(names) == said.has("none"):
        raise Refusal("Say who: /strike acting @someone until 9/20. To end it: /strike acting none")
    person = find_person(tx, names[0]) if names else None
    is_plain = not (said.agency or actor(tx).agencies) and person and len(person.agencies) == 1
    agency = person.agencies[0] if person and is_plain else said.own_agency()
    return answer(name_acting(tx, agency, person, until))


def _until(tx: Tx, words: Words) -> datetime | None:
    """A day with no time lasts to its end."""
    lowered = [bare(word) for word in words.rest]
    place = next(
        (n for n, word in enumerate(lowered) if word in ("until", "through", "till")), None
    )
    if place is None:
        return None
    typed, words.rest = " ".join(words.rest[place + 1 :]), words.rest[:place]
    if not typed:
        raise Refusal("Say until when, as in: until 9/20. Nothing was changed.")
    with suppress(Refusal):
        return typed_time(tx, f"{typed} 2359", "future")
    return typed_time(tx, typed, "future")


HANDLERS = Handlers(
    [
        Command(
            "desk",
            "desk",
            "Sends the alerts to you, and shows how things stand. Also desk join, desk off",
            COORDINATORS,
            run=_desk,
        ),
        Command(
            "acting",
            "acting @someone until 9/20",
            "Who answers in the Fire Chief's place. To end it: acting none",
            "Fire Chiefs, and coordinators for them",
            run=_acting,
        ),
    ]
)
