"""Retakes the pictures in docs/images from the practice room: python scripts/screenshots.py"""

import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from playwright.sync_api import Page, ViewportSize, expect, sync_playwright

from benchmarks.reading import offline_desk
from bot.clock import MovableClock
from bot.training.practice_room import practice_room
from handlers.hearing import act
from operations.coverage.stations import Coverage
from views.coverage import map_file

IMAGES = Path(__file__).parent.parent / "docs" / "images"
AFTERNOON = datetime(2026, 9, 8, 21, tzinfo=ZoneInfo("UTC"))
PHONE: ViewportSize = {"width": 390, "height": 844}
WIND_NIGHT = (
    *("request immediate Canyon Fire at Malibu", "fill R1", "backfill E12 done"),
    *("request immediate Foothill Fire at Monrovia", "fill R2", "moveup E52 to 106"),
)


@contextmanager
def room_page(clock: MovableClock) -> Iterator[Page]:
    with practice_room("verdugo", 0, clock=clock) as room, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1200, "height": 1040})
        page.goto(room.url)
        yield page


def send(page: Page, words: str) -> None:
    write(page, f"/strike {words}")


def write(page: Page, words: str) -> None:
    page.get_by_role("textbox", name="Command or message").fill(words)
    page.get_by_role("button", name="Send", exact=True).click()
    page.wait_for_timeout(1000)


def be(page: Page, user: str, tab: str) -> None:
    page.get_by_label("You are", exact=True).select_option(user)
    page.get_by_role("tab", name=tab).click()
    page.wait_for_timeout(1000)


def take(page: Page, name: str) -> None:
    page.screenshot(path=IMAGES / f"{name}.png")


def answer_by_text() -> None:
    clock = MovableClock(lambda: AFTERNOON)
    with room_page(clock) as page:
        page.set_viewport_size(PHONE)
        send(page, "request planned Airport Fire at Corona")
        send(page, "approve R1 BRK")
        send(page, "approve R1 PAS")
        clock.move_to(clock() + timedelta(minutes=2))
        be(page, "UGLNFC", "Phone")
        question = page.get_by_text("Reply APPROVE").inner_text()
        write(page, re.findall(r"APPROVE \d+", question)[0])
        clock.move_to(clock() + timedelta(seconds=10))
        expect(page.get_by_text("Approved:")).to_be_visible(timeout=20_000)
        take(page, "phone")


def draw_coverage() -> None:
    with offline_desk(MovableClock(lambda: AFTERNOON)) as desk:
        for words in WIND_NIGHT:
            with desk.change("UDISP1") as tx:
                act(tx, words)
        with desk.read() as tx:
            (picture,) = map_file(tx, Coverage(tx).stations()).files
    (IMAGES / "coverage-map.png").write_bytes(picture.content)


def main() -> None:
    with room_page(MovableClock(lambda: AFTERNOON)) as page:
        send(page, "request planned Airport Fire at Corona order CA-RRU-012345 E-12")
        send(page, "deny R1 GLN")
        send(page, "approve R1 BRK")
        be(page, "UDISP2", "strike-teams")
        expect(page.get_by_text("its chief said no").first).to_be_visible()
        take(page, "practice-room")

        page.set_viewport_size(PHONE)
        page.wait_for_timeout(500)
        page.get_by_role("article").first.evaluate("card => card.scrollIntoView()")
        take(page, "card")
        be(page, "UPASFC", "DMs")
        take(page, "approval")
        be(page, "UDISP1", "strike-teams")
        send(page, "request immediate Canyon Fire at Malibu")
        send(page, "fill R2")
        be(page, "UDISP1", "Home")
        take(page, "home")
        be(page, "UDISP1", "strike-teams")
        send(page, "request planned Bridge Fire")
        take(page, "request-form")
    answer_by_text()
    draw_coverage()


if __name__ == "__main__":
    main()
