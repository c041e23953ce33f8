"""The workspace's members, and the job that finds people who have since joined it."""

import logging
from datetime import datetime, timedelta
from time import sleep

from slack_sdk import WebClient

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
                Account(m["id"], m.get("profile", {}).get("email"), bool(m.get("deleted")))
                for m in page["members"] or ()
                if not m.get("is_bot")
            ]
            self._cursor = (page["response_metadata"] or {}).get("next_cursor") or None
            if self._cursor is None:
                accounts, self._accounts = self._accounts, []
                return accounts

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
        with self._desk.read() as tx:
            wanted = {person.email for person in awaiting(tx)}
        if not wanted or now < self._resting_until or (wanted <= self._sought and now < self._due):
            return
        self._sought, self._due = wanted, now + LOOK_AGAIN
        accounts = self._directory.read()
        with self._desk.change() as tx:
            match_accounts(tx, accounts)
