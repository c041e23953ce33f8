"""Polling the public feeds. No transaction is open while a feed is being waited for."""

import json
import logging
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from itertools import count
from ssl import SSLContext
from typing import Any, TypeVar

import httpx
from apscheduler.schedulers.base import BaseScheduler

from operations.desk import Desk
from operations.overview import feeds
from rules.feeds import RED_FLAG, STATE, FeedError, Item, features, read_incidents, read_red_flags
from storage.database import DatabaseAway

log = logging.getLogger(__name__)

POLL_MINUTES = 5
MOST_BYTES = 10_000_000
MOST_PAGES = 20
HEADERS = {"User-Agent": "Strike Desk (mutual-aid dispatch)"}  # the weather service demands one
INCIDENT_QUERY = {"where": f"POOState='US-{STATE}'", "outFields": "*", "outSR": "4326", "f": "json"}
ALERT_QUERY = {"area": STATE, "event": RED_FLAG}

T = TypeVar("T", bound=Item)


@dataclass(frozen=True)
class Poller:
    desk: Desk
    incidents_url: str
    alerts_url: str
    seconds: float = 20  # for one poll, all its pages together

    def schedule(self, jobs: BaseScheduler) -> None:
        """A job each, so that one slow feed does not hold up the other."""
        for poll in (self.poll_incidents, self.poll_red_flags):
            jobs.add_job(poll, "interval", minutes=POLL_MINUTES, next_run_time=datetime.now(UTC))

    def poll_incidents(self) -> None:
        self._poll(feeds.INCIDENTS, self.incidents_url, INCIDENT_QUERY, read_incidents)

    def poll_red_flags(self) -> None:
        self._poll(feeds.RED_FLAGS, self.alerts_url, ALERT_QUERY, read_red_flags)

    def _poll(
        self,
        source: feeds.Source[T],
        url: str,
        query: dict[str, str],
        read: Callable[[list[Any]], Sequence[T]],
    ) -> None:
        try:
            items = read(self._fetch(httpx.URL(url).copy_merge_params(query)))
            with self.desk.change() as tx:
                feeds.store(tx, source, items)
        except (FeedError, httpx.HTTPError, httpx.InvalidURL, DatabaseAway) as error:
            log.warning("The %s feed was not updated: %s", source.name, error)

    def _fetch(self, url: httpx.URL) -> list[Any]:
        """Every page or none, since half a list would replace a whole one."""
        found: list[Any] = []
        room, until = MOST_BYTES, time.monotonic() + self.seconds
        with httpx.Client(headers=HEADERS, timeout=self.seconds / 2, verify=_trust()) as client:
            for pages in count(1):
                body = _download(client, url, room, until)
                answer, room = _parsed(body), room - len(body)
                found += features(answer)
                if not answer.get("exceededTransferLimit"):
                    break
                if pages == MOST_PAGES:
                    raise FeedError(f"it has more than {MOST_PAGES} pages")
                url = url.copy_set_param("resultOffset", len(found))
        return found


@cache
def _trust() -> SSLContext:
    """Loading the certificates takes longer than most polls."""
    return httpx.create_ssl_context()


def _download(client: httpx.Client, url: httpx.URL, room: int, until: float) -> bytearray:
    body = bytearray()
    with client.stream("GET", url) as response:
        if response.status_code != 200:
            raise FeedError(f"it answered HTTP {response.status_code}")
        for chunk in response.iter_bytes():
            body += chunk
            if len(body) > room:
                raise FeedError(f"its answer is over {MOST_BYTES:,} bytes")
            if time.monotonic() > until:
                raise FeedError("it is too slow")
    return body


def _parsed(body: bytearray) -> Any:
    try:
        return json.loads(body)
    except (ValueError, RecursionError):
        raise FeedError("its answer is not JSON") from None
