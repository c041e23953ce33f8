"""The timing of a text and a call, and what can become of each."""

from rules.profile.phone import Steps

RESULTS = {
    "trying": "not sent yet",
    "placed": "on its way",
    "delivered": "delivered",
    "undelivered": "not delivered",
    "completed": "answered (or voicemail)",
    "no-answer": "not answered",
    "busy": "busy",
    "canceled": "cancelled",
    "failed": "failed",
    "unconfirmed": "sent, arrival not confirmed",
    "withdrawn": "not sent, and no longer needed",
    "no number": "not possible: no number on the roster",
}
ARRIVED = ("delivered", "completed")
FINAL = (*ARRIVED, "undelivered", "no-answer", "busy", "canceled", "failed")  # in Twilio's words


def waits(steps: Steps, window_minutes: int | None = None) -> tuple[int, int]:
    """Seconds to the text, and from it to the call. A third of a window is kept for answering."""
    text, call = steps.text * 60, steps.call * 60
    if window_minutes:
        text, call = min(text, window_minutes * 20), min(call, window_minutes * 40)
    return text, call - text
