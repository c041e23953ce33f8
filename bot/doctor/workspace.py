"""Slack: the tokens, their scopes, the channel and people's accounts. Nothing is posted."""

import re
from collections.abc import Iterable, Iterator, Sequence

from bot.doctor.samples import samples
from bot.doctor.settings import WHERE_FOUND
from bot.manifest import FURTHER_SCOPES, SCOPES
from bot.settings import Settings
from operations.roster.reading import Records
from rules.roster.accounts import Account
from rules.roster.health import Finding, account_findings, some
from rules.roster.records import Fields
from rules.wording import listed
from scheduler import slack
from scheduler.directory import Directory

REINSTALL = "Paste the output of strikedesk manifest into the Slack app, and reinstall it."
INVITE = "In the channel, type: /invite @Strike Desk"
_INVALID = {"invalid_blocks", "invalid_message", "invalid_view"}
_ERROR_CODE = re.compile(r"[a-z_]+")  # any other failure is the connection's, not Slack's answer


class Workspace:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._token = settings.slack_bot_token.get_secret_value()
        self._client = slack.client(self._token, settings.slack_api_url)
        self._signed_in = False

    def check_bot_token(self) -> Iterator[Finding]:
        if not self._token:
            return
        try:
            answer = slack.call(self._client.auth_test)
        except slack.Failure as failure:
            yield _failed("SLACK_BOT_TOKEN", failure, _copy_again("SLACK_BOT_TOKEN", "xoxb-"))
            return
        if not answer.get("bot_id"):
            text = "SLACK_BOT_TOKEN is not a bot's token."
            yield Finding("fault", text, _copy_again("SLACK_BOT_TOKEN", "xoxb-"))
            return
        self._signed_in = True
        yield Finding("ok", f"SLACK_BOT_TOKEN works, in the workspace {answer['team']}.")
        granted = {name.lower(): value for name, value in answer.headers.items()}.get(
            "x-oauth-scopes"
        )
        if granted is None:
            yield Finding("skipped", "Slack did not say which scopes the token has.")
        elif lacking := [scope for scope in SCOPES if scope not in re.split(r"[, ]+", granted)]:
            yield Finding("fault", f"The token lacks the scope {listed(lacking)}.", REINSTALL)
        elif absent := [
            scope for scope in FURTHER_SCOPES if scope not in re.split(r"[, ]+", granted)
        ]:
            adds = listed(dict.fromkeys(FURTHER_SCOPES[scope] for scope in absent))
            text = f"The token lacks {listed(absent)}. Reinstalling lets the bot {adds}."
            yield Finding("warning", text, REINSTALL)
        else:
            yield Finding("ok", "It has every scope that the bot needs.")

    def check_app_token(self) -> Iterator[Finding]:
        """Asks for a socket's address but does not connect, so it takes nothing from the bot."""
        if not (token := self._settings.slack_app_token.get_secret_value()):
            return
        client = slack.client(token, self._settings.slack_api_url)
        try:
            slack.call(client.apps_connections_open, app_token=token)
        except slack.Failure as failure:
            yield _failed("SLACK_APP_TOKEN", failure, _copy_again("SLACK_APP_TOKEN", "xapp-"))
        else:
            yield Finding("ok", "SLACK_APP_TOKEN works.")

    def check_channel(self) -> Iterator[Finding]:
        wanted = self._settings.strikedesk_channel
        if not wanted or not self._signed_in:
            text = "The channel is checked once it is set and SLACK_BOT_TOKEN works."
            yield Finding("skipped", text)
            return
        try:
            channel = slack.call(self._client.conversations_info, channel=wanted)["channel"]
        except slack.Failure as failure:
            mend = (
                "Set STRIKEDESK_CHANNEL to an id such as C0123ABC, not a name. "
                f"A private channel is hidden until the bot is in it. {INVITE}"
            )
            scoped = failure.error != "missing_scope"
            yield _failed(f"the channel {wanted}", failure, mend if scoped else REINSTALL)
            return
        name = f"#{channel.get('name', wanted)}"
        if channel.get("is_im"):
            mend = "Set STRIKEDESK_CHANNEL to a channel's id."
            yield Finding("fault", f"{wanted} is a direct message, not a channel.", mend)
        elif channel.get("is_archived"):
            mend = "Unarchive it, or set STRIKEDESK_CHANNEL to another."
            yield Finding("fault", f"{name} is archived.", mend)
        elif not channel.get("is_member"):
            yield Finding("fault", f"The bot is not in {name}.", INVITE)
        else:
            yield Finding("ok", f"The bot is in {name}.")

    def check_blocks(self) -> Iterator[Finding]:
        if not self._signed_in:
            return
        rejected = False
        for sample in samples():
            try:
                slack.call(self._client.blocks_validate, **{sample.argument: sample.payload})
            except slack.Failure as failure:
                if failure.error not in _INVALID:
                    yield Finding("skipped", f"Slack did not check the layouts ({failure}).")
                    return
                rejected = True
                mend = "Upgrade Strike Desk. If that does not help, report this line as a bug."
                yield Finding(
                    "fault", f"Slack rejects the layout of {sample.name} ({failure}).", mend
                )
        if not rejected:
            yield Finding("ok", "Slack accepts a sample of each kind of message and form.")

    def check_accounts(self, records: Records | None) -> Iterator[Finding]:
        if records is None:
            return
        if not self._signed_in:
            yield Finding("skipped", "Slack accounts are checked once SLACK_BOT_TOKEN works.")
            return
        people = [person for person in records.people if person["active"] and person["slack_id"]]
        directory = Directory(self._client)
        try:
            members = directory.read_patiently()
            outsiders = directory.outsiders((person["slack_id"] for person in people), members)
        except slack.Failure as failure:
            yield _failed("the list of members", failure, REINSTALL)
            return
        # Someone outside the workspace chooses their own address, so it must match nobody.
        accounts = members + [account._replace(email=None) for account in outsiders]
        found = [*account_findings(records.people, accounts), *_limits(people, members, outsiders)]
        yield from found or [Finding("ok", "Every Slack account on the roster is active.")]


