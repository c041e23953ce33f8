"""The part of a log that someone asked for: one agency's, or only who went and why."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from operations.base.people import everyone
from operations.base.tx import Tx
from rules.events import Event
from storage.tables import Centre, LogEntry, Subject

DECIDING = (
    Event.REQUESTED,
    Event.RECOMMENDED,
    Event.SWAPPED,
    Event.OVERRIDE,
    Event.TAKEN,
    Event.DENIED,
    Event.EXPIRED,
    Event.ASKED_AGAIN,
    Event.DISPATCHED,
    Event.JOINED,
    Event.UNDONE,
    Event.CANCELLED,
)
ABOUT_EVERYONE = (
    Event.REQUESTED,
    Event.RECOMMENDED,
    Event.UNDONE,
    Event.CANCELLED,
    Event.REASSIGNED,
    Event.HOME,
)


class Excerpt(NamedTuple):
    """An entry with the reasons that it recorded, each as who -> why."""

    entry: LogEntry
    picks: dict[str, str]
    passed: dict[str, str]


def whole(entry: LogEntry) -> Excerpt:
    return Excerpt(entry, entry.data.get("picks", {}), entry.data.get("passed", {}))


def excerpts(
    tx: Tx, subject: Subject, entries: Sequence[LogEntry], agency: str | None, why: bool
) -> Iterator[Excerpt]:
    names = _mention_finder(tx, subject, agency) if agency else lambda text: True
    for entry, picks, passed in map(whole, entries):
        theirs = entry.agency == agency or entry.event in ABOUT_EVERYONE or names(entry.text)
        if theirs and (entry.event in DECIDING or not why):
            yield Excerpt(
                entry,
                {who: reason for who, reason in picks.items() if names(who)},
                {who: reason for who, reason in passed.items() if names(who)},
            )


def _mention_finder(tx: Tx, subject: Subject, agency: str) -> Callable[[str], bool]:
    """Longest names first, so that one agency's name inside another's is not a mention."""
    owners = {person.name: agency in person.agencies for person in everyone(tx)}
    for code, each in tx.profile.agencies.items():
        owners[code] = owners[each.name] = code == agency
    seats = [] if isinstance(subject, Centre) else subject.seats
    owners |= {seat.label: seat.agency == agency for seat in seats}
    names = "|".join(map(re.escape, sorted(owners, key=len, reverse=True)))
    pattern = re.compile(rf"(?<!\w)(?:{names})(?!\w)")
    return lambda text: any(owners[name] for name in pattern.findall(text))
