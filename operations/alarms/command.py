"""The command record: the size-up, who has command, and the updates that they owe."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta

from operations.alarms import radio
from operations.alarms.calls import place_at, withdraw
from operations.alarms.chiefs import chief_named, count_in
from operations.alarms.lookup import (
    LONGEST_NAME,
    call_sign,
    check_lengths,
    labels,
    require_sent,
    seats_named,
)
from operations.alarms.passing import require_fire_unit
from operations.alarms.standing import aboard, marks
from operations.alarms.units import release, require_no_mayday
from operations.base.examples import example
from operations.base.tx import CHANNEL, Tx
from rules.alarms.address import street_of
from rules.alarms.layout import usual_names
from rules.events import Event
from rules.refusal import Refusal
from rules.wording import sentence
from storage.tables import Alarm
from storage.tables.base import Json

SIZE_UP = ("floors", "construction", "occupancy", "conditions")
STEPS = ("establish", "pass", "assume")
SECOND_PRESS = timedelta(seconds=30)
DOING = "keep the command record"


def size_up(tx: Tx, alarm: Alarm, found: Mapping[str, str], address: str = "") -> str:
    """What is left empty stays as it was."""
    require_sent(tx, alarm, DOING)
    check_lengths(**found)
    given = {name: usual_names(found[name]) for name in SIZE_UP if found.get(name)}
    moved = address not in ("", alarm.address)
    if not moved and given.items() <= alarm.size_up.items():
        return ""
    if moved:
        place_at(tx, alarm, address)
    alarm.size_up = alarm.size_up | given
    text = f"Size-up at {', '.join(filter(None, [alarm.address, describe(alarm)]))}."
    tx.log(Event.SIZE_UP, text, alarm)
    return text


def describe(alarm: Alarm) -> str:
    found = dict(alarm.size_up)
    if found.get("floors", "").isdecimal():
        found["floors"] += " floor" if found["floors"] == "1" else " floors"
    return ", ".join(found[name] for name in SIZE_UP if name in found)


def take(
    tx: Tx, alarm: Alarm, step: str, who: str, *, post: str = "", name: str = "", to: str = ""
) -> str:
    """Establishes, passes or assumes command. Whoever passes it keeps it until it is taken."""
    require_sent(tx, alarm, DOING)
    check_lengths(LONGEST_NAME, who=who, name=name, to=to)
    check_lengths(post=post)
    old = alarm.command
    who = call_sign(tx, who) or old.get("holder", "")
    if not who or step not in STEPS:
        raise Refusal(f"Say who: /strike command {alarm.code} {step} {example(tx, 'E21')}", "who")
    title, holder = _title(alarm, name), _holder(alarm)
    _require_able(tx, alarm, step, who, to, title)
    new = {"name": title, "holder": who, "post": usual_names(post)}
    new["post"] = new["post"] or (old["post"] if holder == who else "")
    if step == "pass":
        new["passed_to"] = call_sign(tx, to) or "the next unit to arrive"
    if new == old and holder:
        return f"Already recorded: {who} has {title}."
    text = _change_of_command(alarm, step, new)
    text += f" Command post: {new['post']}." if new["post"] else ""
    alarm.command, alarm.terminated_at = new, None
    alarm.managed_at = alarm.managed_at or tx.now
    _put_on_scene(tx, alarm, who)
    tx.log(Event.COMMAND, text, alarm, step=step, holder=who)
    return text + radio.after_command(tx.profile, alarm, describe(alarm))


def _holder(alarm: Alarm) -> str | None:
    return None if alarm.terminated_at else alarm.command.get("holder")


def _require_able(tx: Tx, alarm: Alarm, step: str, who: str, to: str, title: str) -> None:
    holder, is_passed = _holder(alarm), "passed_to" in alarm.command
    is_anothers = holder not in (None, who)
    if is_anothers and step != "assume" and not is_passed:
        raise Refusal(
            f"{holder} has {title}. To take it over: /strike command {alarm.code} assume {who}",
            "step",
        )
    if is_anothers and step == "pass":
        raise Refusal(f"{holder} still has {title}, so {who} cannot pass it.", "who")
    if step == "pass":
        require_fire_unit(tx, alarm, call_sign(tx, to), "who")
    elif is_anothers and is_passed:
        require_fire_unit(tx, alarm, who, "who")


def _change_of_command(alarm: Alarm, step: str, new: Json) -> str:
    holder, who, title = _holder(alarm), new["holder"], new["name"]
    if step == "pass":
        return f"{who} is passing {title} to {new['passed_to']}, and keeps it until it is taken."
    if holder == who and "passed_to" not in alarm.command:
        return f"{who} still has {title}."
    if step == "assume" and holder != who:
        return f"{who} has assumed {title}{f' from {holder}' if holder else ''}."
    return f"{who} has established {title}."


def _put_on_scene(tx: Tx, alarm: Alarm, who: str) -> None:
    """Command is taken there."""
    for seat in alarm.away:
        if seat.label == who:
            seat.staffing = aboard(tx.profile, seat, tx.now)
            seat.acknowledged_at = seat.acknowledged_at or tx.now
            seat.arrived_at = seat.arrived_at or tx.now
    if chief := chief_named(tx, who):
        count_in(alarm, chief)


def terminate(tx: Tx, alarm: Alarm, holding: Sequence[str], outcome: str) -> str:
    """Every unit that is not held goes back in service."""
    require_sent(tx, alarm, DOING)
    check_lengths(outcome=outcome)
    if not alarm.command or alarm.terminated_at:
        raise Refusal(f"Nobody has command. To free units: /strike clear {alarm.code}")
    require_no_mayday(alarm)
    held = seats_named(tx, alarm, holding, alarm.away)
    alarm.terminated_at = tx.now
    said = [f"{alarm.command['name']} is terminated{f': {outcome}' if outcome else ''}."]
    said += [f"Holding {labels(held)}."] if held else []
    said += [withdraw(tx, alarm)] if alarm.waiting else []
    said.append(release(tx, alarm, [seat for seat in alarm.away if seat not in held]))
    text = " ".join(said).strip()
    tx.log(Event.COMMAND, text, alarm, step="terminate")
    return text + radio.after_terminating(tx.profile, alarm)


def update(tx: Tx, alarm: Alarm, accounted: bool, report: str) -> str:
    """Command's periodic update, with whether everyone is accounted for."""
    require_sent(tx, alarm, DOING)
    check_lengths(1000, report=report)
    people = "Everyone is accounted for" if accounted else "NOT everyone is accounted for"
    text = f"{people} at {alarm.address}. {sentence(report)}".strip()
    check = {"at": tx.now.isoformat(), "accounted": accounted, "report": sentence(report)}
    if alarm.checks and _repeats(tx, alarm.checks[-1], check):
        return f"Already recorded: {text}"
    alarm.checks = [*alarm.checks, check]
    tx.log(
        Event.ACCOUNTABILITY, text, alarm, tell=[] if accounted else [CHANNEL], accounted=accounted
    )
    if accounted and alarm.open_maydays:
        clear = f"/strike mayday {alarm.code} cleared"
        return f"Recorded, but a MAYDAY IS STILL OPEN. {text} If command has cleared it: {clear}"
    return text


