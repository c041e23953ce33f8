"""The steps that can be typed after an alarm's code."""

import re
from collections.abc import Callable
from dataclasses import replace

from handlers.alarms import reading
from handlers.alarms.address import plain_address
from handlers.alarms.aid import LEAD_INS, read_aid
from handlers.kit import Submission
from handlers.parsing.asking import unclear
from handlers.parsing.doubts import Reason, doubt_of_a_name
from handlers.parsing.reader import MANY, Takes
from handlers.parsing.said import Said
from handlers.parsing.vocabulary import table
from handlers.parsing.words import Words
from operations.alarms import aid, calls, chiefs, units
from operations.alarms.lookup import require_live, require_sent
from operations.base.examples import example
from operations.base.tx import Tx
from rules.refusal import Refusal
from storage.tables import Alarm
from views.alarms import forms
from views.forms import Modal

_STAFFING = re.compile(r"(?i)(.*?)(?:(?<=\d)|(?<=\d[a-z])| with(?: a crew of)?) ([0-9]{1,3})")

BARE = Takes("", team=False, mark=True)
UNITS = Takes("", team=False, units=MANY, flags=("all",))


def _read(tx: Tx, alarm: Alarm, words: Words, step: str, takes: Takes) -> Said:
    return replace(takes, verb=f"{step} {alarm.code}").read(tx, words)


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


def _dispatch(tx: Tx, alarm: Alarm, words: Words) -> str:
    said = _read(tx, alarm, words, "fill", replace(BARE, flags=("short",)))
    return calls.dispatch(tx, alarm, said.mark)


def _undo(tx: Tx, alarm: Alarm, words: Words) -> str:
    return calls.withdraw(tx, alarm, _read(tx, alarm, words, "undo", BARE).mark)


def _cancel(tx: Tx, alarm: Alarm, words: Words) -> str:
    """It cannot be taken back, so words that name a part of the alarm are not read as a reason."""
    reason, code = " ".join(words.rest), alarm.code
    takes = replace(BARE, reason=Reason(("unwanted", "well"), ("parts",)))
    whole = Words(reason)
    words.take("the")
    further = (f"{nth} alarm" for nth in ("next", "2nd", "3rd", *calls.ORDINALS[1:]))
    force = reading.assignment(rest := Words(reason), tx.profile.alarms.task_forces) and not rest
    refused = f"That would cancel all of {code}, so nothing was done."
    if force or "task force" in reason.casefold() or words.take(*further):
        raise Refusal(
            f"{refused} For a further alarm or task force not yet sent: /strike undo {code}"
        )
    if named := words.units(tx):
        raise Refusal(f"{refused} To take units off: /strike drop {code} {' '.join(named)}")
    return units.cancel(tx, alarm, _read(tx, alarm, whole, "cancel", takes).reason)


def _free(tx: Tx, alarm: Alarm, words: Words) -> str:
    takes = Takes(f"alarm {alarm.code} free", team=False, units=MANY, heads=("instead of",))
    said = takes.read(tx, words)
    names, replaced = said.names(), said.names("instead of")
    if not names or (replaced and len(names) + len(replaced) != 2):
        raise Refusal(f"Say which unit: /strike alarm {alarm.code} free {example(tx, 'E21')}")
    return " ".join(units.free(tx, alarm, name, *replaced) for name in names)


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


def _chief(tx: Tx, words: Words) -> str | None:
    return chiefs.chief_named(tx, " ".join(words.rest))


def _add(tx: Tx, alarm: Alarm, words: Words) -> str:
    if words.take(*LEAD_INS):
        return aid.add_outside(tx, alarm, read_aid(tx, alarm, words))
    if chief := _chief(tx, words):
        return chiefs.respond(tx, alarm, chief)
    rest = Words(" ".join(words.rest))
    if (force := reading.assignment(rest, tx.profile.alarms.task_forces)) and not rest:
        return calls.add_task_force(tx, alarm, force)
    return units.change(
        tx, alarm, [], _read(tx, alarm, words, "add", replace(UNITS, flags=())).names()
    )


def _swap(tx: Tx, alarm: Alarm, words: Words) -> str:
    takes = replace(UNITS, units=2, flags=(), heads=("instead of",), reason=Reason(("unfit",)))
    said = _read(tx, alarm, words, "swap", takes)
    names = said.off_then_on
    if len(names) < 2:
        off = next(iter(names), example(tx, "E21"))
        raise Refusal(f"Say what replaces {off}, or use: /strike drop {alarm.code} {off}")
    return units.change(tx, alarm, names[:1], names[1:], reason=said.reason)


def _drop(tx: Tx, alarm: Alarm, words: Words) -> str:
    if chief := _chief(tx, words):
        return chiefs.clear(tx, alarm, chief)
    takes = replace(UNITS, flags=(), reason=Reason(("unwanted", "unfit")), takes_off=True)
    said = _read(tx, alarm, words, "drop", takes)
    return units.change(tx, alarm, said.names(), [], said.reason)


def _correct(tx: Tx, alarm: Alarm, words: Words) -> str:
    command = f"correct {alarm.code}"
    if not words.take("tactical", "tactical channel", "tac channel", "channel"):
        words.take("address")
        words.take(*table("becomes")["any"])
        return calls.correct(tx, alarm, *plain_address(tx, words, command))
    words.take(*table("becomes")["any"])
    channel = words.text()
    if doubt := doubt_of_a_name(tx, channel, timed=False):
        raise unclear(f"{doubt.why}.", {f"Show {alarm.code}": f"status {alarm.code}"})
    return calls.set_channel(tx, alarm, channel)


def _note(tx: Tx, alarm: Alarm, words: Words) -> str:
    return calls.note(tx, alarm, words.text())


def _which(tx: Tx, alarm: Alarm, words: Words, step: str, takes: Takes = UNITS) -> Said:
    """No names means all, so that must be said."""
    said = _read(tx, alarm, words, step, takes)
    if bool(said.names()) == said.has("all"):
        raise Refusal('Say which units, or "all".')
    return said


def _responding(tx: Tx, alarm: Alarm, words: Words, arrived: bool = False) -> str:
    if chief := _chief(tx, words):
        return chiefs.respond(tx, alarm, chief, arrived)
    text = words.text()
    match = _STAFFING.fullmatch(text)
    numbers = {re.sub(r"\D", "", seat.unit.name) for seat in alarm.away if seat.unit}
    if match and match[2] in numbers and " with " not in text.casefold():
        raise Refusal(
            f'Is {match[2]} a unit or the staffing? Name the unit in full, or say "with".',
            "staffing",
        )
    step = "arrived" if arrived else "enroute"
    names = _which(tx, alarm, Words(match[1] if match else text), step).names()
    return units.respond(tx, alarm, names, int(match[2]) if match else None, arrived)


def _arrived(tx: Tx, alarm: Alarm, words: Words) -> str:
    return _responding(tx, alarm, words, arrived=True)


def clear(tx: Tx, alarm: Alarm, words: Words) -> str:
    if chief := _chief(tx, words):
        return chiefs.clear(tx, alarm, chief)
    said = _which(tx, alarm, words, "clear", replace(UNITS, breakdowns=True, whole_or_part=True))
    return units.clear(tx, alarm, said.names(), said.reason)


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
    return " ".join(said) or "Nothing was checked, so nothing changed."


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
    "note": _note,
    "undo": _undo,
    "cancel": _cancel,
}
