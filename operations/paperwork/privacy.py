"""Keeping other agencies' people out of the words on one agency's copy."""

import re
import unicodedata
from collections.abc import Iterator, Mapping

from operations.paperwork.access import Share
from storage.tables import Request, Seat

WITHHELD = "(on the leader's copy only)"
ABOUT_PEOPLE = ("personnel", "words")  # may name someone whose name the bot was never given


class Screen:
    """Withholds any passage with a word from the name of another agency's person or unit."""

    def __init__(self, request: Request, share: Share) -> None:
        self.whole = share is None
        others = [seat for seat in request.seats if share and seat.agency not in share]
        self._names = {word for seat in others for name in _names(seat) for word in _words(name)}

    def lines(self, text: str) -> str:
        return "\n".join(self._passage(line) for line in text.splitlines())

    def report(self, report: Mapping[str, str]) -> dict[str, str]:
        return {
            topic: WITHHELD if topic in ABOUT_PEOPLE and not self.whole else self._passage(said)
            for topic, said in report.items()
        }

    def _passage(self, text: str) -> str:
        return WITHHELD if self._names & _words(text) else text


def _names(seat: Seat) -> Iterator[str]:
    yield seat.label
    for crew in seat.crews:
        yield from (member["name"] for member in crew["members"])


def _words(text: str) -> set[str]:
    """Without case or accents. An initial is no word."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return set(re.findall(r"\w{2,}", bare.casefold()))
