"""How long the reader takes over the longest commands that it is given."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import cycle, islice
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from benchmarks.figures import Figure, ratio, under
from benchmarks.site import Site
from bot.clock import MovableClock
from bot.training import drill
from handlers.catalogue import COMMANDS
from handlers.hearing import LONGEST_COMMAND, act, look
from handlers.parsing.typed import plain
from operations.desk import Desk
from rules.profile import load_profile
from rules.refusal import Refusal
from storage.database import Database
from trials.rig import DISPATCHER, PROFILE

OPENINGS = ("", "{}", "{} R1", "{} A1", "request planned Oak Fire at", "correct R1 severity")
PADDINGS = (
    "E21",
    "21",
    "101",
    "the",
    "at 1",
    "x",
    "2 engines and",
    "San",
    '"',
    "county",
    "a" * 2000,
)
REPEATS = 3


@contextmanager
def offline_desk(clock: MovableClock) -> Iterator[Desk]:
    """A center with its sample roster, and no Slack."""
    with TemporaryDirectory() as folder:
        database = Database(f"sqlite:///{Path(folder) / 'desk.db'}")
        database.migrate()
        desk = Desk(database, load_profile(PROFILE), clock)
        drill.load_roster(desk, drill.sample_rosters(PROFILE))
        drill.offer_everything(desk)
        yield desk
        database.close()


@contextmanager
def busy_desk() -> Iterator[Desk]:
    """With a team and an alarm out."""
    with offline_desk(MovableClock()) as desk:
        for words in ("request planned Oak Fire at Ojai", "fill R1", "alarm medical at 1 Elm St"):
            with desk.change(DISPATCHER) as tx:
                act(tx, words)
        yield desk


def measure(site: Site) -> list[Figure]:
    openings = {opening.format(command.name) for opening in OPENINGS for command in COMMANDS}
    with busy_desk() as desk:
        gc.collect()
        gc.freeze()  # as the running bot does
        times = [_seconds(desk, _padded(o, padding)) for o in openings for padding in PADDINGS]
        usual = _seconds(desk, "status R1")
    return [
        under(
            f"Reading {LONGEST_COMMAND:,} characters, the slowest of {len(times):,}",
            max(times),
            0.05,
        ),
        ratio("Their median, to showing a card", median(times), usual, 3),
    ]


def _padded(opening: str, padding: str) -> str:
    return " ".join([opening, *islice(cycle([padding]), LONGEST_COMMAND)])[:LONGEST_COMMAND]


def _seconds(desk: Desk, text: str) -> float:
    """From the words to the answer or the change, which is rolled back. The best of a few."""
    times = []
    for _ in range(REPEATS):
        with desk.change(DISPATCHER) as tx:
            tx.discard()
            began = perf_counter()
            with suppress(Refusal):
                words = plain(text)
                if not look(tx, words):
                    act(tx, words)
            times.append(perf_counter() - began)
    return min(times)
