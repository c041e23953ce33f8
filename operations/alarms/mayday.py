"""A Mayday: the time first, and everything else after."""

from collections.abc import Collection, Mapping
from datetime import datetime

from operations.access import actor, require
from operations.alarms.lookup import LONGEST_TEXT, check_lengths
from operations.alarms.worksheet import reticked
from operations.tx import CHANNEL, Priority, Tx
from rules.alarms.layout import usual_names
from rules.refusal import Refusal
from storage.tables import Alarm
from storage.tables.base import Json

DETAILS = ("location", "unit", "name", "air", "resources")


def declare(
    tx: Tx, alarm: Alarm, details: Mapping[str, str] | None = None, further: int | None = None
) -> int:
    """Anyone on the roster may. Returns its number.

    While one is open, another press is the same Mayday. A `further` one comes with its number,
    so that its button is as safe to press twice.
    """
    by = actor(tx).name
    if not alarm.live:
        raise Refusal(f"{alarm.code} is {alarm.state}, so no Mayday was recorded. Use the radio.")
    if further and further <= len(alarm.maydays):
        return further
    if further or not alarm.open_maydays:
        called = {"at": tx.now.isoformat(), "by": by, "cleared_at": None}
        alarm.maydays = [*alarm.maydays, called | {"details": {}, "steps": {}}]
        about = {"mayday": len(alarm.maydays)}
        for to in (CHANNEL, *{alarm.coordinator} - {tx.actor}):
            tx.send("mayday", to, alarm, Priority.MAYDAY, about, follows=True)
        tx.log("mayday", f"MAYDAY at {alarm.address}, {tx.clock(tx.now)}.", alarm)
    number = alarm.open_maydays[-1]
    _note(tx, alarm, number, details or {})
    return number


def declare_unplaced(tx: Tx, words: str) -> str:
    """With several alarms open and none named, the time is still stamped and the channel told."""
    text = f"MAYDAY called by {actor(tx).name} at {tx.clock(tx.now)}; the alarm was not named."
    text += f' Heard: "{words[:LONGEST_TEXT]}".' * bool(words)
    tx.log("mayday", text)
    tx.send("which mayday", CHANNEL, None, Priority.MAYDAY, {"text": text})
    return text


def which(alarm: Alarm, number: int | None) -> int:
    """The one named; or else the only one open; or else the latest."""
    if number is None and len(alarm.open_maydays) > 1:
        raise Refusal(f"{alarm.code} has more than one Mayday open. Use the buttons on each.")
    number = number or next(iter(alarm.open_maydays), len(alarm.maydays))
    if not 0 < number <= len(alarm.maydays):
        raise Refusal(f"{alarm.code} has no such Mayday. To call one: /strike mayday {alarm.code}")
    return number


def record(
    tx: Tx,
    alarm: Alarm,
    number: int,
    details: Mapping[str, str],
    done: Collection[str] = (),
    undone: Collection[str] = (),
) -> None:
    """What is left empty stays as it was."""
    require(tx, "keep the Mayday record")
    check_lengths(**details)
    _note(tx, alarm, number, details)
    steps = alarm.maydays[number - 1]["steps"]
    steps, said = reticked(tx, tx.profile.alarms.mayday, steps, done, undone)
    if said:
        _write(alarm, number, steps=steps)
        tx.log("mayday steps", f"Mayday {number}. {said}", alarm)


def clear(tx: Tx, alarm: Alarm, number: int) -> str:
    require(tx, "clear a Mayday")
    mayday = alarm.maydays[number - 1]
    if at := mayday["cleared_at"]:
        return f"That Mayday was already cleared, at {tx.clock(datetime.fromisoformat(at))}."
    _write(alarm, number, cleared_at=tx.now.isoformat())
    called = tx.clock(datetime.fromisoformat(mayday["at"]))
    text = f"The Mayday of {called} is cleared at {tx.clock(tx.now)}."
    text += " Another is still open." if alarm.open_maydays else ""
    tx.log("mayday cleared", text, alarm, tell=[CHANNEL])
    return text


def _note(tx: Tx, alarm: Alarm, number: int, details: Mapping[str, str]) -> None:
    old = alarm.maydays[number - 1]["details"]
    details = {**details, "location": usual_names(details.get("location", ""))}
    if new := {name: value for name, value in details.items() if value not in ("", old.get(name))}:
        _write(alarm, number, details=old | new)
        said = "; ".join(f"{name}: {value}" for name, value in new.items())
        tx.log("mayday details", f"Mayday {number}, {said}.", alarm)


def _write(alarm: Alarm, number: int, **values: Json | str) -> None:
    alarm.maydays = [m | values if n == number else m for n, m in enumerate(alarm.maydays, 1)]
