"""What a chief's yes covers: the seats that were shown, and others just like them."""

from collections.abc import Collection, Sequence
from typing import NamedTuple


class Slot(NamedTuple):
    """One unit or officer, as a question showed it."""

    name: str
    post: str
    kind: str | None = None  # a unit's; none for an officer, or where any will do
    exact: bool = False  # the chief picked it by name, so nothing may go in its place

    def takes(self, other: "Slot") -> bool:
        if self.exact:
            return other.name == self.name
        return other.post == self.post and self.kind in (None, other.kind)


def beyond(
    going: Sequence[Slot], granted: Sequence[Slot], declined: Collection[str] = ()
) -> list[Slot]:
    """Those that the grant does not cover. Whoever it names has first claim on their own slot."""
    unused, unnamed = list(granted), []
    for slot in going:
        own = next((g for g in unused if (g.name, g.post) == (slot.name, slot.post)), None)
        if own:
            unused.remove(own)
        else:
            unnamed.append(slot)
    uncovered = []
    for slot in unnamed:
        like = next((each for each in unused if each.takes(slot)), None)
        if like and slot.name not in declined:
            unused.remove(like)
        else:
            uncovered.append(slot)
    return uncovered


def by_name(slots: Sequence[Slot]) -> list[Slot]:
    return [slot._replace(exact=True) for slot in slots]


def same_incident(scope: str, other: str) -> bool:
    """A scope is the incident's number, then a dot and another each time its place is corrected."""
    return scope.partition(".")[0] == other.partition(".")[0]


def corrected_scope(scope: str, ticket: int) -> str:
    return f"{scope.partition('.')[0]}.{ticket}"
