"""Taking a unit out of service, and putting it back."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime

from sqlalchemy import select

from operations.base.access import behalf, require_chief
from operations.base.lookup import all_units, is_unit
from operations.base.people import at_the_desk, on_duty
from operations.base.tx import Priority, Tx
from operations.base.whereabouts import Whereabouts
from rules.coverage.breakdowns import broken_among
from rules.events import Event, Notice
from rules.lifecycle import SeatState
from rules.refusal import Refusal
from storage.tables import CENTRE, Outbox, Person, Seat, Unit

LONGEST_REASON = 300
QUESTIONS = select(Outbox).where(Outbox.subject == CENTRE, Outbox.notice == Notice.BREAKDOWN)


def take_out(tx: Tx, unit: Unit, reason: str = "") -> str:
    require_chief(tx, unit.agency, "take its units out of service")
    if len(reason) > LONGEST_REASON:
        raise Refusal(f"The reason is {len(reason)} characters; the limit is {LONGEST_REASON}.")
    known = unit.out_of_service
    if known and known["confirmed"] and reason in ("", known["reason"]):
        return f"{unit.label} is already out of service."
    _mark(tx, unit, reason or (known["reason"] if known else ""), confirmed=True)
    close_questions(tx, unit)
    text, tell = f"{unit.label} is out of service.", on_duty(tx, unit.agency)
    seat = Whereabouts(tx).seats.get(unit)
    holder = None
    if seat and seat.state == SeatState.ORDERED:
        holder = seat.request or seat.alarm
        text += f" It is still on {holder.name} until a coordinator swaps or drops it."
        tell = [*tell, *at_the_desk(tx)]
    tx.log(
        Event.OUT_OF_SERVICE, text, holder, tell=tell, reason=reason, agency=unit.agency,
        on_behalf_of=behalf(tx, unit.agency),
    )  # fmt: skip
    return text


def broken_by(tx: Tx, seats: Sequence[Seat], reason: str, whole: bool = False) -> list[Seat]:
    """Of the seats that are leaving, those whose unit the reason would take out of service.

    Where the `whole` of a team or an alarm ends, the reason must name the unit.
    """
    able = [s for s in seats if s.unit and not (s.unit.out_of_service or s.unit.stands_in_for)]
    others = [each.name for seat in able for each in (seat.request or seat.alarm).seats]
    others += [word for word in re.findall(r"\w+", reason) if is_unit(tx, word)]
    broken = broken_among(reason, [seat.name for seat in able], others, whole)
    return list({seat.unit: seat for seat in able if seat.name in broken}.values())


def note_breakdowns(
    tx: Tx, seats: Sequence[Seat], reason: str, whole: bool = False
) -> dict[Seat, str]:
    """A unit that comes off for one is not sent again unasked. Returns what to say of each."""
    said = {}
    for seat in broken_by(tx, seats, reason, whole):
        if unit := seat.unit:
            _mark(tx, unit, reason[:LONGEST_REASON], confirmed=False)
            _ask(tx, unit, on_duty(tx, unit.agency))
            said[seat] = f"{unit.name} is not picked for anything until it is back in service."
    return said


def pass_breakdowns_on(tx: Tx) -> None:
    """One that no chief has confirmed is put to whoever has the duty now."""
    for unit, since in unconfirmed(tx).items():
        asked = {row.person for row in _questions(tx, unit) if row.created_at >= since}
        _ask(tx, unit, (chief for chief in on_duty(tx, unit.agency) if chief not in asked))


def unconfirmed(tx: Tx) -> dict[Unit, datetime]:
    """Each breakdown that no chief has answered for, and since when."""
    return tx.of_roster("unconfirmed", lambda: _unconfirmed(tx))


def _unconfirmed(tx: Tx) -> dict[Unit, datetime]:
    states = ((unit, unit.out_of_service) for unit in all_units(tx))
    return {
        unit: datetime.fromisoformat(state["since"])
        for unit, state in states
        if state and not state["confirmed"]
    }


def close_questions(tx: Tx, unit: Unit) -> None:
    """Each chief's question is edited to say how it was settled."""
    for row in _questions(tx, unit):
        row.due_at, row.revision = tx.now, row.revision + 1


def _questions(tx: Tx, unit: Unit) -> list[Outbox]:
    return [row for row in tx.session.scalars(QUESTIONS) if row.about["unit"] == unit.id]


def _ask(tx: Tx, unit: Unit, chiefs: Iterable[Person]) -> None:
    for chief in chiefs:
        tx.send(Notice.BREAKDOWN, chief, None, Priority.ROUTINE, {"unit": unit.id})


def put_back(tx: Tx, unit: Unit) -> str:
    require_chief(tx, unit.agency, "put its units back in service")
    if not unit.out_of_service:
        return f"{unit.label} was not out of service. It is {Whereabouts(tx).words(unit)}."
    unit.out_of_service, tx.units_moved = None, True
    close_questions(tx, unit)
    where, text = Whereabouts(tx), f"{unit.label} is back in service."
    seat = where.seats.get(unit)
    if seat:
        text += f" It is {where.words(unit)}."
    tx.log(
        Event.IN_SERVICE, text, (seat.request or seat.alarm) if seat else None,
        tell=on_duty(tx, unit.agency), agency=unit.agency, on_behalf_of=behalf(tx, unit.agency),
    )  # fmt: skip
    return text


def _mark(tx: Tx, unit: Unit, reason: str, confirmed: bool) -> None:
    since = unit.out_of_service["since"] if unit.out_of_service else tx.now.isoformat()
    unit.out_of_service = {"since": since, "reason": reason, "confirmed": confirmed}
    tx.units_moved = True