def _limits(
    people: Sequence[Fields], members: Sequence[Account], outsiders: Sequence[Account]
) -> Iterator[Finding]:
    """Accounts that exist and are not deactivated, but cannot do all that a member's can."""

    def named(accounts: Iterable[Account]) -> list[str]:
        ids = {account.id for account in accounts if not account.deactivated}
        return [person["name"] for person in people if person["slack_id"] in ids]

    if names := named(account for account in members if account.invited):
        text = f"Invited to Slack but never signed in, so not reached there: {some(names)}."
        yield Finding("fault", text, "Have them accept the invitation, or remove their slack_id.")
    if names := named(account for account in members if account.guest):
        text = f"Guests, who may not be offered /strike: {some(names)}."
        yield Finding("warning", text, "Make them full members, or have them use the buttons.")
    if names := named(outsiders):
        text = f"In another workspace, where /strike is not offered: {some(names)}."
        yield Finding("warning", text, "Keep a channel shared with them, so that DMs reach them.")


def _copy_again(name: str, prefix: str) -> str:
    return f"Copy the token that starts {prefix} into {name}. {WHERE_FOUND[name]}"


def _failed(what: str, failure: slack.Failure, mend: str) -> Finding:
    if failure.retry_after is not None:
        text = f"Slack was too busy to check {what}."
        return Finding("fault", text, f"Run this again in {failure.retry_after:.0f} s.")
    if not _ERROR_CODE.fullmatch(failure.error):
        text = f"Slack could not be reached to check {what} ({failure})."
        return Finding("fault", text, "Check the network, any proxy, and SLACK_API_URL.")
    return Finding("fault", f"Slack refused {what} ({failure}).", mend)
