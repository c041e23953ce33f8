"""A Mayday: the time first, and everything else after."""

from collections.abc import Collection, Iterable, Mapping
from datetime import datetime

from sqlalchemy import select

from operations.alarms.lookup import LONGEST_TEXT, check_lengths
from operations.alarms.worksheet import reticked
from operations.base.access import actor, require
from operations.base.people import at_the_desk
from operations.base.tx import CHANNEL, Priority, Recipient, Tx
from rules.alarms.layout import usual_names
from rules.events import Event, Notice
from rules.refusal import Refusal
from storage.tables import Alarm, LogEntry, Outbox
from storage.tables.base import Json

DETAILS = ("location", "unit", "name", "air", "resources")


def declare(
    tx: Tx,
    alarm: Alarm,
    details: Mapping[str, str] | None = None,
    further: int | None = None,
    call: LogEntry | None = None,
) -> int:
    """Anyone on the roster may. Returns its number.

    While one is open, another press is the same Mayday, unless it names someone else. A `further`
    one comes with its number, and one first made with no alarm comes with that `call`, so that
    their buttons are as safe to press twice.
    """
    by, details = actor(tx).name, details or {}
    for placed, mayday in enumerate(alarm.maydays, 1):
        if placed == further or (call and call.id in mayday["calls"]):
            return placed
    if not alarm.live:
        raise Refusal(
            f"{alarm.code} is {alarm.state.words}, so no Mayday was recorded. Use the radio."
        )
    number = None if further else _same_mayday(alarm, details)
    tell = [CHANNEL] if number else []  # an edit to its message would alert nobody
    if number is None:
        at, by = (call.at, call.by) if call else (tx.now, by)
        called = {"at": at.isoformat(), "by": by, "cleared_at": None}
        alarm.maydays = [*alarm.maydays, called | {"details": {}, "steps": {}, "calls": []}]
        number = len(alarm.maydays)
        alert(tx, alarm, number, [CHANNEL, *at_the_desk(tx)])
        tx.log(Event.MAYDAY, f"MAYDAY at {alarm.address}, {tx.clock(at)}.", alarm)
    if call:
        _write(alarm, number, calls=[*alarm.maydays[number - 1]["calls"], call.id])
    _note(tx, alarm, number, details, tell)
    return number


def alert(tx: Tx, alarm: Alarm, number: int, recipients: Iterable[Recipient]) -> None:
    """Those who have not had it, but for whoever is entering it."""
    about = {"mayday": number}
    sent = select(Outbox).where(Outbox.subject == alarm.code, Outbox.notice == Notice.MAYDAY)
    had = [row.person for row in tx.session.scalars(sent) if row.about == about]
    for to in recipients:
        if to not in had and (to is CHANNEL or to is not tx.actor):
            tx.send(Notice.MAYDAY, to, alarm, Priority.MAYDAY, about, follows=True)


def declare_unplaced(tx: Tx, words: str, typed: str | None) -> Json:
    """Where no open alarm was named, the time is still stamped and the channel told."""
    why = f"{typed} is not open" if typed else "the alarm was not named"
    text = f"MAYDAY called by {actor(tx).name} at {tx.clock(tx.now)}; {why}."
    text += f' Heard: "{words[:LONGEST_TEXT]}".' if words else ""
    tx.log(Event.MAYDAY, text, heard=words)
    tx.session.flush()
    about = {"text": text, "call": tx.entries[-1][0].id}
    for to in (CHANNEL, *(person for person in at_the_desk(tx) if person is not tx.actor)):
        tx.send(Notice.WHICH_MAYDAY, to, None, Priority.MAYDAY, about)
    return about


def unplaced(tx: Tx, number: int | None) -> LogEntry | None:
    entry = tx.session.get(LogEntry, number) if number else None
    return entry if entry and entry.event == Event.MAYDAY and not entry.subject else None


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
        tx.log(Event.MAYDAY_STEPS, f"Mayday {number}. {said}", alarm)


def clear(tx: Tx, alarm: Alarm, number: int) -> str:
    require(tx, "clear a Mayday")
    mayday = alarm.maydays[number - 1]
    if at := mayday["cleared_at"]:
        return f"That Mayday was already cleared, at {tx.clock(datetime.fromisoformat(at))}."
    _write(alarm, number, cleared_at=tx.now.isoformat())
    called = tx.clock(datetime.fromisoformat(mayday["at"]))
    text = f"The Mayday of {called} is cleared at {tx.clock(tx.now)}."
    text += " Another is still open." if alarm.open_maydays else ""
    tx.log(Event.MAYDAY_CLEARED, text, alarm, tell=[CHANNEL])
    return text


def _same_mayday(alarm: Alarm, details: Mapping[str, str]) -> int | None:
    """The open one about the same unit or person; or else the latest that names no other."""
    agreeing = []
    for number in alarm.open_maydays:
        known = alarm.maydays[number - 1]["details"]
        both = [who for who in ("unit", "name") if details.get(who) and known.get(who)]
        if all(details[who].casefold() == known[who].casefold() for who in both):
            agreeing.append((len(both), number))
    return max(agreeing)[1] if agreeing else None


def _note(
    tx: Tx, alarm: Alarm, number: int, details: Mapping[str, str], tell: Iterable[Recipient] = ()
) -> None:
    old = alarm.maydays[number - 1]["details"]
    details = {**details, "location": usual_names(details.get("location", ""))}
    if new := {name: value for name, value in details.items() if value not in ("", old.get(name))}:
        said = "; ".join(f"{name}: {value}" for name, value in new.items())
        if "heard" in new and "heard" in old:
            new["heard"] = f"{old['heard']} / {new['heard']}"
        _write(alarm, number, details=old | new)
        tx.log(Event.MAYDAY_DETAILS, f"Mayday {number}, {said}.", alarm, tell=tell)


def _write(alarm: Alarm, number: int, **values: object) -> None:
    alarm.maydays = [m | values if n == number else m for n, m in enumerate(alarm.maydays, 1)]
