"""Accounts that nobody reads. Slack takes a DM for one, so only its profile gives it away."""

from collections.abc import Iterable

from sqlalchemy import select, update

from operations.base import dead_ends
from operations.base.people import everyone
from operations.base.tx import Tx
from rules.roster.accounts import Account
from storage.tables import Outbox, Person

_PREFIX = "account/"  # sets them apart from the dead ends that a failed message has shown


def is_closed(tx: Tx, slack_id: str) -> bool:
    return _PREFIX + slack_id in dead_ends.known(tx)


def on_roster(tx: Tx) -> set[str]:
    return {person.slack_id for person in everyone(tx) if person.slack_id}


def changed(tx: Tx, accounts: Iterable[Account]) -> list[Account]:
    """Those on the roster that have closed, or opened, since they were last noted."""
    differing = [each for each in accounts if each.is_closed != is_closed(tx, each.id)]
    ours = on_roster(tx) if differing else set()
    return [account for account in differing if account.id in ours]


def note(tx: Tx, accounts: Iterable[Account]) -> None:
    for account in changed(tx, accounts):
        if account.is_closed:
            dead_ends.add(tx, _PREFIX + account.id)
        else:
            _reopen(tx, account.id)


def _reopen(tx: Tx, slack_id: str) -> None:
    """A question or a dispatch that it missed, and that is still owed, now goes."""
    dead_ends.mend(tx, _PREFIX + slack_id)
    owner = select(Person.id).where(Person.slack_id == slack_id)
    missed = update(Outbox).where(
        Outbox.person_id.in_(owner), Outbox.ts.is_(None), Outbox.due_at.is_(None)
    )
    tx.session.execute(missed.values(address=None))
    tx.roster_changed()
