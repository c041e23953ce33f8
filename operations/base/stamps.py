"""A button's stamp, which ties it to the very request or alarm that it was drawn for.

Numbers are used again after a restore, and in another database.
"""

import re
from zlib import crc32

from operations.base.tx import Tx
from rules.refusal import Refusal
from storage.tables import Alarm, Request

_NAMED = re.compile(r"[a-z-]+ ([RA])([0-9]{1,9})\b(?: #([0-9]{1,9})\b)?")
ANSWERS = ("approve ", "deny ")


def stamp_of(tx: Tx, command: str) -> str:
    """Empty for a command that names neither."""
    named = _NAMED.match(command)
    if named is None:
        return ""
    subject = tx.session.get(Request if named[1] == "R" else Alarm, int(named[2]))
    if not isinstance(subject, Request | Alarm):
        return ""
    marks = [subject.stamp or "released"]
    if named[3] and isinstance(subject, Request) and command.startswith(ANSWERS):
        asked = (each for each in subject.approvals if each.id == int(named[3]))
        marks += [f"{each.agency} {each.scope} {each.asked_at.timestamp()}" for each in asked]
    return f"{crc32(' '.join(marks).encode()):08x}"


def require_stamp(tx: Tx, command: str, stamp: str) -> None:
    """Buttons posted before there were stamps have none, and are taken at their word."""
    if stamp and stamp != stamp_of(tx, command):
        raise Refusal(
            "That button is from before the database was restored or replaced, and its number now "
            "means something else. Nothing was done. See /strike status"
        )
