"""The stored roster going in, and the records that differ coming out."""

from collections.abc import Sequence
from typing import NamedTuple

from rules.roster.changes import Changes
from rules.roster.records import Fields


class Stored(NamedTuple):
    fields: Fields
    held_by: str | None  # the request that it has a seat on


class Merged(NamedTuple):
    updated: dict[int, Fields]  # position among those stored -> its whole record, if it differs
    new: list[Fields]


def settle(
    merged: Merged,
    changes: Changes,
    stored: Sequence[Stored],
    at: int | None,
    label: str,
    record: Fields,
) -> None:
    if at is None:
        merged.new.append(record)
        changes.compare(label, None, record)
    elif record != stored[at].fields:
        merged.updated[at] = record
        changes.compare(label, stored[at].fields, record)


def kept(label: str, request: str) -> str:
    return f"{label}: not in the file, but on {request}. Import again when it is home."
