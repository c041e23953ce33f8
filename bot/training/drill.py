"""What the practice room and the tests share: a bot on the stand-in, and time that can pass."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from pydantic import SecretStr

from bot.clock import MovableClock
from bot.settings import Settings
from bot.wiring import Bot
from operations.base.people import everyone, with_role
from operations.delivery import phone
from operations.desk import Desk
from operations.roster.importing import import_rosters, read_rosters
from operations.teams import availability
from practice.standin import StandIn
from rules.profile.loading import SHIPPED

CHANNEL = "CSTRIKE"
P = ParamSpec("P")
T = TypeVar("T")


class Inline(Executor):
    """Does the work at once, on the caller's thread."""

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        future: Future[T] = Future()
        try:
            future.set_result(fn(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)
        return future


def standin_settings(slack: StandIn, database_url: str, profile: str, **more: Any) -> Settings:
    """Built without the environment or `.env`, so that no real token or database can leak in."""
    values: dict[str, Any] = {
        "slack_bot_token": SecretStr(slack.bot_token),
        "slack_signing_secret": SecretStr(slack.signing_secret),
        "slack_api_url": slack.api_url,
        "strikedesk_channel": CHANNEL,
        "strikedesk_profile": profile,
        "database_url": SecretStr(database_url),
        "port": 0,
    }
    return Settings.model_construct(**values | more)


def phone_settings(slack: StandIn) -> dict[str, Any]:
    return {
        "twilio_account_sid": slack.twilio_sid,
        "twilio_auth_token": SecretStr(slack.twilio_token),
        "twilio_from": "+15005550006",
        "twilio_api_url": slack.twilio_url,
    }


def sample_rosters(profile: str) -> list[Path]:
    return [Path(str(SHIPPED / f"{profile}-{part}.csv")) for part in ("units", "people")]


def load_roster(desk: Desk, files: Sequence[Path]) -> None:
    rosters = read_rosters(desk.profile, files)
    with desk.change() as tx:
        import_rosters(tx, rosters)


def offer_everything(desk: Desk) -> None:
    with desk.change() as tx:
        tx.actor = next(iter(with_role(tx, "coordinator")), None)
        for agency in desk.profile.agencies if desk.profile.duties.availability else ():
            availability.report_all(tx, agency)


def invite_everyone(desk: Desk, slack: StandIn) -> None:
    slack.add_channel(CHANNEL, "strike-teams")
    with desk.glance() as tx:
        for person in everyone(tx):
            group = desk.profile.agency_name(next(iter(person.agencies), None))
            if person.slack_id:
                slack.add_user(person.slack_id, person.name, person.email, person.phone, group)
            elif person.phone:
                slack.add_phone(person.phone, person.name, group)


def catch_up(bot: Bot) -> None:
    """Fires and sends all that is due. The bot's sends must be `Inline`."""
    bot.missed.look()
    if bot.inbox:
        bot.inbox.poll()
    bot.desk.tick()
    while bot.sender.send_due():
        pass


def pass_time(bot: Bot, clock: MovableClock, span: timedelta) -> None:
    """Stops at each deadline, text and call on the way, as a running bot would."""
    end = clock() + span
    catch_up(bot)
    while (due := _next_stop(bot)) and due < end:
        clock.move_to(due)
        catch_up(bot)
    clock.move_to(end)
    catch_up(bot)


def _next_stop(bot: Bot) -> datetime | None:
    with bot.desk.peek() as tx:
        ring = phone.next_due(tx) if bot.desk.phones else None
    if ring:  # one that is already due is waiting its turn
        ring = max(ring, tx.now + timedelta(seconds=1))
    return min(filter(None, (ring, bot.desk.next_deadline())), default=None)
