"""The `page` fixture: Playwright driving the system's Chromium."""

import shutil
from pathlib import Path

import pytest

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    api.expect.set_options(timeout=15_000)
    with api.sync_playwright() as playwright:
        found = [*map(shutil.which, BROWSERS), playwright.chromium.executable_path]
        path = next((path for path in found if path and Path(path).exists()), None)
        if path is None:
            pytest.skip("Chromium is not installed, so the practice room was not tested in it")
        with playwright.chromium.launch(executable_path=path) as launched:
            yield launched


@pytest.fixture
def page(browser):
    """A desktop-sized page. An uncaught script error fails the test."""
    errors = []
    with browser.new_context(viewport={"width": 1280, "height": 800}) as context:
        page = context.new_page()
        page.set_default_timeout(15_000)
        page.on("pageerror", lambda error: errors.append(error))
        yield page
    assert not errors
