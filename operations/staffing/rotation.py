"""Whose turn it is, as stored."""

from sqlalchemy import select

from operations.base.access import require
from operations.base.tx import CHANNEL, Tx
from rules.events import Event
from rules.lifecycle import ACTIVE, State
from rules.refusal import Refusal
from rules.rotation import Turns
from rules.wording import listed
from storage.tables import Request


def numbers_in_use(tx: Tx) -> set[str]:
    return {each.team for each in tx.outlines() if each.team and each.state in ACTIVE}


def next_up(tx: Tx) -> tuple[int, str] | None:
    """The turn and its team. None with no written order, or with every team held or out."""
    turns = _turns(tx)
    turn = turns.next_up(numbers_in_use(tx)) if turns.order else None
    return None if turn is None else (turn, turns.team(turn))


def take_turn(tx: Tx, turn: int) -> None:
    _store(tx, _turns(tx).taking(turn))


def give_back_turn(tx: Tx, request: Request) -> None:
    if request.turn is not None:
        _store(tx, _turns(tx).returning(request.turn))


def retake_turn(tx: Tx, request: Request) -> None:
    if request.turn is None:
        return
    others = select(Request).where(Request.turn == request.turn, Request.state != State.CANCELLED)
    if other := tx.session.scalar(others.limit(1)):
        raise Refusal(f"Its turn has since been used by {other.title}, so that step stands.")
    _store(tx, _turns(tx).retaking(request.turn))


def set_next_up(tx: Tx, typed: str, reason: str) -> str:
    require(tx, "set who is next up")
    turns = _turns(tx)
    if not turns.order:
        raise Refusal(
            "This center's lists turn over by date, so no team is next up. To put an agency "
            "first, give the list, the agency and a reason after /strike next"
        )
    team = next((team for team in turns.order if typed in (team, team[:-1])), None)
    if team is None:
        raise Refusal(f"{typed} is not in the rotation: {listed(dict.fromkeys(turns.order))}.")
    if team in numbers_in_use(tx):
        raise Refusal(f"{team} is held or out, so it cannot be next up.")
    if not reason:
        raise Refusal(
            f"Give a reason for the log, as in: /strike next {team} agreed with the chiefs"
        )
    if (upcoming := next_up(tx)) and upcoming[1] == team:
        return team  # starting again from it would pass over a turn that was given back
    _store(tx, turns.starting_at(team))
    tx.log(Event.NEXT_UP, f"{team} is set as next up.", tell=[CHANNEL], reason=reason)
    return team


def _turns(tx: Tx) -> Turns:
    order = tx.profile.rotation.order if tx.profile.rotation else ()
    return Turns(order, tx.centre.fresh_turn, frozenset(tx.centre.returned_turns))


def _store(tx: Tx, turns: Turns) -> None:
    tx.centre.fresh_turn, tx.centre.returned_turns = turns.fresh, sorted(turns.returned)
