"""The one place where the parts are put together."""

import logging
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from functools import partial
from typing import TYPE_CHECKING

from slack_bolt import App
from slack_bolt.authorization import AuthorizeResult

from bot.clock import utc_now
from bot.desk import open_desk, open_twilio
from bot.settings import Settings
from bot.workspace import Workspace
from handlers.accounts import follow_accounts
from handlers.listeners import Listeners
from handlers.messages import Messages
from handlers.phone.texts import hear_text
from handlers.replies import Replies
from operations.desk import Clock
from scheduler import slack
from scheduler.delivery import IN_FLIGHT, Pace, SlackRoute
from scheduler.inbox import Inbox
from scheduler.missed import MissedMessages
from scheduler.phone import PHONE_LINES, PhoneRoute
from scheduler.sender import Route, Sender
from storage.database import Database

if TYPE_CHECKING:
    import httpx

# Reads mostly compute, so more of them at once would only take the processor from the acks.
THREADS = {"reads": 2, "changes": 1, "replies": 32, "sends": IN_FLIGHT + PHONE_LINES}


def thread_pool(name: str) -> Executor:
    return ThreadPoolExecutor(THREADS[name], thread_name_prefix=name)


class Bot:
    """Everything but the threads and sockets, which `Service` starts."""

    def __init__(
        self,
        settings: Settings,
        clock: Clock = utc_now,
        pool: Callable[[str], Executor] = thread_pool,
        paced: bool = True,
        database: Database | None = None,
        to_twilio: "httpx.BaseTransport | None" = None,
    ) -> None:
        self.settings = settings
        self.desk = open_desk(settings, clock, database)
        self.pools = {name: pool(name) for name in THREADS}
        token = settings.slack_bot_token.get_secret_value()
        self.client = slack.client(token, settings.slack_api_url)
        self.workspace = Workspace(self.desk, self.client)

        line, pace = slack.Line(self.client, clock), Pace() if paced else None
        routes: list[Route] = [SlackRoute(self.desk, line, settings.strikedesk_channel, pace)]
        self.inbox: Inbox | None = None
        if settings.has_phones:
            twilio = open_twilio(settings, to_twilio)
            routes.append(PhoneRoute(self.desk, twilio, settings.strikedesk_public_url))
            self.inbox = Inbox(self.desk, twilio, partial(hear_text, self.desk))
        self.sender = Sender(self.desk, routes, self.pools["sends"])
        self.desk.wake_sender = self.sender.wake.set

        secret = settings.slack_signing_secret.get_secret_value()
        bolt_log = logging.getLogger("bolt")
        bolt_log.setLevel(logging.ERROR)  # it warns of having both a client and an authorizer
        self.app = App(
            name="Strike Desk",
            client=self.client,
            logger=bolt_log,
            signing_secret=secret or None,
            request_verification_enabled=bool(secret),  # without one there is no HTTP route
            authorize=_authorize,
            process_before_response=True,
        )
        replies = Replies(self.client, line, self.pools["replies"])
        Listeners(self.desk, replies, self.pools["reads"], self.pools["changes"]).register(self.app)
        messages = Messages(self.desk, replies, self.pools["changes"])
        messages.register(self.app)
        self.missed = MissedMessages(self.desk, self.client, messages.missed, self.inbox)
        follow_accounts(self.app, self.desk, self.pools["changes"])
        self.desk.open()


def _authorize(enterprise_id: str | None, team_id: str | None) -> AuthorizeResult:
    """No listener uses Bolt's client, and Bolt's own check would call Slack before an ack."""
    return AuthorizeResult(enterprise_id=enterprise_id, team_id=team_id)
