"""The workspace's members, and the jobs that notice who has joined it or left."""

import logging
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from time import sleep

from slack_sdk import WebClient

from operations.delivery import closed_accounts
from operations.desk import Desk
from operations.roster.accounts import awaiting, match_accounts
from rules.roster.accounts import Account
from scheduler import slack
from storage.database import DatabaseAway

log = logging.getLogger(__name__)

PAGE = 200
PATIENCE_SECONDS = 180  # how long the command line waits, in all, on Slack's rate limit
GLANCE_SECONDS = 30  # how often the job looks at the roster
LOOK_AGAIN = timedelta(minutes=10)


class Directory:
    """One listing serves any number of people, where a look-up each would take minutes."""

    def __init__(self, client: WebClient) -> None:
        self._client = client
        self._accounts: list[Account] = []
        self._cursor: str | None = None

    def read(self) -> list[Account]:
        """Raises Failure. After a 429, the next call goes on from the page that was refused."""
        while True:
            try:
                page = slack.call(self._client.users_list, limit=PAGE, cursor=self._cursor)
            except slack.Failure as failure:
                if failure.retry_after is None:
                    self._accounts, self._cursor = [], None
                raise
            self._accounts += [
                slack.account_of(m) for m in page["members"] or () if not m.get("is_bot")
            ]
            self._cursor = (page["response_metadata"] or {}).get("next_cursor") or None
            if self._cursor is None:
                accounts, self._accounts = self._accounts, []
                return accounts

    def outsiders(self, wanted: Iterable[str], members: Iterable[Account]) -> list[Account]:
        """Those of a sibling workspace or another organization, whom the listing leaves out."""
        found = []
        for slack_id in sorted(set(wanted) - {member.id for member in members}):
            try:
                found.append(slack.look_up(self._client, slack_id))
            except slack.Failure as failure:
                if not failure.is_dead_end:
                    raise
        return found

    def read_patiently(self) -> list[Account]:
        waited = 0.0
        while True:
            try:
                return self.read()
            except slack.Failure as failure:
                if failure.retry_after is None:
                    raise
                pause = max(failure.retry_after, 1)
                if (waited := waited + pause) > PATIENCE_SECONDS:
                    raise
                sleep(pause)


class Newcomers:
    """Asks Slack only while someone awaits an account, and at once for a new address."""

    def __init__(self, desk: Desk, client: WebClient) -> None:
        self._desk, self._directory = desk, Directory(client)
        self._sought: set[str | None] = set()
        self._due: datetime = desk.clock()
        self._resting_until = self._due

    def look(self) -> None:
        try:
            self._look(self._desk.clock())
        except slack.Failure as failure:
            log.warning("Could not match people to Slack: %s", failure)
            if failure.retry_after is not None:
                rest = timedelta(seconds=failure.retry_after)
                self._due = self._resting_until = self._desk.clock() + rest
        except DatabaseAway as away:
            log.warning("Could not match people to Slack: %s", away)

    def _look(self, now: datetime) -> None:
        with self._desk.glance() as tx:
            wanted = {person.email for person in awaiting(tx)}
        if not wanted or now < self._resting_until or (wanted <= self._sought and now < self._due):
            return
        self._sought, self._due = wanted, now + LOOK_AGAIN
        accounts = self._directory.read()
        with self._desk.change() as tx:
            match_accounts(tx, accounts)


class Closures:
    """Finds the closed accounts that no event told of: it was missed, or is not subscribed to."""

    def __init__(self, desk: Desk, client: WebClient) -> None:
        self._desk, self._directory = desk, Directory(client)
        self._checked: set[str] = set()
        self._due: datetime = desk.clock()

    def look(self) -> None:
        try:
            self._look(self._desk.clock())
        except (slack.Failure, DatabaseAway) as trouble:
            log.warning("Could not check for deactivated Slack accounts: %s", trouble)
            if isinstance(trouble, slack.Failure) and trouble.retry_after is not None:
                self._due = self._desk.clock() + timedelta(seconds=trouble.retry_after)

    def _look(self, now: datetime) -> None:
        with self._desk.glance() as tx:
            wanted = closed_accounts.on_roster(tx)
        if wanted <= self._checked and now < self._due:
            return
        self._checked, self._due = wanted, now + LOOK_AGAIN
        members = self._directory.read()
        note_accounts(self._desk, members + self._directory.outsiders(wanted, members))


def note_accounts(desk: Desk, accounts: Sequence[Account]) -> None:
    """Reads first, since Slack reports every change to anyone's profile or status."""
    with desk.glance() as tx:
        changed = closed_accounts.changed(tx, accounts)
    if changed:
        with desk.change() as tx:
            closed_accounts.note(tx, changed)
