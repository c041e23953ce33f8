"""Slack's word that an account was deactivated, reactivated or taken up."""

from concurrent.futures import Executor
from typing import Any

from slack_bolt import App

from operations.desk import Desk
from scheduler.directory import note_accounts
from scheduler.slack import account_of


def follow_accounts(app: App, desk: Desk, changes: Executor) -> None:
    @app.event("user_change")
    def user_changed(event: dict[str, Any]) -> None:
        changes.submit(note_accounts, desk, [account_of(event["user"])])
