"""A button's stamp, which ties it to the very request, alarm or breakdown that it was drawn for.

Numbers are used again after a restore, and in another database. A unit can break down again, and
a chief can object again.
"""

import re
from zlib import crc32

from operations.base.lookup import find_unit, is_unique
from operations.base.tx import Tx
from rules.refusal import Refusal, Unsure
from storage.tables import Alarm, Approval, Request, Unit

_NAMED = re.compile(r"[a-z-]+ ([RA])([0-9]{1,9})\b(?: #([0-9]{1,9})\b)?")
_PUTS_BACK = re.compile(r'inservice "([^"]+)"')
_WITHDRAWS = re.compile(r"approve R[0-9]+ #([0-9]{1,9})[.0-9]* reinstated")
ANSWERS = ("approve ", "deny ")


def stamp_of(tx: Tx, command: str) -> str:
    """Empty for a command that names none of them."""
    if unit := _put_back_by(tx, command):
        state = unit.out_of_service or {}
        return _digest([state.get("since", ""), state.get("reason", "")])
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
    if yes := _reinstated_by(tx, command):
        marks.append(str(yes.objected_at and yes.objected_at.timestamp()))
        marks += [yes.doubt["at"], *yes.doubt["words"]] if yes.doubt else []
    return _digest(marks)


def _digest(marks: list[str]) -> str:
    return f"{crc32(' '.join(marks).encode()):08x}"


def _put_back_by(tx: Tx, command: str) -> Unit | None:
    named = _PUTS_BACK.fullmatch(command)
    return find_unit(tx, named[1]) if named and is_unique(tx, named[1]) else None


def _reinstated_by(tx: Tx, command: str) -> Approval | None:
    named = _WITHDRAWS.fullmatch(command)
    return tx.session.get(Approval, int(named[1])) if named else None


def require_stamp(tx: Tx, command: str, stamp: str) -> None:
    """Buttons posted before there were stamps have none, and are taken at their word."""
    if not stamp or stamp == stamp_of(tx, command):
        return
    if yes := _reinstated_by(tx, command):
        raise _for_an_earlier_objection(tx, yes)
    unit = _put_back_by(tx, command)
    if unit is None:
        raise Refusal(
            "That button is from before the database was restored or replaced, and its number now "
            "means something else. Nothing was done. See /strike status"
        )
    if state := unit.out_of_service:
        raise Unsure(
            f"There is a newer report on {unit.label}, so nothing was done. "
            f"It says: {state['reason'] or 'out of service'}",
            {f"{unit.name} in service": command},
        )


def _for_an_earlier_objection(tx: Tx, yes: Approval) -> Refusal:
    code = yes.request.code
    if yes.doubt and not yes.objected_at:
        words = yes.doubt["words"][-1]
        return Refusal(f'Nothing was done, since the chief has written again: "{words}"')
    if yes.objected_at is None:
        return Refusal("That was already withdrawn or settled, so nothing was done.")
    return Unsure(
        f"There is a newer objection, from {tx.clock(yes.objected_at)}, so nothing was done. "
        f"To withdraw that one: /strike withdraw objection {code} {yes.agency}".strip(),
        {"Show the log": f"log {code}"},
    )