def require_current(tx: Tx, alarm: Alarm, minutes: int) -> None:
    """A prompt's button answers the check that it asked for, and no later one."""
    require_sent(tx, alarm, DOING)
    clock = marks(tx.profile, alarm)
    made = clock.so_far(tx.now) if clock else []
    if when := next((mark.answered_at for mark in made if mark.minutes == minutes), None):
        raise Refusal(
            f"Already recorded at {tx.clock(when)}: that button was for the {minutes}-minute "
            f"check. For a new check: /strike command {alarm.code} update"
        )
    if clock is None or alarm.terminated_at or clock.upcoming(tx.now)[0] != minutes:
        raise Refusal(
            f"That button was for the {minutes}-minute check, which is no longer open, so nothing "
            f"was recorded. For a new check: /strike command {alarm.code} update"
        )


def _repeats(tx: Tx, last: Json, check: Json) -> bool:
    same = last | {"at": check["at"]} == check
    return same and tx.now - datetime.fromisoformat(last["at"]) < SECOND_PRESS


def _title(alarm: Alarm, typed: str) -> str:
    bare = typed[: -len(" command")] if typed.casefold().endswith(" command") else typed
    title: str = alarm.command.get("name") or f"{bare or street_of(alarm.address)} Command"
    if bare and title.casefold() != f"{bare} command".casefold():
        raise Refusal(f"It is {title}, and keeps that name for the whole incident.", "name")
    return title
