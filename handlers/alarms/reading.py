"""What the alarm commands share in reading their words and forms."""

import re
from collections.abc import Mapping

from handlers.kit import Submission
from handlers.parsing.typed import unit_names
from handlers.parsing.words import POINTERS, Words
from operations.alarms.lookup import CODE, find_alarm
from operations.base.tx import Tx
from rules.profile.alarms import Assignment
from storage.tables import Alarm


def code(words: Words) -> str | None:
    """`A1`, or `on A1`."""
    if len(words.rest) > 1 and CODE.fullmatch(words.rest[1]):
        words.take(*POINTERS)
    return words.rest.pop(0) if words and CODE.fullmatch(words.rest[0]) else None


def alarm_of(tx: Tx, words: Words) -> Alarm:
    return find_alarm(tx, code(words))


def form_alarm(tx: Tx, form: Submission) -> tuple[Alarm, str]:
    """The form's alarm, and whatever else its subject says."""
    typed, _, about = form.subject.partition(" ")
    return find_alarm(tx, typed or "alarm of that name"), about


def ticked(form: Submission) -> list[str]:
    return [
        item for name, items in form.values.items() if name.startswith("done") for item in items
    ]


def number(words: Words) -> int | None:
    return int(words.rest.pop(0)) if words and re.fullmatch("[0-9]{1,3}", words.rest[0]) else None


def assignment(words: Words, table: Mapping[str, Assignment]) -> str | None:
    """An incident or a task force, by its key, its label or one of its other words."""
    names = {word: key for key, each in table.items() for word in (key, each.label, *each.words)}
    return names.get(words.take(*names) or "")


def parts(words: Words, *keys: str) -> dict[str, str]:
    """The words after each key's first appearance; those before any are under ""."""
    found: dict[str, list[str]] = {"": []}
    current = ""
    while words:
        if key := words.take(*(key for key in keys if key not in found)):
            found[current := key] = []
        else:
            found[current].append(words.rest.pop(0))
    return {key: " ".join(found.get(key, ())).strip(" ,;") for key in ("", *keys)}


def officer(typed: str) -> str:
    """`Engine 11` as rosters write it. Anything else is a call sign, kept as typed."""
    names = unit_names(typed.split())
    return names[0] if len(names) == 1 else typed
