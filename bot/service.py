"""Running the bot: its loops, its web server and its socket, and stopping them in order."""

import logging
import signal
import threading
from types import FrameType
from typing import Self

from slack_bolt.adapter.socket_mode import SocketModeHandler
from waitress import create_server

from bot.web import web_app
from bot.wiring import Bot
from rules.refusal import Refusal
from scheduler.loops import Loops

log = logging.getLogger(__name__)

WEB_THREADS = 16
DRAIN_SECONDS = 5


class Service:
    def __init__(self, bot: Bot) -> None:
        self.bot, settings = bot, bot.settings
        self.loops = Loops(bot.desk, bot.sender)
        token = settings.slack_app_token.get_secret_value()
        self.socket = SocketModeHandler(bot.app, token, concurrency=WEB_THREADS) if token else None
        try:
            self.server = create_server(
                web_app(bot, takes_events=not token, problems=self.problems),
                host=settings.host,
                port=settings.port,
                threads=WEB_THREADS,
            )
        except OSError as error:
            where = f"{settings.host}:{settings.port}"
            raise Refusal(f"Cannot listen on {where} ({error.strerror}). Set PORT.") from None
        self.url = f"http://{settings.host}:{self.server.effective_port}"

    def __enter__(self) -> Self:
        self.bot.check_token()
        self.loops.start()
        threading.Thread(target=self.server.run, name="web", daemon=True).start()
        if self.socket:
            self.socket.connect()  # type: ignore[no-untyped-call]
        return self

    def __exit__(self, *_: object) -> None:
        if self.socket:
            self.socket.close()  # type: ignore[no-untyped-call]
        self.server.close()
        for name in ("reads", "changes", "replies"):
            self.bot.pools[name].shutdown()
        self.loops.stop(DRAIN_SECONDS)
        self.bot.desk.database.close()

    def problems(self) -> list[str]:
        return [] if self.loops.ticked_at else ["the tick has not run"]


def wait_for_a_signal() -> None:
    stopping = threading.Event()

    def stop(number: int, frame: FrameType | None) -> None:
        stopping.set()

    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, stop)
    stopping.wait()
