"""Finding the alarm that was meant, and the checks that every change to one begins with."""

import re
from collections.abc import Sequence

from operations.base.access import require
from operations.base.lookup import find_person, find_unit, is_unit
from operations.base.tx import Tx
from rules.lifecycle import AlarmState
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Alarm, Seat

CODE = re.compile(r"A-?(\d{1,9})[,.:]?", re.IGNORECASE)
LONGEST_NAME = 60
LONGEST_TEXT = 300


def require_on(tx: Tx, to_finish: bool = True) -> None:
    """An alarm that was live when they were switched off can still be finished."""
    if not tx.profile.alarms.on and not (to_finish and tx.live_alarms()):
        raise Refusal(
            f"Local incidents are off in {tx.profile.name}'s profile, so nothing was done. "
            "An administrator can switch them on by adding its alarms tables."
        )


def find_alarm(tx: Tx, typed: str | None) -> Alarm:
    """`A12`. With nothing typed, the only one that is live."""
    if not typed and isinstance(tx.heard.topic, Alarm):
        return tx.heard.topic
    match = CODE.fullmatch(typed or "")
    if match and (found := tx.session.get(Alarm, int(match[1]))):
        return found
    require_on(tx)
    live = tx.live_alarms()
    if not typed and len(live) == 1:
        return live[0]
    now = f"Open now: {'; '.join(a.title for a in live[:10])}." if live else "No alarm is open."
    raise Refusal(f"There is no {typed}. {now}" if typed else f"Say which alarm, as A1. {now}")


def require_live(tx: Tx, alarm: Alarm, doing: str) -> None:
    require(tx, doing)
    if not alarm.live:
        raise Refusal(f"{alarm.code} is {alarm.state.words}, so nothing was changed.")


def require_sent(tx: Tx, alarm: Alarm, doing: str) -> None:
    require_live(tx, alarm, doing)
    if alarm.state == AlarmState.OPEN:
        raise Refusal(f"{alarm.code} is not dispatched yet. First: /strike fill {alarm.code}")


def seats_named(tx: Tx, alarm: Alarm, names: Sequence[str], among: Sequence[Seat]) -> list[Seat]:
    """A unit that has been on the alarm twice is known by its latest seat."""
    seats = {seat.unit: seat for seat in among if seat.unit}
    units = (find_unit(tx, name, list(seats), f"on {alarm.code}") for name in names)
    return [seats[unit] for unit in dict.fromkeys(units)]


def call_sign(tx: Tx, typed: str) -> str:
    """A unit's label or a mentioned person's name. Any other call sign is kept as typed."""
    if typed.startswith("<@"):
        return find_person(tx, typed).name
    return find_unit(tx, typed).label if typed and is_unit(tx, typed) else typed


def labels(seats: Sequence[Seat]) -> str:
    return listed(seat.label for seat in seats)


def check_lengths(longest: int = LONGEST_TEXT, /, **fields: str) -> None:
    for name, value in fields.items():
        if len(value) > longest:
            raise Refusal(f"The {name} is {len(value)} characters; the limit is {longest}.", name)
