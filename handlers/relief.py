"""The day of a planned relief, and the travel of the crews who change."""

from datetime import time

from handlers.kit import LEADERS, Command, Handlers
from handlers.parsing.reader import MANY, Takes
from handlers.parsing.tags import Tagger
from handlers.parsing.words import Words
from operations.assignment.relief_travel import BACK, LEFT, record_travel
from operations.base.tx import Tx
from rules.refusal import Refusal
from rules.times import looks_like_time
from views.blocks import Message, answer

LOOKED_THROUGH = 30  # words
LONGEST_DAY = 3  # words, as in Tuesday Sep 22
TRAVEL = Takes("travel", units=MANY, time=True, past=True, flags=(LEFT, BACK))


def with_an_hour(tx: Tx, words: Words) -> Words:
    """A relief is planned by the day, so a day alone takes the hour of the relief notice."""
    tour, tagger = tx.profile.duties.relief, Tagger(tx, words.rest[:LOOKED_THROUGH])
    hour, places = f"{tour.at if tour else time(8):%H:%M}", range(len(tagger.words))
    if any(tagger.time(place) and not tagger.team(place) for place in places):
        return words
    for start in places:
        for end in range(min(start + LONGEST_DAY, len(places)), start, -1):
            day = tagger.text(start, end).rstrip(",")
            if not day.isdecimal() and _is_a_day(day, hour):
                return Words(" ".join([*words.rest[:start], day, hour, *words.rest[end:]]))
    return words


def _is_a_day(text: str, hour: str) -> bool:
    return text.casefold() not in ("at", "by") and looks_like_time(f"{text} {hour}")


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
