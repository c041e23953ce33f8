"""The log: on standard error, with no secret in it, and no line repeated within a minute."""

import logging
import re
import threading
import time
from collections.abc import Callable, Iterable
from urllib.parse import quote

from pydantic import SecretStr

from bot.settings import Settings
from storage.database import passwords

HIDDEN = "[hidden]"
QUIET_SECONDS = 60
# Any address may be a key: a response_url, a socket's ticket, a heartbeat. Its host is enough.
ADDRESS = re.compile(r"(://)(?:[^\s/]*@)?([^\s/?'\"]*)([/?][^\s'\"]*)?")
TOKEN = re.compile(r"\b(?:xox[a-z]|xapp)[-.][\w.-]+")


class Redacting(logging.Formatter):
    """Works on the finished text, so that it covers tracebacks and other people's libraries."""

    def __init__(self, secrets: Iterable[str]) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s %(message)s", "%Y-%m-%dT%H:%M:%S%z")
        forms = {form for secret in secrets if secret for form in (secret, quote(secret, safe=""))}
        self._secrets = sorted(forms, key=len, reverse=True)

    def format(self, record: logging.LogRecord) -> str:
        text = super().format(record)
        for secret in self._secrets:
            text = text.replace(secret, HIDDEN)
        text = ADDRESS.sub(lambda url: url[1] + url[2] + (f"/{HIDDEN}" if url[3] else ""), text)
        return TOKEN.sub(HIDDEN, text)


class Unrepeated(logging.Filter):
    """An outage says the same thing at every tick and every retry."""

    def __init__(self, seconds: Callable[[], float] = time.monotonic) -> None:
        super().__init__()
        self._seconds, self._lock = seconds, threading.Lock()
        self._said: dict[str, float] = {}  # oldest first

    def filter(self, record: logging.LogRecord) -> bool:
        if record.levelno < logging.WARNING:
            return True
        line, now = record.getMessage(), self._seconds()
        with self._lock:
            while self._said and self._said[oldest := next(iter(self._said))] < now - QUIET_SECONDS:
                del self._said[oldest]
            if line in self._said:
                return False
            self._said[line] = now
            return True


def start_logging(settings: Settings) -> None:
    secrets = [value.get_secret_value() for _, value in settings if isinstance(value, SecretStr)]
    handler = logging.StreamHandler()
    handler.setFormatter(Redacting(secrets + passwords(settings.database_url.get_secret_value())))
    handler.addFilter(Unrepeated())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("bot").setLevel(logging.INFO)
    logging.captureWarnings(True)
    threading.excepthook = lambda died: logging.getLogger("bot").error(
        "A thread died", exc_info=died.exc_value
    )
