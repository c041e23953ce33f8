"""A button's stamp, which ties it to the very request, alarm or breakdown that it was drawn for.

Numbers are used again after a restore, and in another database. A unit can break down again, a
chief can object again, and one move or replacement can take another's place.
"""

import re
from zlib import crc32

from operations.base.lookup import find_unit, is_unique
from operations.base.tx import Tx
from operations.staffing.answers import destination, is_outlived
from operations.teams.doubted import doubted_yes, still_open, ways_to_settle, what_was_written
from operations.teams.verdicts import objection_stands
from operations.teams.yeses import (
    incident_of,
    new_place,
    objected_yeses,
    standing_yeses,
    withdrawal,
)
from rules.refusal import Refusal, Unsure
from storage.tables import Alarm, Approval, Request, Unit

_NAMED = re.compile(r"[a-z-]+ ([RA])([0-9]{1,9})\b(?: #([0-9]{1,9})\b)?")
_PUTS_BACK = re.compile(r'inservice "([^"]+)"')
_WITHDRAWS = re.compile(r"approve R[0-9]+ #([0-9]{1,9})[.0-9]* reinstated")
_DECIDES_A_MOVE = re.compile(r"(?:stay|proceed) R([0-9]{1,9})")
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
        marks += _what_it_settles(yes)
    if request := _moved_by(tx, command):
        marks.append(str(request.move and request.move["scope"]))
    return _digest(marks)


def _what_it_settles(yes: Approval) -> list[str]:
    """What the chief has said since, and who would go where once that is set aside."""
    request, marks = yes.request, list[str]()
    for each in standing_yeses(yes):
        marks.append(str(each.objected_at and each.objected_at.timestamp()))
        marks += [each.doubt["at"], *each.doubt["words"]] if each.doubt else []
    if request.dispatched_at:
        marks += [seat.label for seat in request.waiting if seat.agency == yes.agency]
    return [*marks, destination(request)["scope"]]


def _digest(marks: list[str]) -> str:
    return f"{crc32(' '.join(marks).encode()):08x}"


def _put_back_by(tx: Tx, command: str) -> Unit | None:
    named = _PUTS_BACK.fullmatch(command)
    return find_unit(tx, named[1]) if named and is_unique(tx, named[1]) else None


def _reinstated_by(tx: Tx, command: str) -> Approval | None:
    named = _WITHDRAWS.fullmatch(command)
    return tx.session.get(Approval, int(named[1])) if named else None


def _moved_by(tx: Tx, command: str) -> Request | None:
    named = _DECIDES_A_MOVE.fullmatch(command)
    return tx.session.get(Request, int(named[1])) if named else None


def require_stamp(tx: Tx, command: str, stamp: str) -> None:
    """Buttons posted before there were stamps have none, and are taken at their word."""
    if not stamp or stamp == stamp_of(tx, command):
        return
    if yes := _reinstated_by(tx, command):
        raise _for_an_earlier_objection(tx, yes)
    if request := _moved_by(tx, command):
        raise _for_an_earlier_move(request)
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
    said = "Things have changed since that button was posted, so nothing was done."
    if objected := objected_yeses(yes):
        return Unsure(f"{said} {objection_stands(tx, objected[-1])}", withdrawal(yes))
    if not standing_yeses(yes):
        return Refusal("That yes was taken back, so nothing was done.")
    if is_outlived(yes):
        return Refusal(" ".join([said, "That yes was for another place.", *still_open(yes)]))
    if doubted := doubted_yes(yes):
        written = what_was_written(tx.profile, tx.clock, doubted)
        where = incident_of(doubted)
        choices = {f"{label}: {where}": each for label, each in ways_to_settle(doubted).items()}
        return Unsure(f"{said} {written}", choices)
    return Refusal("That was already withdrawn or settled, so nothing was done.")


def _for_an_earlier_move(request: Request) -> Refusal:
    if not request.move:
        return Refusal(f"{request.title} is not waiting to move. Nothing changed.")
    return Unsure(
        f"That button was for an earlier move, so nothing was done. "
        f"{request.title} is now asked to go to {new_place(request)}.",
        {"Show the card": f"status {request.code}"},
    )
