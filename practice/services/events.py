"""The Events API: sends what the app subscribes to, and tries again as Slack does."""

import threading
from dataclasses import dataclass
from datetime import datetime, timedelta

from practice.services.blocks import Json
from practice.services.delivery import Ack, Delivery, Retry
from practice.services.identity import APP_ID, BOT_USER_ID, TEAM_ID
from practice.services.workspace import Workspace

RETRY_WAITS = (timedelta(0), timedelta(minutes=1), timedelta(minutes=5))
GLANCE_SECONDS = 1  # the clock can be moved, so no wait for a retry can be worked out


@dataclass(eq=False)
class Event:
    payload: Json
    due: datetime
    attempts: int = 0
    ack: Ack | None = None  # of the last attempt


class Events:
    """The bot's own calls only queue events, since it could not take one while it waits."""

    def __init__(self, workspace: Workspace, delivery: Delivery) -> None:
        self._workspace = workspace
        self._delivery = delivery
        self._queued: list[Event] = []
        self._wake = threading.Event()
        self._courier: threading.Thread | None = None
        self._stopped = False

    def new(self, subscription: str, body: Json) -> list[Event]:
        """The event, or none if the app would not be told."""
        workspace = self._workspace
        if not workspace.installation.hears(subscription):
            return []
        now = workspace.now()
        bot = {"enterprise_id": workspace.enterprise_id, "team_id": TEAM_ID, "user_id": BOT_USER_ID}
        payload = {
            "type": "event_callback",
            "team_id": TEAM_ID,
            "api_app_id": APP_ID,
            "event": body,
            "event_id": workspace.new_id("Ev"),
            "event_time": int(now.timestamp()),
            "authorizations": [bot | {"is_bot": True, "is_enterprise_install": False}],
        }
        if workspace.enterprise_id:
            payload["enterprise_id"] = workspace.enterprise_id
        return [Event(payload, now)]

    def queue(self, events: list[Event]) -> None:
        with self._workspace.changed:
            self._queued += events
        if events:
            self._wake.set()

    def attempt(self, event: Event) -> Ack:
        timed_out = event.ack is None or event.ack.body.get("error") != "dispatch_failed"
        retry = Retry(event.attempts, "http_timeout" if timed_out else "http_error")
        event.attempts += 1
        event.ack = self._delivery.send(
            "events_api", event.payload, retry if retry.number else None
        )
        return event.ack

    def send(self, event: Event) -> None:
        """One attempt now. If it fails, the next is queued."""
        if not self.attempt(event).ok and event.attempts <= len(RETRY_WAITS):
            event.due += RETRY_WAITS[event.attempts - 1]
            self.queue([event])

    def send_due(self) -> int:
        sent = 0
        while event := self._take_due():
            self.send(event)
            sent += 1
        return sent

    def run_in_background(self) -> None:
        with self._workspace.changed:
            if self._courier is None:
                self._courier = threading.Thread(target=self._run, name="events", daemon=True)
                self._courier.start()

    def stop(self) -> None:
        self._stopped = True
        self._wake.set()

    def _take_due(self) -> Event | None:
        with self._workspace.changed:
            now = self._workspace.now()
            event = next((each for each in self._queued if each.due <= now), None)
            if event is None or self._stopped:
                return None
            self._queued.remove(event)
            return event

    def _run(self) -> None:
        while not self._stopped:
            self._wake.wait(GLANCE_SECONDS)
            self._wake.clear()
            self.send_due()
