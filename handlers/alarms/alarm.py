"""Sending an alarm and following its units. `swap A1 ...` is the same as `alarm A1 swap ...`."""

from collections.abc import Callable

from handlers.alarms import reading, steps
from handlers.alarms.address import plain_address, read_kind
from handlers.alarms.steps import STEPS
from handlers.kit import COORDINATORS, Command, Handlers, Submission
from handlers.log import show_log
from handlers.parsing.verbs import meant_to_type
from handlers.parsing.words import Words
from operations.alarms import calls, standing, units
from operations.alarms.lookup import CODE, find_alarm, require_on
from operations.base.access import require
from operations.base.tx import Tx
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Alarm
from views.alarms import forms, prompts
from views.alarms.card import card, dispatch_button
from views.blocks import Message, actions, answer
from views.forms import Choice, Modal, matching

EXAMPLE = "alarm structure at 12 Main St, Glendale hydrants"


def is_alarm_step(name: str, words: Words) -> bool:
    """Whether a command that teams share was typed with an alarm's code."""
    return has_step(name) and bool(words and CODE.fullmatch(words.rest[0]))


def has_step(name: str) -> bool:
    return name in STEPS or name in LOOKS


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
        near = meant_to_type(words.rest[0], [*STEPS, *LOOKS])
        raise Refusal(f'"{words.text()[:60]}" is not a step of an alarm.{near} /strike help alarm')
    return None if words else steps.form_for(tx, alarm, step)


def _run(tx: Tx, words: Words) -> Message:
    if typed := reading.code(words):
        alarm = find_alarm(tx, typed)
        return _said(alarm, STEPS[words.take(*STEPS) or ""](tx, alarm, words))
    require_on(tx, to_finish=False)
    incidents = tx.profile.alarms.incidents
    words.take("for", "for a", "for an", "a")
    if (kind := read_kind(tx, words)) is None:
        raise Refusal(
            f'"{words.rest[0][:40]}" is not a kind of incident.'
            f"{meant_to_type(words.rest[0], incidents)} The kinds are {listed(incidents)}. "
            f"Try: /strike {EXAMPLE}"
        )
    address, hydrants = plain_address(tx, words, f"alarm {kind}", kind=True)
    return _open(tx, kind, address, bool(hydrants))


def _open(tx: Tx, kind: str, address: str, hydrants: bool) -> Message:
    same = [a.code for a in tx.live_alarms() if a.address.casefold() == address.casefold()]
    notes = [f"Already open at this address: {listed(same)}."] if same else []
    return _card(tx, calls.open_alarm(tx, kind, address, hydrants), notes)


def _said(alarm: Alarm, text: str) -> Message:
    return answer(text, actions(dispatch_button(alarm), prompts.show_card(alarm)))


LOOKS: dict[str, Callable[[Tx, Alarm], Message]] = {
    "status": _card,
    "summary": prompts.summary,
    "breakdown": prompts.breakdown,
    "log": lambda tx, alarm: show_log(tx, Words(alarm.code)),
}


def _clear_command(tx: Tx, words: Words) -> Message:
    alarm = reading.alarm_of(tx, words)
    return _said(alarm, steps.clear(tx, alarm, words))


def _on_form(step: Callable[[Tx, Alarm, Submission], str]) -> Callable[[Tx, Submission], Message]:
    def submitted(tx: Tx, form: Submission) -> Message:
        require(tx, "change an alarm")  # with nothing ticked, no operation runs to ask
        alarm, _ = reading.form_alarm(tx, form)
        return _said(alarm, step(tx, alarm, form))

    return submitted


def _free_units(tx: Tx, subject: str, typed: str) -> list[Choice]:
    require(tx, "change an alarm")
    alarm = find_alarm(tx, subject)
    miles = {unit: standing.candidate(tx, alarm, unit).miles for unit in standing.free_units(tx)}
    choices = [
        (
            unit.code,
            f"{unit.label}, {standing.class_label(tx.profile, unit)}"
            + (f", {miles[unit]:.1f} mi" if alarm.point else ""),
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
            "alarm A1 task force, alarm A1 summary, alarm A1 breakdown, "
            "enroute A1 Battalion 2, add A1 outside LAC E19",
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
        "alarm progress": _on_form(steps.progress),
    },
    menus={"free units": _free_units},
)
