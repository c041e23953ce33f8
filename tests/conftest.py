import gc
import logging
import os
from contextlib import ExitStack, closing, contextmanager
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from bot.training import drill
from handlers.catalogue import MENUS, find_command
from handlers.parsing.words import Words
from operations.desk import Desk
from practice.services.blocks import controls
from practice.standin import StandIn
from rules.profile import load_profile
from rules.profile.loading import SHIPPED
from storage.database import Database
from tests.databases import Databases
from tests.harness import START, Centre, still_clock
from tests.shortcut import Shortcut
from tests.standin.browser import browser, page  # noqa: F401


def pytest_collection_finish():
    """Spares the collector from walking every imported module again and again."""
    gc.freeze()
    gc.set_threshold(100_000, 20, 100)


def pytest_sessionfinish():
    """pytest ends with five full collections, which would take seconds."""
    gc.freeze()


def assert_everything_drawn_has_a_handler(slack):
    """Run after every story, so that it covers each button, form and menu that any draws."""
    screens = slack.workspace
    views = [*screens.homes.values(), *(v for stack in screens.modals.values() for v in stack)]
    blocks = [block for message in screens.messages.values() for block in message.blocks]
    blocks += [block for view in views for block in view.payload["blocks"]]
    for control in (control for block in blocks for control in controls(block)):
        if control["action_id"].startswith("command:"):
            find_command(Words(control["value"]))
        elif "external" in control["type"]:
            assert control["action_id"] in MENUS


@pytest.fixture(scope="session")
def databases():
    """In memory where the system has a folder for that, since every commit waits for the disk."""
    memory = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None
    with TemporaryDirectory(dir=memory) as folder:
        yield Databases(Path(folder))


@pytest.fixture
def database_url(databases):
    """An empty database."""
    url = databases.create()
    yield url
    databases.drop(url)


@pytest.fixture(scope="session")
def migrated_template(databases):
    url = databases.create()
    with closing(Database(url)) as database:
        database.migrate()
    return url


@pytest.fixture
def migrated_url(databases, migrated_template):
    """A database with its tables, and nothing in them."""
    url = databases.create(migrated_template)
    yield url
    databases.drop(url)


@pytest.fixture(scope="session")
def shortcut():
    return Shortcut()


@pytest.fixture(scope="session")
def running_centre(databases, migrated_template, shortcut, tmp_path_factory):
    """Opens a centre whose sample roster is loaded, with everything offered for the day.

    `edits` are replacements in the profile's text, and `rosters` replace the sample files.
    """

    @cache
    def template(profile, at, rosters):
        url = databases.create(migrated_template)
        desk = Desk(Database(url), load_profile(profile), still_clock(at))
        drill.load_roster(desk, rosters or drill.sample_rosters(profile))
        drill.offer_everything(desk)
        desk.database.close()
        return url

    @contextmanager
    def run(profile="verdugo", at=START, edits=None, rosters=(), settings=lambda slack: {}):
        url, clock = databases.create(template(profile, at, tuple(rosters))), still_clock(at)
        if edits:
            text = (SHIPPED / f"{profile}.toml").read_text(encoding="utf-8")
            for old, new in edits.items():
                assert old in text
                text = text.replace(old, new)
            path = tmp_path_factory.mktemp("profile") / "centre.toml"
            path.write_text(text, encoding="utf-8")
            profile = str(path)
        with StandIn(now=clock) as slack, shortcut.to(slack):
            centre = Centre(slack, clock, url, profile, databases.opened(url), **settings(slack))
            try:
                yield centre
                centre.check_memory()
            finally:
                centre.stop()
                databases.drop(url)
        assert slack.refused == []
        assert_everything_drawn_has_a_handler(slack)

    return run


@pytest.fixture
def open_centre(running_centre, caplog):
    """A logged error fails the test. One that expects errors checks and clears `caplog`."""
    with ExitStack() as stack:
        yield lambda *args, **kwargs: stack.enter_context(running_centre(*args, **kwargs))
    errors = [r for r in caplog.get_records("call") if r.levelno >= logging.ERROR]
    assert not errors, errors[0].exc_text or errors[0].getMessage()


@pytest.fixture
def desk(open_centre):
    """Verdugo at 14:00 on a Tuesday."""
    return open_centre()


@pytest.fixture
def heartland(open_centre):
    return open_centre("heartland")
