"""The timing of a text and a call, and what can become of each."""

from datetime import datetime
from typing import NamedTuple

from rules.profile.phone import Steps

RESULTS = {
    "trying": "not sent yet",
    "placed": "on its way",
    "delivered": "delivered",
    "undelivered": "not delivered",
    "completed": "answered",
    "voicemail": "went to voicemail",
    "picked up": "picked up, perhaps by voicemail",
    "no-answer": "not answered",
    "busy": "busy",
    "canceled": "canceled",
    "failed": "failed",
    "unconfirmed": "sent, arrival not confirmed",
    "withdrawn": "not sent, and no longer needed",
    "no number": "not possible: no number on the roster",
}
ARRIVED = ("delivered", "completed")
FINAL = (
    *ARRIVED,
    "undelivered",
    "no-answer",
    "busy",
    "canceled",
    "failed",
    "voicemail",
    "picked up",
)
# A text that is one of these words alone is acted on by Twilio itself.
OPTS_OUT = ("STOP", "STOPALL", "CANCEL", "END", "QUIT", "UNSUBSCRIBE", "OPTOUT", "REVOKE")
OPTS_IN = ("START", "UNSTOP", "YES")


class Text(NamedTuple):
    """As Twilio lists it. `number` is its sender's."""

    sid: str
    number: str
    body: str
    sent_at: datetime

    @property
    def key(self) -> str:
        return f"text/{self.sid}"


def call_result(status: str, answered_by: str | None) -> str:
    """Only a call that a person is known to have answered has reached anyone."""
    if status != "completed" or answered_by == "human":
        return status
    return "picked up" if answered_by in (None, "unknown") else "voicemail"


def waits(steps: Steps, window_minutes: int | None = None) -> tuple[int, int]:
    """Seconds to the text, and from it to the call. A third of a window is kept for answering."""
    text, call = steps.text * 60, steps.call * 60
    if window_minutes:
        text, call = min(text, window_minutes * 20), min(call, window_minutes * 40)
    return text, call - text
