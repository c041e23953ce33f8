"""A center under trial: a database, the stand-in, and bots in processes of their own."""

import json
import multiprocessing
import random
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from ctypes import c_double
from dataclasses import dataclass
from datetime import timedelta
from itertools import count, takewhile
from pathlib import Path
from typing import TypeVar

import httpx
from pydantic import SecretStr
from sqlalchemy import select

from bot.training import drill
from operations.base import deadlines
from operations.base.tx import Tx
from operations.delivery import outbox
from operations.desk import Desk
from operations.overview.export import export
from practice.services.blocks import Json
from practice.services.delivery import over_http
from practice.standin import StandIn
from rules.profile import load_profile
from storage.database import Database
from storage.tables import Outbox, Ring
from trials import process
from trials.ledger import Ledger

T = TypeVar("T")
PROFILE = "verdugo"
DISPATCHER = "UDISP1"
PATIENCE = 60

FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload(["trials.preload"])


@dataclass(frozen=True)
class Setup:
    profile: str = PROFILE
    rosters: Sequence[Path] = ()  # in place of the profile's samples
    phones: bool = False


SAMPLE = Setup()


class Failed(Exception):  # noqa: N818
    """The bot did not keep a promise."""


def check(holds: object, otherwise: str) -> None:
    if not holds:
        raise Failed(otherwise)


def until(what: str, found: Callable[[], T | None], seconds: float = PATIENCE) -> T:
    give_up = time.monotonic() + seconds
    while not (result := found()):
        check(time.monotonic() < give_up, f"waited {seconds:.0f} s for {what}")
        time.sleep(0.05)
    return result


class Running:
    """One bot process."""

    def __init__(self, rig: "Rig", socket_mode: bool) -> None:
        token = SecretStr(rig.slack.app_token if socket_mode else "")
        phones = drill.phone_settings(rig.slack) if rig.desk.phones else {}
        settings = drill.standin_settings(
            rig.slack, rig.url, rig.setup.profile, slack_app_token=token, **phones
        )
        self._ready, ready = FORKS.Pipe(duplex=False)
        self.process = FORKS.Process(
            target=process.run, args=(settings, rig.clock, rig.log, ready), daemon=True
        )
        self.process.start()
        self.pid, self.url = self.process.pid or 0, ""

    def started(self, seconds: float = PATIENCE) -> bool:
        if not self.url and self._ready.poll(seconds):
            try:
                self.url = self._ready.recv()
            except EOFError:
                raise Failed("a bot died as it started") from None
        return bool(self.url)

    def problems(self) -> list[str]:
        answer = httpx.get(f"{self.url}/healthz", timeout=PATIENCE)
        problems: list[str] = answer.json()["problems"]
        check(answer.status_code == (503 if problems else 200), "/healthz has the wrong status")
        return problems


class Rig:
    def __init__(self, url: str, log: Path, seed: int, setup: Setup = SAMPLE) -> None:
        self.url, self.log, self.random, self.setup = url, log, random.Random(seed), setup
        self.clock = process.SharedClock(FORKS.RawValue(c_double, 0.0), time.monotonic())
        self.desk = Desk(
            Database(url), load_profile(setup.profile), self.clock, phones=setup.phones
        )
        self.slack, self.ledger = StandIn(now=self.clock), Ledger()
        self.slack.fault = self.ledger
        self.slack.deliver_to(self._to_any_bot)
        self.bots: list[Running] = []
        self._numbers = count(1)

    def start(self, socket_mode: bool = False, wait: bool = True) -> Running:
        self.bots.append(bot := Running(self, socket_mode))
        check(not wait or bot.started(), "a bot did not start")
        return bot

    def kill(self, bot: Running) -> None:
        self.bots.remove(bot)
        check(bot.process.is_alive(), "a bot died by itself")
        bot.process.kill()
        bot.process.join()
        with self.desk.change() as tx:  # the lock, so that its last commit has ended either way
            claimed = select(Outbox.id).where(Outbox.claimed_until > tx.now, Outbox.ts.is_(None))
            self.ledger.killed(bot.pid, set(tx.session.scalars(claimed)))

    def types(self, text: str, user: str = DISPATCHER) -> Callable[[], str | None]:
        """Returns a way to look for the answer, which comes to a channel of its own."""
        channel = f"CASK{next(self._numbers)}"
        self.slack.add_channel(channel, channel.lower())
        look = self.answers(user, channel)
        self.slack.command(user, text, channel)
        return look

    def answers(self, user: str, channel: str) -> Callable[[], str | None]:
        messages = self.slack.workspace.messages
        with self.slack.workspace.changed:
            last = next(reversed(messages), None)

        def look() -> str | None:
            with self.slack.workspace.changed:
                since = takewhile(lambda each: each.ts != last, reversed(messages.values()))
                found = [m for m in since if (m.only_for, m.channel) == (user, channel)]
            return found[0].shown if found else None

        return look

    def asks(self, text: str, expecting: str = "") -> str:
        said = until(f"an answer to {text}", self.types(text))
        check(expecting in said, f"{text} was answered: {said[:200]}")
        return said

    def skip(self, span: timedelta) -> None:
        """Moves the clock between sends: a jump during one would end its sender's lease."""

        def try_to() -> bool:
            with self.desk.change() as tx:
                if sending(tx):
                    return False
                self.clock.jump(span)
                return True

        until("a pause in the sending", try_to)

    def settle(self, seconds: float = 4 * PATIENCE) -> None:
        """Until nothing is due and nothing is queued."""

        def quiet() -> bool:
            with self.desk.read() as tx:
                deadline = deadlines.next_due(tx)
                return outbox.next_due(tx) is None and not (deadline and deadline <= tx.now)

        until("every deadline to fire and the outbox to empty", quiet, seconds)

    def export(self) -> Json:
        with self.desk.read() as tx:
            everything: Json = json.loads("".join(export(tx)))
        return everything

    def _to_any_bot(self, body: str, headers: dict[str, str]) -> tuple[int, str]:
        if not (ready := [bot for bot in self.bots if bot.url]):
            raise ConnectionRefusedError
        return over_http(f"{self.random.choice(ready).url}/slack/events")(body, headers)


def sending(tx: Tx) -> bool:
    claimed = (select(table.id).where(table.claimed_until > tx.now) for table in (Outbox, Ring))
    return any(tx.session.scalar(query) is not None for query in claimed)


@contextmanager
def centre(url: str, log: Path, seed: int, setup: Setup = SAMPLE) -> Iterator[Rig]:
    rig = Rig(url, log, seed, setup)
    rig.desk.database.migrate()
    drill.load_roster(rig.desk, setup.rosters or drill.sample_rosters(setup.profile))
    drill.offer_everything(rig.desk)
    with rig.slack:
        drill.invite_everyone(rig.desk, rig.slack)
        try:
            yield rig
        finally:
            for bot in rig.bots:
                bot.process.kill()
                bot.process.join()
            rig.desk.database.close()
