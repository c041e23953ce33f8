"""Acting for whoever holds a number. If several do, only where it makes no difference which."""

from collections.abc import Callable
from dataclasses import replace

from operations.base.people import at_number
from operations.base.tx import Heard, Tx
from operations.desk import Desk
from rules.refusal import Refusal, Unsure
from rules.wording import listed
from views.blocks import Message

Work = Callable[[Tx], Message]


class SharedNumber(Unsure):
    pass


def take_the_phone(tx: Tx, number: str, heard: Heard, place: int = 0) -> None:
    people = at_number(tx, number)
    if len(people) <= place:
        raise Refusal("That number is no longer on the roster.")
    names = listed((person.name for person in people), "or") if len(people) > 1 else ""
    tx.actor, tx.heard = people[place], replace(heard, signed=names)


def require_no_difference(desk: Desk, number: str, heard: Heard, work: Work) -> None:
    """Tries it as each of them, and keeps nothing."""
    with desk.read() as tx:
        holders = len(at_number(tx, number))
    places = range(holders) if holders > 1 else ()
    if len({_outcome(desk, number, heard, work, place) for place in places}) > 1:
        raise SharedNumber(
            "Others share this number, and it matters who wrote. Nothing was recorded. "
            "Answer in Slack, or call the center.",
            {},
        )


def _outcome(desk: Desk, number: str, heard: Heard, work: Work, place: int) -> tuple[str, ...]:
    try:
        with desk.change() as tx:
            tx.discard()
            take_the_phone(tx, number, heard, place)
            work(tx)
            logged = tuple(entry.text for entry, _ in tx.entries)
    except Refusal:
        return ()
    return logged
