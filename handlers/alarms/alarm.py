"""Sending an alarm and following its units. `swap A1 ...` is the same as `alarm A1 swap ...`."""

import re
from collections.abc import Callable

from handlers.alarms import reading
from handlers.kit import COORDINATORS, Command, Handlers, Submission
from handlers.words import Words
from operations import board
from operations.access import require
from operations.alarms import calls, standing, units
from operations.alarms.lookup import CODE, find_alarm, require_live, require_on, require_sent
from operations.tx import Tx
from rules.refusal import Refusal, did_you_mean
from rules.wording import listed
from storage.tables import Alarm
from views.alarms import forms, prompts
from views.alarms.card import card, dispatch_button
from views.blocks import Message, actions, answer
from views.board import log
from views.forms import Choice, Modal, matching

EXAMPLE = "alarm structure at 12 Main St, Glendale hydrants"
ENTRIES_SHOWN = 60
_HYDRANTS = re.compile(r"(?i)(?:^|[, ]+)(?:with |(no |non-|without ))?hydrants?\.?$")
_STAFFING = re.compile(r"(?i)(.*?)(?:(?<=\d)|(?<=\d[a-z])| with) ([0-9]{1,3})")


def is_alarm_step(name: str, words: Words) -> bool:
    """Whether a command that teams share was typed with an alarm's code."""
    return name in (*STEPS, *LOOKS) and bool(words and CODE.fullmatch(words.rest[0]))


def _card(tx: Tx, alarm: Alarm, notes: list[str] | None = None) -> Message:
    return card(tx, alarm, standing.remedies(tx, alarm), notes or [])


def _show(tx: Tx, words: Words) -> Message | Modal | None:
    if not words:
        require_on(tx, to_finish=False)
        require(tx, "send an alarm")
        return forms.new_alarm(tx.profile.alarms)
    if (typed := reading.code(words)) is None:
        return None
    alarm, step = find_alarm(tx, typed), words.take(*STEPS, *LOOKS) if words else "status"
    if step in LOOKS:
        words.end(f"{step} {alarm.code}")
        return LOOKS[step](tx, alarm)
    if step is None:
        near = did_you_mean(words.rest[0], [*STEPS, *LOOKS])
        raise Refusal(f'"{words.text()[:60]}" is not a step of an alarm.{near} /strike help alarm')
    return None if words else _form(tx, alarm, step)


def _form(tx: Tx, alarm: Alarm, step: str) -> Modal | None:
    if STEPS[step] in (_responding, _arrived, _clear):
        require_sent(tx, alarm, "record a unit's progress")
        return forms.progress(alarm)
    if STEPS[step] in (_swap, _add, _drop, _correct, _task_force):
        require_live(tx, alarm, "change an alarm")
        if step == "task force":
            tables = tx.profile.alarms
            return forms.task_force(tables, alarm) if tables.task_forces else None
        return forms.address(alarm) if step == "correct" else forms.change(alarm)
    return None


def _run(tx: Tx, words: Words) -> Message:
    if typed := reading.code(words):
        alarm = find_alarm(tx, typed)
        return _said(alarm, STEPS[words.take(*STEPS) or ""](tx, alarm, words))
    require_on(tx, to_finish=False)
    incidents = tx.profile.alarms.incidents
    if (kind := reading.assignment(words, incidents)) is None:
        raise Refusal(
            f'"{words.rest[0][:40]}" is not a kind of incident.'
            f"{did_you_mean(words.rest[0], incidents)} The kinds are {listed(incidents)}. "
            f"Try: /strike {EXAMPLE}"
        )
    address, hydrants = _address(words)
    return _open(tx, kind, address, bool(hydrants))


def _open(tx: Tx, kind: str, address: str, hydrants: bool) -> Message:
    same = [a.code for a in tx.live_alarms() if a.address.casefold() == address.casefold()]
    notes = [f"Already open at this address: {listed(same)}."] * bool(same)
    return _card(tx, calls.open_alarm(tx, kind, address, hydrants), notes)


def _said(alarm: Alarm, text: str) -> Message:
    return answer(text, actions(dispatch_button(alarm), prompts.show_card(alarm)))


def _address(words: Words) -> tuple[str, bool | None]:
    early = words.take("hydrants", "with hydrants")
    words.take("at")
    text = words.text()
    if match := _HYDRANTS.search(text):
        return text[: match.start()], not match[1]
    return text, True if early else None


