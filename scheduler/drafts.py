"""Rendering the rows that were claimed together, from one reading of the state."""

import threading
from contextlib import suppress

from operations.delivery import outbox
from operations.desk import Desk
from scheduler.notices import render
from views.content import Content


class Drafts:
    """The first row to be sent renders them all. Each has a thread waiting, so none goes stale.

    Where they are `urgent`, the first goes at once, and the second renders the rest.
    """

    def __init__(self, desk: Desk, turn: threading.Lock, urgent: bool = False) -> None:
        self._desk, self._turn, self._hurries = desk, turn, urgent
        self._waiting: set[int] = set()
        self._rendered: dict[int, Content | None] = {}

    def add(self, row: int) -> None:
        self._waiting.add(row)

    def take(self, row: int) -> Content | None:
        """None if it has nothing to say, or was answered since it was claimed."""
        with self._turn:
            if row in self._waiting:
                self._render(row)
            return self._rendered.pop(row, None)

    def _render(self, own: int) -> None:
        with self._desk.glance() as tx:
            rows = outbox.rows(tx, self._waiting)
            self._waiting = rows.keys() - {own}
            self._rendered[own] = render(tx, rows[own]) if own in rows else None
            if self._hurries:
                self._hurries = False
                return
            for other in sorted(self._waiting):
                with suppress(Exception):  # it fails again in its own turn, and answers for it
                    self._rendered[other] = render(tx, rows[other])
                    self._waiting.remove(other)
