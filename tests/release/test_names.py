"""Code written against the last release still imports, and its calls are still accepted."""

import importlib
import sys
from pathlib import Path

import pytest

from tests.release.names import PACKAGES, broken, listing

RELEASED = Path(__file__).with_name("e3cd06c") / "names.txt"
SAMPLE = """
from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

LIMIT = 5
Crew = list[str]

def send(team, to, reason="", *, short=False): ...
def tell(*people, **about): ...
def _private(): ...

@dataclass
class Order:
    need: str
    teams: int = 1

    @property
    def title(self): ...
    def fill(self, by): ...
    @classmethod
    def read(cls, words): ...

class Point(NamedTuple):
    latitude: float
    longitude: float

class Base(DeclarativeBase): ...

class Row(Base):
    __tablename__ = "rows"
    id: Mapped[int] = mapped_column(primary_key=True)
    state: Mapped[str]
"""
SEND = 'send(team, to, reason="", *, short=False)'


def test_every_released_name_is_still_served():
    lines = RELEASED.read_text(encoding="utf-8").splitlines()
    assert {f"[{package}]" for package in PACKAGES} <= set(lines)
    problems = broken(lines)
    assert not problems, "\n".join([f"{len(problems)} changes break released names:", *problems])


@pytest.fixture
def after(tmp_path, monkeypatch):
    """What the check says of a sample release, once its text has been edited."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    package = tmp_path / "sample"
    package.mkdir()

    def forget():
        for name in [name for name in sys.modules if name.partition(".")[0] == "sample"]:
            del sys.modules[name]
        importlib.invalidate_caches()

    def check(edits=None, **modules):
        (package / "__init__.py").touch()
        (package / "teams.py").write_text(text := SAMPLE)
        forget()
        released = list(listing(tmp_path, ["sample"]))
        for old, new in (edits or {}).items():
            assert old in text
            text = text.replace(old, new)
        for name, source in ({"teams": text} | modules).items():
            file = package / f"{name}.py"
            file.unlink() if source is None else file.write_text(source)
        forget()
        return broken(released)

    yield check
    forget()


@pytest.mark.parametrize(
    ("old", "new", "name"),
    [
        ("def send", "def dispatch", "send"),
        ("LIMIT = 5", "", "LIMIT"),
        ("Crew = list[str]", "", "Crew"),
        ("def title", "def heading", "Order.title"),
        ("def fill", "def send", "Order.fill"),
        ("state: Mapped[str]", "", "Row.state"),
    ],
)
def test_the_check_fails_on_a_removed_name(after, old, new, name):
    (problem,) = after({old: new})
    assert problem.startswith(f"sample.teams.{name}")
    assert "is gone" in problem


def test_the_check_fails_on_a_removed_module(after):
    (problem,) = after(teams=None)
    assert problem.startswith("sample.teams: cannot be imported")


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ("team, to,", "to, team,", "team is no longer argument 1"),
        ("team, to,", "team, place,", "to can no longer be given by name"),
        ("team, to,", "team, to, /,", "to can no longer be given by name"),
        ('reason="", *,', '*, reason="",', "reason is no longer argument 3"),
        ('reason=""', "reason", "reason is now required"),
        ("short=False", "short=False, by", "by is now required"),
        (", *, short=False", "", "short can no longer be given by name"),
        (", **about", "", "**about is no longer taken"),
        ("*people", "first=None, *people", "first takes the first of the extra arguments"),
        ("fill(self, by)", "fill(self, by, at)", "at is now required"),
        ("read(cls, words)", "read(cls)", "words is no longer argument 1"),
        ("need: str", "need: str\n    place: str", "place is now required"),
        ("latitude: float", "height: float\n    latitude: float", "latitude is no longer argu"),
        ("@property", "", "is now a method"),
        ("def fill(self, by)", "@property\n    def fill(self)", "can no longer be called"),
    ],
)
def test_the_check_fails_on_an_incompatible_signature(after, old, new, why):
    assert why in "\n".join(after({old: new}))


def test_the_check_reports_every_failure_at_once(after):
    assert len(after({"LIMIT = 5": "", "def title": "def heading", 'reason=""': "reason"})) == 3


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("def _private(): ...", ""),
        (SEND, 'send(team, to=None, reason="", at=None, short=False, *, by=None)'),
        (SEND, "send(*args, **kwargs)"),
        ("teams: int = 1", "teams: int = 1\n    place: str = ''"),
    ],
)
def test_the_check_passes_a_compatible_change(after, old, new):
    assert after({old: new}) == []


def test_the_check_passes_a_module_that_forwards_to_a_new_one(after):
    forward = "from sample import moved\ndef __getattr__(name): return getattr(moved, name)"
    assert after(teams=forward, moved=SAMPLE) == []
