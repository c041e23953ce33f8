"""Keeping whose turn it is when the profile is edited."""

from collections.abc import Iterator

from sqlalchemy import select

from operations.base.people import with_role
from operations.base.tx import Tx
from operations.staffing.rotation import next_up, numbers_in_use
from rules.events import Event
from rules.lifecycle import ACTIVE
from rules.profile.teams import DatedList
from rules.rotation import Turns, carried_over, list_order, renumbered
from storage.tables import Request


def dated_lists(tx: Tx) -> dict[str, DatedList]:
    """The profile's lists, each turned as far as earlier edits to it require."""
    return tx.once("lists", lambda: {name: _as_used(tx, name) for name in tx.profile.lists})


def _as_used(tx: Tx, name: str) -> DatedList:
    written, known = tx.profile.lists[name], tx.centre.lists.get(name)
    if known is None or known["written"]["starts"] != written.starts.isoformat():
        return written  # a new starting date is how a center says whose turn it is
    used = DatedList.model_validate(known["used"])
    if known["written"] == written.model_dump(mode="json"):
        return used
    return carried_over(written, used, tx.now, tx.profile.zone)


def carry_turns_over(tx: Tx) -> None:
    """At each start. The coordinators are told of any turn that could not be kept."""
    for text in (*_carry_lists(tx), *_carry_rotation(tx)):
        tell = with_role(tx, "coordinator")
        tx.log(Event.NEXT_UP, f"The profile was edited. {text}", tell=tell, automatic=True)


def _carry_lists(tx: Tx) -> Iterator[str]:
    profile, lists = tx.profile, dated_lists(tx)
    for name, dated in lists.items():
        if known := tx.centre.lists.get(name):
            was = list_order(DatedList.model_validate(known["used"]), tx.now, profile.zone)[0]
            first = list_order(dated, tx.now, profile.zone)[0]
            if first != was:
                yield (
                    f"{profile.agency_name(first)} is now first on the list for "
                    f"{dated.label or name}, not {profile.agency_name(was)}."
                )
    tx.centre.lists = {
        name: {
            "written": profile.lists[name].model_dump(mode="json"),
            "used": dated.model_dump(mode="json"),
        }
        for name, dated in lists.items()
    }


def _carry_rotation(tx: Tx) -> Iterator[str]:
    center, rotation = tx.centre, tx.profile.rotation
    if rotation is None or center.rotation == list(rotation.order):
        return
    old = Turns(center.rotation, center.fresh_turn, frozenset(center.returned_turns))
    center.rotation = list(rotation.order)
    if not old.order:
        return
    may_return = Request.state.in_(ACTIVE) | Request.turn.in_(old.returned)
    requests = {
        r: r.turn
        for r in tx.session.scalars(select(Request).where(may_return))
        if r.turn is not None
    }
    turns, numbers = renumbered(old, rotation.order, requests.values())
    center.fresh_turn, center.returned_turns = turns.fresh, sorted(turns.returned)
    for request, turn in requests.items():
        request.turn = numbers.get(turn)
    was, upcoming = old.next_up(numbers_in_use(tx)), next_up(tx)
    if was is not None and upcoming and upcoming[1] != old.team(was):
        yield f"{upcoming[1]} is now next up, not {old.team(was)}."
