"""Which Slack workspace is the center's. Slack says; the database remembers, for an outage."""

from slack_sdk import WebClient

from operations.desk import Desk
from rules.refusal import Refusal
from scheduler import slack

REJECTED = {"invalid_auth", "not_authed", "token_revoked", "token_expired", "account_inactive"}


class Workspace:
    def __init__(self, desk: Desk, client: WebClient) -> None:
        self._desk, self._client = desk, client
        with desk.glance() as tx:
            self._id = tx.centre.workspace

    def confirm(self) -> None:
        """Asks Slack. Refuses a token that Slack rejects; raises `Failure` if Slack is down."""
        try:
            team = slack.call(self._client.auth_test)["team_id"]
        except slack.Failure as failure:
            if failure.error in REJECTED:
                raise Refusal(f"Slack refused SLACK_BOT_TOKEN ({failure}).") from None
            raise
        if team != self._id:
            with self._desk.change() as tx:
                tx.centre.workspace = team
            self._id = team

    def is_ours(self, team: str | None) -> bool:
        if self._id is None:
            try:
                self.confirm()
            except slack.Failure as failure:
                raise Refusal(
                    f"Nothing was done: Slack has not yet confirmed this workspace ({failure}). "
                    "Try again, or work by phone."
                ) from None
        return team == self._id
