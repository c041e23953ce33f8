"""Answering the person who acted, and turning any error into such an answer."""

import logging
import re
import secrets
from concurrent.futures import CancelledError, Executor
from contextlib import suppress
from dataclasses import dataclass

from slack_sdk import WebClient
from slack_sdk.webhook import WebhookClient

from rules.refusal import Refusal, Unsure
from scheduler import slack
from storage.database import CommitCut, DatabaseAway
from views.blocks import VALUE_LIMIT, Block, Button, Message, actions, answer
from views.content import Home
from views.forms import Modal
from views.home import pop_up

log = logging.getLogger(__name__)

ROUNDS = 2  # an answer is of use only at once, so it is not queued
CANCELS = re.compile(r"cancel [RA]\d")


@dataclass(frozen=True)
class Caller:
    user: str
    team: str | None
    response_url: str | None = None
    trigger_id: str | None = None
    at_home: bool = False  # on the Home tab, where no message can be seen
    pop_up: str | None = None  # the id of the answer that they pressed a button in
    stamp: str = ""  # of the button that they pressed


@dataclass(frozen=True)
class Replies:
    client: WebClient
    line: slack.Line
    pool: Executor  # of its own, so that a slow Slack holds up no ack and no command

    def say(self, caller: Caller, message: Message) -> None:
        self.pool.submit(self._say, caller, message)

    def open(self, caller: Caller, modal: Modal) -> None:
        self.pool.submit(self._open, caller, modal)

    def write(
        self, channel: str, thread_ts: str | None, only_for: str | None, message: Message
    ) -> None:
        """Where they wrote. In the channel it is private, as the answer to a command is."""
        self.pool.submit(self._write, channel, thread_ts, only_for, message)

    def _write(
        self, channel: str, thread_ts: str | None, only_for: str | None, message: Message
    ) -> None:
        if only_for:
            with suppress(slack.Failure):
                post = self.client.chat_postEphemeral
                slack.say(post, message, channel=channel, user=only_for, thread_ts=thread_ts)
                return
        for _ in range(ROUNDS):
            try:
                self.line.post(only_for or channel, message, None if only_for else thread_ts)
                return
            except slack.Failure as failure:
                log.warning("Could not answer in %s: %s", channel, failure)

    def _open(self, caller: Caller, modal: Modal) -> None:
        view = modal.payload(caller.response_url)
        try:
            self._show(caller, view)
        except slack.Failure as failure:
            log.warning("The %s form did not open: %s", modal.name, failure)
            text = f"Slack did not open the form ({failure}). Try again, or see /strike help."
            self.say(caller, answer(text))

    def draw_home(self, user: str, home: Home) -> None:
        """For someone who is not on the roster, and so cannot have an outbox row."""
        try:
            slack.call(self.client.views_publish, user_id=user, view=home.view)
        except slack.Failure as failure:
            log.warning("Could not draw %s's Home: %s", user, failure)

    def _show(self, caller: Caller, view: Block) -> None:
        if caller.pop_up:
            slack.call(self.client.views_update, view_id=caller.pop_up, view=view)
        else:
            slack.call(self.client.views_open, trigger_id=caller.trigger_id, view=view)

    def _say(self, caller: Caller, message: Message) -> None:
        """Privately where they are; failing that, as a DM."""
        if caller.at_home:
            with suppress(slack.Failure):
                self._show(caller, pop_up(message))
                return
        for _ in range(ROUNDS):
            if caller.response_url and self._respond(caller.response_url, message):
                return
            try:
                self.line.post(caller.user, message)
                return
            except slack.Failure as failure:
                log.warning("Could not answer %s: %s", caller.user, failure)
                if failure.permanent:
                    return

    def _respond(self, url: str, message: Message) -> bool:
        webhook = WebhookClient(url, slack.TIMEOUT_SECONDS, slack.tls(url), retry_handlers=[])
        try:
            return webhook.send(
                text=message.text, blocks=message.blocks,
                response_type="ephemeral", replace_original=False,
            ).status_code == 200  # fmt: skip
        except Exception as error:
            log.warning("A private answer failed: %s", type(error).__name__)
            return False


def refusal(error: Exception) -> Message:
    """Where the bot is unsure what was meant, each reading is a button."""
    choices = error.choices if isinstance(error, Unsure) else {}
    buttons = (
        _reading(label, words) for label, words in choices.items() if len(words) <= VALUE_LIMIT
    )
    return answer(explain(error), actions(*buttons))


def _reading(label: str, words: str) -> Button:
    """A thumb that misses the next button must not stand down a whole team."""
    if CANCELS.match(words):
        return Button(label, words, "danger", f"{label}?")
    return Button(label, words)


def explain(error: Exception) -> str:
    """What to tell the user. Anything unexpected is logged under a reference that they see too."""
    if isinstance(error, Refusal):
        return str(error)
    reference = secrets.token_hex(4)
    if isinstance(error, DatabaseAway):
        log.error("[%s] The database is away: %s", reference, error)
        cause = "Not saved: the database could not be reached."
        if isinstance(error, CommitCut):
            cause = "Not confirmed: the database went away while this was being saved."
    elif isinstance(error, CancelledError):
        log.error("[%s] A command was still waiting at shutdown", reference)
        cause = "Not saved: Strike Desk was restarting."
    else:
        log.error("[%s] A command failed", reference, exc_info=error)
        cause = "Not saved: Strike Desk hit a fault of its own."
    return f"{cause} Check /strike status and try again, or work by phone. Reference {reference}."
