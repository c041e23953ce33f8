"""The steps that can be typed after an alarm's code."""

import re
from collections.abc import Callable

from handlers.alarms import reading
from handlers.kit import Submission
from handlers.parsing.words import Words
from operations.alarms import calls, units
from operations.alarms.lookup import require_live, require_sent
from operations.base.tx import Tx
from rules.refusal import Refusal
from storage.tables import Alarm
from views.alarms import forms
from views.forms import Modal

_HYDRANTS = re.compile(r"(?i)(?:^|[, ]+)(?:with |(no |non-|without ))?hydrants?\.?$")
_STAFFING = re.compile(r"(?i)(.*?)(?:(?<=\d)|(?<=\d[a-z])| with) ([0-9]{1,3})")


def form_for(tx: Tx, alarm: Alarm, step: str) -> Modal | None:
    if STEPS[step] in (_responding, _arrived, clear):
        require_sent(tx, alarm, "record a unit's progress")
        return forms.progress(alarm)
    if STEPS[step] in (_swap, _add, _drop, _correct, _task_force):
        require_live(tx, alarm, "change an alarm")
        if step == "task force":
            tables = tx.profile.alarms
            return forms.task_force(tables, alarm) if tables.task_forces else None
        return forms.address(alarm) if step == "correct" else forms.change(alarm)
    return None


def read_address(words: Words) -> tuple[str, bool | None]:
    early = words.take("hydrants", "with hydrants", "no hydrants")
    words.take("at")
    text = words.text()
    if match := _HYDRANTS.search(text):
        return text[: match.start()], not match[1]
    return text, early != "no hydrants" if early else None


def _dispatch(tx: Tx, alarm: Alarm, words: Words) -> str:
    shown = words.edition()
    words.take("short")
    words.end(f"fill {alarm.code}")
    return calls.dispatch(tx, alarm, shown)


def _undo(tx: Tx, alarm: Alarm, words: Words) -> str:
    shown = words.edition()
    words.end(f"undo {alarm.code}")
    return calls.withdraw(tx, alarm, shown)


def _cancel(tx: Tx, alarm: Alarm, words: Words) -> str:
    """It cannot be taken back, so words that name a part of the alarm are not read as a reason."""
    reason, code = " ".join(words.rest), alarm.code
    words.take("the")
    further = (f"{nth} alarm" for nth in ("next", "2nd", "3rd", *calls.ORDINALS[1:]))
    force = reading.assignment(rest := Words(reason), tx.profile.alarms.task_forces) and not rest
    if force or "task force" in reason.casefold() or words.take(*further) or words.units(tx):
        raise Refusal(
            f"That would cancel all of {code}, so nothing was done. For one unit: /strike drop "
            f"{code} E21. For a further alarm or task force not yet sent: /strike undo {code}"
        )
    return units.cancel(tx, alarm, reason)


def _free(tx: Tx, alarm: Alarm, words: Words) -> str:
    said = [units.free(tx, alarm, name) for name in words.names(tx)]
    return " ".join(said) or f"Say which unit: /strike alarm {alarm.code} free E21"


def _next(tx: Tx, alarm: Alarm, words: Words) -> str:
    words.take("alarm")
    level = reading.number(words)
    words.end(f"alarm {alarm.code} next")
    return calls.next_alarm(tx, alarm, level)


def _task_force(tx: Tx, alarm: Alarm, words: Words) -> str:
    name = reading.assignment(words, tx.profile.alarms.task_forces)
    if name:
        words.end(f"alarm {alarm.code} task force {name}")
    return calls.add_task_force(tx, alarm, name or "")


def _add(tx: Tx, alarm: Alarm, words: Words) -> str:
    rest = Words(" ".join(words.rest))
    if (force := reading.assignment(rest, tx.profile.alarms.task_forces)) and not rest:
        return calls.add_task_force(tx, alarm, force)
    return units.change(tx, alarm, [], words.names(tx))


def _swap(tx: Tx, alarm: Alarm, words: Words) -> str:
    off = words.name(tx)
    words.take("for", "with")
    if not words:
        raise Refusal(f"Say what replaces {off}, or use: /strike drop {alarm.code} {off}")
    on = words.name(tx)
    return units.change(tx, alarm, [off], [on], reason=words.reason(tx))


def _drop(tx: Tx, alarm: Alarm, words: Words) -> str:
    return units.change(tx, alarm, words.names(tx), [])


def _correct(tx: Tx, alarm: Alarm, words: Words) -> str:
    return calls.correct(tx, alarm, *read_address(words))


def _names(tx: Tx, alarm: Alarm, words: Words) -> list[str]:
    """None means all, so that must be said."""
    if words.take("all"):
        words.end(f"clear {alarm.code} all")
        return []
    if names := words.names(tx):
        return names
    raise Refusal('Say which units, or "all".')


def _responding(tx: Tx, alarm: Alarm, words: Words, arrived: bool = False) -> str:
    text = words.text()
    match = _STAFFING.fullmatch(text)
    numbers = {re.sub(r"\D", "", seat.unit.name) for seat in alarm.away if seat.unit}
    if match and match[2] in numbers and " with " not in text.casefold():
        raise Refusal(
            f'Is {match[2]} a unit or the staffing? Name the unit in full, or say "with".',
            "staffing",
        )
    names = _names(tx, alarm, Words(match[1] if match else text))
    return units.respond(tx, alarm, names, int(match[2]) if match else None, arrived)


def _arrived(tx: Tx, alarm: Alarm, words: Words) -> str:
    return _responding(tx, alarm, words, arrived=True)


def clear(tx: Tx, alarm: Alarm, words: Words) -> str:
    return units.clear(tx, alarm, _names(tx, alarm, words))


def progress(tx: Tx, alarm: Alarm, form: Submission) -> str:
    said = []
    for entry in filter(None, map(str.strip, re.split("[,;]", form.one("staffing")))):
        if not _STAFFING.fullmatch(entry):
            raise Refusal(f'"{entry}" is not a unit and a number, as in E21 3.', "staffing")
        said.append(_responding(tx, alarm, Words(entry)))
    for name in ("responding", "arrived"):
        if form.many(name):
            said.append(units.respond(tx, alarm, form.many(name), arrived=name == "arrived"))
    if form.many("clear"):
        said.append(units.clear(tx, alarm, form.many("clear")))
    return " ".join(said) or "Nothing was ticked, so nothing changed."


STEPS: dict[str, Callable[[Tx, Alarm, Words], str]] = {
    **dict.fromkeys(("fill", "dispatch", "confirm"), _dispatch),
    **dict.fromkeys(("enroute", "responding", "units"), _responding),
    **dict.fromkeys(("arrived", "on scene"), _arrived),
    **dict.fromkeys(("clear", "release", "home"), clear),
    "next": _next,
    "task force": _task_force,
    "add": _add,
    "swap": _swap,
    "drop": _drop,
    "correct": _correct,
    "free": _free,
    "undo": _undo,
    "cancel": _cancel,
}
