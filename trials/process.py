"""The bot as a trial runs it: the real service, on a clock that the trial can move."""

import os
import threading
import time
from ctypes import c_double
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any
from unittest.mock import patch

from bot.serving.logs import start_logging
from bot.serving.service import serve
from bot.settings import Settings
from bot.wiring import Bot
from operations.delivery.outbox import Claim
from scheduler.slack import Line
from views.content import Content

MORNING = datetime(2026, 9, 8, 16, 0, tzinfo=UTC)


@dataclass(frozen=True)
class SharedClock:
    """Runs at the real rate, and the same in every process."""

    ahead: c_double
    began: float

    def __call__(self) -> datetime:
        return MORNING + timedelta(seconds=time.monotonic() - self.began + self.ahead.value)

    def jump(self, span: timedelta) -> None:
        self.ahead.value += max(span.total_seconds(), 0)


def run(settings: Settings, clock: SharedClock, log: Path, ready: Connection) -> None:
    os.dup2(os.open(log, os.O_WRONLY | os.O_APPEND | os.O_CREAT), 2)
    start_logging(settings)
    bot = Bot(settings, clock, paced=False)  # a day's messages are sent in minutes
    _label_posts(bot)
    serve(bot, lambda service: ready.send(service.url))


def _label_posts(bot: Bot) -> None:
    """Each post also names its priority and its process, so that a duplicate can be traced."""
    sending, send, post = threading.local(), Line.send, bot.client.chat_postMessage

    def note_row(line: Line, claim: Claim, content: Content) -> tuple[str, str]:
        sending.label = {"priority": claim.priority, "process": os.getpid()}
        return send(line, claim, content)

    def with_label(**arguments: Any) -> Any:
        if own := arguments.get("metadata"):
            own["event_payload"] |= sending.label
        return post(**arguments)

    patch.object(Line, "send", note_row).start()
    patch.object(bot.client, "chat_postMessage", with_label).start()
