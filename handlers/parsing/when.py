"""The time at which a step really happened, where a reason may be typed beside it."""

import re
from datetime import datetime

from handlers.parsing.words import LONGEST_PHRASE, Words, typed_time
from operations.base.tx import Tx
from rules.refusal import Refusal, Unsure
from rules.times import looks_like_time

_DOUBTFUL = re.compile(r"(?i)(at |by )?\d{3}[.,]?")  # beside a reason, as likely a freeway


def leading_time(tx: Tx, words: Words) -> datetime | None:
    """A past time at the front of the words."""
    ahead = Words(" ".join(words.rest))
    is_meant = ahead.take("as of")
    for size in range(min(LONGEST_PHRASE, len(ahead.rest)), 0, -1):
        text, rest = " ".join(ahead.rest[:size]).rstrip(":;"), ahead.rest[size:]
        is_plain = is_meant or not rest or not _DOUBTFUL.fullmatch(text)
        if looks_like_time(text) and is_plain and text.casefold() != "now":
            words.rest = rest
            return typed_time(tx, text, "past")
    return None


def time_and_reason(tx: Tx, words: Words, command: str) -> tuple[datetime | None, str]:
    """The time goes first. One at the end could be either, so `command` is offered both ways."""
    at = leading_time(tx, words)
    if words.take("because"):
        return at, words.text()
    reason = words.reason(tx)
    if at is None:
        _require_no_time_at_the_end(tx, reason, command)
    return at, reason


def _require_no_time_at_the_end(tx: Tx, reason: str, command: str) -> None:
    before = Words(reason)
    try:
        at = before.time(tx, "past")
    except Refusal:
        return
    typed = " ".join(reason.split()[len(before.rest) :])
    if at is None or at >= tx.now or _DOUBTFUL.fullmatch(typed):
        return
    raise Unsure(
        f"Is {tx.clock(at)} when it happened, or part of the reason? Nothing has changed yet.",
        {
            f"It happened at {tx.clock(at)}": (
                f"{command} {tx.clock(at, dated=True)} because {before.text().rstrip(',;')}"
            ),
            "It happens now": f"{command} because {reason}",
        },
    )
