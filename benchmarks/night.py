"""A bad night: four teams go at 02:00, and nobody answers for a backfill until 07:30."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from tempfile import TemporaryDirectory

from benchmarks.figures import Figure
from benchmarks.site import Site
from bot.clock import MovableClock
from bot.training import drill
from bot.wiring import Bot
from handlers.hearing import act
from operations.base.people import with_role
from practice.services.surfaces import Message
from practice.standin import StandIn
from trials.rig import DISPATCHER, PROFILE, check

PLACES = ("Malibu", "Malibu", "Camarillo", "Altadena")
TWO_AM = datetime(2026, 9, 9, 9, tzinfo=UTC)
OVERDUE = "Backfill overdue"


def measure(site: Site) -> list[Figure]:
    clock = MovableClock(lambda: TWO_AM)
    with TemporaryDirectory() as folder, StandIn(now=clock) as slack:
        bot = _bot(slack, clock, f"sqlite:///{folder}/night.db")
        for number, place in enumerate(PLACES, 1):
            for words in (f"request immediate Wind Fire at {place}", f"fill R{number}"):
                with bot.desk.change(DISPATCHER) as tx:
                    act(tx, words)
        with bot.desk.read() as tx:
            agencies = {seat.agency for r in tx.active_requests() for seat in r.engines}
            chiefs = [p.slack_id or "" for a in agencies for p in with_role(tx, "fire_chief", a)]
        drill.pass_time(bot, clock, timedelta(hours=2))
        check(all(_about_backfill(slack.dms(chief)) for chief in chiefs), "a chief was not told")
        told = _about_backfill(slack.messages(drill.CHANNEL))
        check(any(DISPATCHER in post.notified for post in told), "the desk was not told")
        drill.pass_time(bot, clock, timedelta(hours=3.5))
        posts = len(_about_backfill(slack.messages(drill.CHANNEL)))
        most = max(len(_about_backfill(slack.dms(chief))) for chief in chiefs)
        bot.desk.database.close()
    return [
        Figure("A bad night: channel posts about backfill", "at most 8", str(posts), posts <= 8),
        Figure("Messages that it is overdue, to a Fire Chief", "at most 4", str(most), most <= 4),
    ]


def _bot(slack: StandIn, clock: MovableClock, url: str) -> Bot:
    bot = Bot(drill.standin_settings(slack, url, PROFILE), clock, lambda _: drill.Inline(), False)
    drill.load_roster(bot.desk, drill.sample_rosters(PROFILE))
    drill.invite_everyone(bot.desk, slack)
    drill.offer_everything(bot.desk)
    return bot


def _about_backfill(messages: Iterable[Message]) -> list[Message]:
    return [each for each in messages if OVERDUE in each.text and not each.thread_ts]
