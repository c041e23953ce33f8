"""Setting up the practice room: the real bot, on the stand-in, with a throwaway database."""

import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager
from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from pydantic import SecretStr

from bot.clock import MovableClock
from bot.feeds import load_sample
from bot.manifest import manifest
from bot.serving.service import Service
from bot.training import drill
from bot.training.exercises import exercises
from bot.wiring import Bot, thread_pool
from operations.base.people import with_role
from operations.roster.accounts import awaiting, match_accounts
from practice.room import Room
from practice.services.webhooks import over_loopback
from practice.standin import StandIn
from rules.profile import shipped_profiles
from rules.refusal import Refusal
from rules.roster.accounts import Account

KEYS_URL = "https://practice.invalid"  # stands for the bot, whose port is not known until it starts


@contextmanager
def practice_room(
    profile: str, port: int, rosters: Sequence[Path] = (), clock: MovableClock | None = None
) -> Iterator[Room]:
    if not rosters and profile not in shipped_profiles():
        shipped = " or ".join(shipped_profiles())
        raise Refusal(
            f"There is no sample roster for {profile}. Give --roster FILE, or use {shipped}."
        )
    time, moving = clock or MovableClock(), threading.Lock()
    with ExitStack() as stack:
        folder = stack.enter_context(TemporaryDirectory(prefix="strikedesk-"))
        slack = stack.enter_context(StandIn(now=time))
        slack.install(manifest())
        more = {"slack_app_token": SecretStr(slack.app_token), **drill.phone_settings(slack)}
        more["strikedesk_public_url"] = KEYS_URL
        settings = drill.standin_settings(slack, f"sqlite:///{folder}/practice.db", profile, **more)
        bot = Bot(settings, time, _pool, paced=False)
        drill.load_roster(bot.desk, rosters or drill.sample_rosters(profile))
        with bot.desk.change() as tx:  # there is no real Slack to find them in
            match_accounts(tx, [Account(f"UPRACTICE{p.id}", p.email) for p in awaiting(tx)])
            first = next((p.slack_id for p in with_role(tx, "coordinator") if p.slack_id), None)
        if first is None:
            raise Refusal("The roster needs a coordinator with a slack_id or an email address.")
        drill.invite_everyone(bot.desk, slack)
        drill.offer_everything(bot.desk)
        service = stack.enter_context(Service(bot))
        slack.deliver_keys_to(
            lambda url, *call: over_loopback(url.replace(KEYS_URL, service.url), *call)
        )
        load_sample(bot.desk)

        def advance(minutes: int) -> None:
            with moving:
                drill.pass_time(bot, time, timedelta(minutes=minutes))

        centre = bot.desk.profile
        suggestions = [] if rosters else exercises(profile)
        try:
            room = Room(
                slack,
                centre.name,
                centre.timezone,
                drill.CHANNEL,
                first,
                advance,
                suggestions,
                port,
            )
            stack.enter_context(room)
        except OSError as error:
            raise Refusal(
                f"Cannot listen on port {port} ({error.strerror}). Choose another."
            ) from None
        yield room


def _pool(name: str) -> Executor:
    """Sends are finished before the clock moves on, so that each shows its own time."""
    return drill.Inline() if name == "sends" else thread_pool(name)
