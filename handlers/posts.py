"""Who has the desk, and who is acting for a Fire Chief."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from handlers.kit import COORDINATORS, Command, Handlers
from handlers.parsing.reader import Takes
from handlers.parsing.vocabulary import bare
from handlers.parsing.words import Words, typed_time
from operations.base.access import actor
from operations.base.lookup import find_person
from operations.base.people import acting_fire_chief, at_the_desk
from operations.base.tx import Tx
from operations.overview import desk
from operations.teams.standing_in import name_acting
from rules.refusal import Refusal
from rules.wording import listed
from views.blocks import Message, answer
from views.handover import handover

DESK = Takes("desk", team=False, flags=("join", "off", "status"))
UNTIL = ("until", "through", "thru", "till", "til")
_IN_MY_PLACE = re.compile(r"(?i)\b(?:for me|in my place)\b")
ACTING = Takes("acting", team=False, units=1, people=True, agencies=1, flags=("none", "off"))


def _who_has_it(tx: Tx, words: Words) -> Message | None:
    if not replace(DESK, only_looks=True).read(tx, words).has("status"):
        return None
    holders = at_the_desk(replace(tx, actor=None))
    return answer(f"The desk's alerts go to {listed(p.name for p in holders)}. {tx.profile.phone}")


def _desk(tx: Tx, words: Words) -> Message:
    said = DESK.read(tx, words)
    if said.has("off") and said.has("join"):
        raise Refusal("Give join or off, not both. Nothing was changed.")
    if said.has("off"):
        return answer(desk.leave(tx))
    desk.take(tx, sharing=said.has("join"))
    return handover(tx, desk.handover(tx))


def _acting(tx: Tx, words: Words) -> Message:
    if not words:
        return answer(_how_to_name_one(tx))
    until = _until(tx, words)
    said = ACTING.read(tx, Words(_IN_MY_PLACE.sub("", words.text())))
    names = said.names()
    if bool(names) == (said.has("none") or said.has("off")):
        raise Refusal(_how_to_name_one(tx))
    person = find_person(tx, names[0]) if names else None
    is_plain = not (said.agency or actor(tx).agencies) and person and len(person.agencies) == 1
    agency = person.agencies[0] if person and is_plain else said.own_agency()
    return answer(name_acting(tx, agency, person, until))


def _how_to_name_one(tx: Tx) -> str:
    acting = {agency: acting_fire_chief(tx, agency) for agency in tx.profile.agencies}
    named = [f"{p.name} for {tx.profile.agency_name(a)}" for a, p in acting.items() if p]
    return (
        f"Acting now: {listed(named) or 'nobody'}. Say who: /strike acting @someone until Monday. "
        "To end it: /strike acting none"
    )


def _until(tx: Tx, words: Words) -> datetime | None:
    """A day with no time lasts to its end."""
    lowered = [bare(word) for word in words.rest]
    place = next((n for n, word in enumerate(lowered) if word in UNTIL), None)
    if place is None:
        return None
    typed, words.rest = " ".join(words.rest[place + 1 :]), words.rest[:place]
    if not typed:
        raise Refusal("Say until when, as in: until Monday. Nothing was changed.")
    with suppress(Refusal):
        return typed_time(tx, f"{typed} 2359", "future")
    return typed_time(tx, typed, "future")


HANDLERS = Handlers(
    [
        Command(
            "desk",
            "desk",
            "Sends the alerts to you, and shows how things stand. Also desk join, off or status",
            COORDINATORS,
            run=_desk,
            show=_who_has_it,
        ),
        Command(
            "acting",
            "acting @someone until Monday",
            "Who answers in the Fire Chief's place. To end it: acting none",
            "Fire Chiefs, and coordinators for them",
            run=_acting,
        ),
    ]
)