def _dispatch(tx: Tx, alarm: Alarm, words: Words) -> str:
    words.take("short")
    words.end(f"fill {alarm.code}")
    return calls.dispatch(tx, alarm)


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
    return units.change(tx, alarm, [off], [on], reason=words.text())


def _drop(tx: Tx, alarm: Alarm, words: Words) -> str:
    return units.change(tx, alarm, words.names(tx), [])


def _correct(tx: Tx, alarm: Alarm, words: Words) -> str:
    return calls.correct(tx, alarm, *_address(words))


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
    names = _names(tx, alarm, Words(match[1] if match else text))
    return units.respond(tx, alarm, names, int(match[2]) if match else None, arrived)


def _arrived(tx: Tx, alarm: Alarm, words: Words) -> str:
    return _responding(tx, alarm, words, arrived=True)


def _clear(tx: Tx, alarm: Alarm, words: Words) -> str:
    return units.clear(tx, alarm, _names(tx, alarm, words))


def _clear_command(tx: Tx, words: Words) -> Message:
    alarm = reading.alarm_of(tx, words)
    return _said(alarm, _clear(tx, alarm, words))


STEPS: dict[str, Callable[[Tx, Alarm, Words], str]] = {
    **dict.fromkeys(("fill", "dispatch", "confirm"), _dispatch),
    **dict.fromkeys(("enroute", "responding", "units"), _responding),
    **dict.fromkeys(("arrived", "on scene"), _arrived),
    **dict.fromkeys(("clear", "release", "home"), _clear),
    "next": _next,
    "task force": _task_force,
    "add": _add,
    "swap": _swap,
    "drop": _drop,
    "correct": _correct,
    "undo": lambda tx, alarm, words: calls.withdraw(tx, alarm),
    "cancel": lambda tx, alarm, words: units.cancel(tx, alarm, words.text()),
}
LOOKS: dict[str, Callable[[Tx, Alarm], Message]] = {
    "status": _card,
    "summary": prompts.summary,
    "log": lambda tx, alarm: log(
        tx, f"Log of {alarm.title}", board.history(tx, alarm, ENTRIES_SHOWN), with_reasons=True
    ),
}


def _on_form(step: Callable[[Tx, Alarm, Submission], str]) -> Callable[[Tx, Submission], Message]:
    def submitted(tx: Tx, form: Submission) -> Message:
        alarm, _ = reading.form_alarm(tx, form)
        return _said(alarm, step(tx, alarm, form))

    return submitted


def _progress(tx: Tx, alarm: Alarm, form: Submission) -> str:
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


def _free_units(tx: Tx, subject: str, typed: str) -> list[Choice]:
    require(tx, "change an alarm")
    alarm = find_alarm(tx, subject)
    miles = {unit: standing.candidate(tx, alarm, unit).miles for unit in standing.free_units(tx)}
    choices = [
        (
            unit.code,
            f"{unit.label}, {standing.class_label(tx.profile, unit)}"
            + f", {miles[unit]:.1f} mi" * bool(alarm.point),
        )
        for unit in sorted(miles, key=miles.__getitem__)
    ]
    return matching(choices, typed)


HANDLERS = Handlers(
    [
        Command(
            "alarm",
            EXAMPLE,
            "Recommends the first alarm for a local incident. Then: fill A1, swap A1 E21 E26, "
            "add, drop, enroute A1 E21 with 3, arrived A1 E21, cancel A1, log A1, alarm A1 next, "
            "alarm A1 task force, alarm A1 summary",
            COORDINATORS,
            run=_run,
            show=_show,
            applies=lambda profile: profile.alarms.on,
        ),
        Command(
            "clear",
            "clear A1 E21",
            'Puts units on an alarm back in service; "all" closes it',
            COORDINATORS,
            run=_clear_command,
            applies=lambda profile: profile.alarms.on,
        ),
    ],
    forms={
        "alarm": lambda tx, form: _open(
            tx, form.one("kind"), form.one("address"), bool(form.many("hydrants"))
        ),
        "alarm address": _on_form(
            lambda tx, alarm, form: calls.correct(
                tx, alarm, form.one("address"), bool(form.many("hydrants"))
            )
        ),
        "alarm change": _on_form(
            lambda tx, alarm, form: units.change(tx, alarm, form.many("off"), form.many("on"))
        ),
        "alarm task force": _on_form(
            lambda tx, alarm, form: calls.add_task_force(tx, alarm, form.one("force"))
        ),
        "alarm progress": _on_form(_progress),
    },
    menus={"free units": _free_units},
)
