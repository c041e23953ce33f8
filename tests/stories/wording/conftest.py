"""Scenes that are set up once. Whatever is typed in one is recorded, and then rolled back."""

from contextlib import ExitStack, contextmanager
from functools import cache
from typing import NamedTuple

import pytest

SENT = ["request planned Canyon Fire at Malibu", "fill R1"]  # with Glendale's E22 and E27
SCENES = {
    "quiet": [],
    "held": SENT[:1],
    "asking": ["request planned Airport Fire at Corona"],  # Glendale, for E22 and E23
    "sent": SENT,
    "working": [*SENT, "arrived R1"],
    "alarm": ["alarm structure at 12 Main St, Glendale", "fill A1"],  # E21, E22, WT29 and RA21
}


class Outcome(NamedTuple):
    changes: list  # what would have been logged
    said: str
    choices: list  # buttons, or the form's inputs


class Scene:
    def __init__(self, desk):
        self.desk, self._logged = desk, []
        change = desk.bot.desk.change

        @contextmanager
        def rolled_back(*who):
            with change(*who) as tx:
                yield tx
                self._logged += [(entry.text, entry.reason) for entry, _ in tx.entries]
                tx.discard()

        desk.bot.desk.change = rolled_back

    def member(self, who):
        desk = self.desk
        members = {"desk": desk.coordinator, "bc": desk.bc("GLN"), "chief": desk.fire_chief("GLN")}
        return members.get(who) or desk.leader()

    def types(self, who, text):
        return self._outcome(who, lambda member: member.types(text))

    def picks(self, who, label):
        return self._outcome(who, lambda member: member.picks(label))

    def _outcome(self, who, act):
        self._logged, member = [], self.member(who)
        said = act(member)
        if member.form:
            return Outcome([], "", list(member.form.values))
        return Outcome(self._logged, said, list(member.answer.buttons))


@pytest.fixture(scope="module")
def scene(running_centre):
    with ExitStack() as stack:

        @cache
        def named(name):
            desk = stack.enter_context(running_centre())
            for words in SCENES[name]:
                desk.coordinator.types(words)
            return Scene(desk)

        yield named
