"""Giving people their Slack accounts, and taking them away."""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import select, update

from operations.base.people import everyone
from operations.base.tx import Tx
from operations.roster.reading import fields_of
from rules.events import Event
from rules.roster.accounts import Account, awaits_account, pair_accounts
from rules.roster.health import some
from storage.tables import Outbox, Person


class Matching(NamedTuple):
    matched: dict[str, str]  # name -> Slack id
    unmatched: dict[str, str]  # name -> why not


def awaiting(tx: Tx) -> list[Person]:
    return [person for person in everyone(tx) if awaits_account(fields_of(person))]


def match_accounts(tx: Tx, accounts: Sequence[Account]) -> Matching:
    people = tx.session.scalars(select(Person).order_by(Person.id)).all()
    matched, unmatched = pair_accounts([fields_of(person) for person in people], accounts)
    for at, member in matched.items():
        people[at].slack_id = member
    found = {people[at].name: member for at, member in matched.items()}
    if found:
        text = f"Matched to Slack by email: {some(found)}."
        tx.log(Event.ROSTER_MATCHED, text, automatic=True, accounts=found)
        tx.roster_changed()
    return Matching(found, {people[at].name: why for at, why in unmatched.items()})


def release_account(tx: Tx, person: Person) -> None:
    """What was posted to the old account is no longer kept current: it may be someone else's."""
    person.slack_id = None
    posted = update(Outbox).where(Outbox.person_id == person.id, Outbox.ts.is_not(None))
    tx.session.execute(posted.values(follows=False, due_at=None))
    tx.session.flush()
