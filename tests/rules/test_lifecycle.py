import ast
from pathlib import Path

import pytest

from rules.events import Event, Notice
from rules.lifecycle import TRANSITIONS, AlarmState, Fact, Outcome, State, Step, next_state
from scheduler.notices import NOTICES

ROOT = Path(__file__).parents[2]
TYPED = {
    "state": (State, AlarmState),
    "outcome": (Outcome,),
    "event": (Event,),
    "notice": (Notice,),
}


def bare_strings(source):
    """Lines that compare a typed column with a string, which mypy would let be misspelled."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Compare):
            name = getattr(node.left, "attr", None) or getattr(node.left, "id", None)
            values = {value for names in TYPED.get(name, ()) for value in names}
            parts = (part for side in node.comparators for part in ast.walk(side))
            if any(isinstance(part, ast.Constant) and part.value in values for part in parts):
                yield node.lineno


def test_the_check_finds_a_bare_state():
    assert list(bare_strings('request.state in ("open", State.HOME)')) == [1]


@pytest.mark.parametrize("package", ["operations", "views", "handlers", "scheduler", "bot"])
def test_no_state_or_event_is_a_bare_string(package):
    found = [
        f"{file.relative_to(ROOT)}:{line}"
        for file in (ROOT / package).rglob("*.py")
        for line in bare_strings(file.read_text(encoding="utf-8"))
    ]
    assert found == []


def test_every_state_can_be_reached_and_every_one_can_end():
    def reachable(start):
        seen, waiting = set(), [start]
        while waiting:
            seen.add(state := waiting.pop())
            waiting += {row.target for row in TRANSITIONS if state in row.sources} - seen - {None}
        return seen

    assert reachable(State.OPEN) == set(State)
    assert all(reachable(state) & {State.HOME, State.CANCELLED} for state in State)


def test_a_team_that_has_served_is_never_cancelled():
    after = {
        next_state(state, {Fact.SERVED}, step)
        for state in State
        for step in Step
        if state != State.CANCELLED
    }
    assert State.CANCELLED not in after


def test_every_notice_has_its_words():
    assert NOTICES.keys() == set(Notice)


def test_help_says_when_a_step_can_be_taken(desk):
    assert "When the team is: not dispatched." in desk.coordinator.types("help fill")
