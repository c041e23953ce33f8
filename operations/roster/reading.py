"""Reading the roster, and who may see how much of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from operations.base.access import actor, has_role, is_chief, is_coordinator, require
from operations.base.lookup import all_units
from operations.base.people import everyone, with_role
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from rules.refusal import Refusal
from rules.roster.health import some
from rules.roster.merging import CENTRE_STAFF, blank_person, blank_unit
from rules.roster.records import Fields
from storage.tables import Person, Unit

Entry = Unit | Person
LARGEST_ID = 2**31 - 1


@dataclass
class Group:
    """An agency, or the center's own staff."""

    code: str
    name: str
    units: list[Unit] = field(default_factory=list)
    people: list[Person] = field(default_factory=list)


class Records(NamedTuple):
    units: list[Fields]
    people: list[Fields]


def groups(tx: Tx) -> dict[str, Group]:
    """An agency that has left the profile is here for as long as it has entries."""
    found = {code: Group(code, agency.name) for code, agency in tx.profile.agencies.items()}
    found = {CENTRE_STAFF: Group(CENTRE_STAFF, "Center staff"), **found}
    for entry in entries(tx):
        for code in agencies_of(entry):
            group = found.setdefault(code, Group(code, code))
            if isinstance(entry, Unit):
                group.units.append(entry)
            else:
                group.people.append(entry)
    return found


def entries(tx: Tx) -> list[Entry]:
    return [*everyone(tx), *all_units(tx)]


def stored(session: Session, table: type[Entry]) -> Sequence[Entry]:
    """The retired too."""
    return session.scalars(select(table).order_by(table.id)).all()  # type: ignore[return-value]


def records(session: Session) -> Records:
    return Records(*([fields_of(row) for row in stored(session, t)] for t in (Unit, Person)))


def fields_of(entry: Entry) -> Fields:
    blank = blank_unit() if isinstance(entry, Unit) else blank_person()
    return {name: getattr(entry, name) for name in blank}


def by_number(tx: Tx, table: type[Entry], number: int) -> Entry:
    entry = tx.session.get(table, number) if number <= LARGEST_ID else None
    if not isinstance(entry, Entry):
        raise Refusal("That is not on the roster. See /strike roster.")
    return entry


def label(entry: Entry) -> str:
    return entry.label if isinstance(entry, Unit) else entry.name


def agencies_of(entry: Entry) -> list[str]:
    return [entry.agency] if isinstance(entry, Unit) else entry.agencies or [CENTRE_STAFF]


def seated(tx: Tx) -> dict[Entry, str]:
    """Each unit and person that is held or out, with the team or alarm that has them."""
    return {entry: seat.holder_name for entry, seat in Whereabouts(tx).seats.items()}


def is_admin(tx: Tx) -> bool:
    return has_role(actor(tx), "admin")


def sees_everything(tx: Tx) -> bool:
    return is_admin(tx) or is_coordinator(tx)


def sees_group(tx: Tx, code: str) -> bool:
    return sees_everything(tx) or is_chief(actor(tx), code)


def sees_entry(tx: Tx, entry: Entry) -> bool:
    return entry is actor(tx) or any(sees_group(tx, code) for code in agencies_of(entry))


def sees_contacts(tx: Tx, person: Person) -> bool:
    return person is actor(tx) or sees_everything(tx)


def require_sight(tx: Tx, allowed: bool) -> None:
    others = "that agency's chiefs, an administrator"
    require(tx, "see that part of the roster", allowed=allowed, others=others)


def require_admin(tx: Tx) -> None:
    """Not even a coordinator, since whoever changes the roster hands out every role."""
    if not is_admin(tx):
        admins = some(person.name for person in with_role(tx, "admin"))
        ask = f"Those are: {admins}." if admins else "There is none: use strikedesk import."
        raise Refusal(f"Only an administrator may change the roster. Nothing was changed. {ask}")
