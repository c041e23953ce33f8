"""Running the bot: its loops, its web server and its socket, and stopping them in order."""

import gc
import logging
import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import NoReturn, Self

from bot.feeds import start_feeds
from bot.serving import web
from bot.serving.health import LOOK_SECONDS, Health, Heartbeat
from bot.serving.keypad import take_key_presses
from bot.serving.signals import on_a_signal
from bot.serving.socket_mode import MEND_SECONDS, Socket
from bot.wiring import Bot
from operations.teams.request import placed
from rules.geography import locate
from rules.profile import Profile
from rules.refusal import Refusal
from scheduler import missed
from scheduler.directory import GLANCE_SECONDS, Closures, Newcomers
from scheduler.inbox import POLL_SECONDS
from scheduler.loops import Loops
from scheduler.slack import Failure
from storage.database import DatabaseAway

log = logging.getLogger(__name__)

GREETING_SECONDS = 3  # how long a start waits to hear whether Slack accepts the tokens
# Counted from the signal.
CHANGES_SECONDS = 4
DRAIN_SECONDS = 6
EXIT_SECONDS = 8.5


class Service:
    def __init__(self, bot: Bot) -> None:
        self.bot, settings = bot, bot.settings
        self._stopping = threading.Event()
        self.loops = Loops(bot.desk, bot.sender)
        token = settings.slack_app_token.get_secret_value()
        self.socket = Socket(bot.app, token, web.THREADS) if token else None
        self.health = Health(bot.desk, self.loops, self._is_listening)
        routes = web.web_app(self.health, None if token else bot.app, self._stopping)
        take_key_presses(routes, bot.desk, settings)
        self._server = web.WebServer(routes, settings.host, settings.port)
        self.url = self._server.url
        self.loops.every(LOOK_SECONDS, self.health.look)
        self.loops.every(GLANCE_SECONDS, Newcomers(bot.desk, bot.client).look)
        self.loops.every(GLANCE_SECONDS, Closures(bot.desk, bot.client).look)
        self.loops.every(missed.LOOK_SECONDS, lambda: bot.missed.look(self._is_listening()))
        if bot.inbox:
            self.loops.every(POLL_SECONDS, bot.inbox.poll)
        if self.socket:
            self.loops.every(MEND_SECONDS, self.socket.mend)
        if heartbeat := settings.strikedesk_heartbeat_url.get_secret_value():
            self.loops.every(LOOK_SECONDS, Heartbeat(heartbeat, self.health).beat)

    def __enter__(self) -> Self:
        try:
            self._greet_slack()
            start_feeds(self.bot.settings, self.bot.desk, self.loops.jobs)
            self.loops.start()
            self.health.look()
            self._server.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        """Takes nothing new, saves and answers what it took, and waits on nothing for long."""
        began, pools = time.monotonic(), self.bot.pools

        def wait(until: float, work: Callable[[], object]) -> None:
            thread = threading.Thread(target=work, name="draining", daemon=True)
            thread.start()
            thread.join(max(began + until - time.monotonic(), 0))

        self._stopping.set()
        if self.socket:
            self.socket.close()
        wait(CHANGES_SECONDS / 2, pools["reads"].shutdown)
        wait(CHANGES_SECONDS, pools["changes"].shutdown)
        for name in ("changes", "reads"):  # whoever is still waiting is told "Not saved"
            pools[name].shutdown(wait=False, cancel_futures=True)
        wait(DRAIN_SECONDS, self.loops.stop)
        wait(DRAIN_SECONDS, pools["replies"].shutdown)
        self._server.stop()
        self.bot.desk.database.close()

    def _is_listening(self) -> bool:
        return not self.socket or self.socket.is_up()

    def _greet_slack(self) -> None:
        """A rejected token stops the start. Slack being down does not: the phone still works."""
        steps = [self.bot.workspace.confirm, *([self.socket.connect] if self.socket else [])]
        answers: list[Future[None]] = [Future() for _ in steps]
        for each in zip(steps, answers, strict=True):
            threading.Thread(target=self._persist, args=each, name="greeting", daemon=True).start()
        until = time.monotonic() + GREETING_SECONDS
        for answer in answers:
            with suppress(TimeoutError, Failure, DatabaseAway):
                answer.result(max(until - time.monotonic(), 0))

    def _persist(self, step: Callable[[], None], first_answer: Future[None]) -> None:
        pause = 0.5
        while not self._stopping.is_set():
            try:
                step()
            except (Failure, Refusal, DatabaseAway) as error:
                if not isinstance(error, Refusal) or first_answer.done():
                    log.warning("Not yet connected to Slack, and still trying: %s", error)
                if not first_answer.done():
                    first_answer.set_exception(error)
            else:
                if not first_answer.done():
                    first_answer.set_result(None)
                return
            self._stopping.wait(pause := min(pause * 2, 5))


def serve(bot: Bot, started: Callable[[Service], object]) -> NoReturn:
    """Runs until SIGTERM or Ctrl-C, drains, and ends the process."""
    signalled = on_a_signal(EXIT_SECONDS)
    with Service(bot) as service:
        started(service)
        _load_the_map(bot.desk.profile)
        spare_the_collector()
        signalled.wait()
        log.info("Stopping")
    log.info("Stopped")
    os._exit(0)  # an ordinary exit would wait for any thread that Slack has left hanging


def _load_the_map(profile: Profile) -> None:
    """Now, so that the first request does not wait for it."""
    with suppress(Refusal):
        placed(profile, locate(f"{profile.latitude},{profile.longitude}"))
        locate("Sacramento")  # any name, since coordinates load no place names


def wait_for_a_signal() -> None:
    on_a_signal(EXIT_SECONDS).wait()


def spare_the_collector() -> None:
    """Or it would keep stopping every thread to walk all that is loaded, and the roster."""
    gc.freeze()
    gc.set_threshold(20_000, 20, 20)
