"""The day of a planned relief, and the travel of the crews who change."""

from datetime import time

from handlers.kit import LEADERS, Command, Handlers
from handlers.parsing.reader import MANY, Takes
from handlers.parsing.tags import Tag, Tagger, longest
from handlers.parsing.vocabulary import phrases
from handlers.parsing.words import Words
from operations.assignment.relief_travel import BACK, LEFT, record_travel
from operations.base.tx import Tx
from rules.refusal import Refusal
from rules.times import looks_like_time
from views.blocks import Message, answer

LOOKED_THROUGH = 30  # words
LONGEST_DAY = 3  # words, as in Tuesday Sep 22
PLAIN_WORDS = ("at", "by", "sun", "sat", "today", "tonight")  # likelier to begin a reason
TRAVEL = Takes("travel", units=MANY, time=True, past=True, flags=(LEFT, BACK))


def with_an_hour(tx: Tx, words: Words) -> Words:
    """A relief is planned by the day, so a day alone takes the hour of the relief notice."""
    tour, tagger = tx.profile.duties.relief, Tagger(tx, words.rest[:LOOKED_THROUGH])
    hour, start = f"{tour.at if tour else time(8):%H:%M}", _after_the_names(tagger)
    if start == len(tagger.words) or tagger.time(start):
        return words
    first = start + (tagger.bare[start] == "by")
    for end in range(min(first + LONGEST_DAY, len(tagger.words)), first, -1):
        day = tagger.text(first, end).rstrip(",")
        if day.casefold() not in PLAIN_WORDS and looks_like_time(f"{day} {hour}"):
            return Words(" ".join([*words.rest[:start], day, hour, *words.rest[end:]]))
    return words


def _after_the_names(tagger: Tagger) -> int:
    """A day that comes any later is part of the reason."""
    place = 0
    while place < len(tagger.words):
        filler = tagger.phrase(place, Tag.FILLER, phrases("filler", "any", "relief"))
        token = longest(tagger.team(place), tagger.unit(place), filler)
        if token is None:
            break
        place = token.end
    return place


def _travel(tx: Tx, words: Words) -> Message:
    said = TRAVEL.read(tx, words)
    request, at = said.request(), said.time("past")
    if at is None or said.has(LEFT) == said.has(BACK):
        raise Refusal(
            f"Say when the relief crew left, or when the crew it relieved was back: "
            f"/strike travel {request.name} left 0500, or travel {request.name} back 1500"
        )
    end = LEFT if said.has(LEFT) else BACK
    return answer(record_travel(tx, request, said.names(), end, at))


HANDLERS = Handlers(
    [
        Command(
            "travel",
            "travel 1201A E21 left 0500",
            "For the F-42: when the relief crew left quarters. For the crew that it relieved: "
            "travel 1201A E21 back 1500",
            LEADERS,
            run=_travel,
        )
    ]
)
