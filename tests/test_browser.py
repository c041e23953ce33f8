"""The whole story in Chromium, in the practice room, as a newcomer would click through it."""

import pytest
from playwright.sync_api import expect

from bot.training.practice_room import practice_room
from tests.harness import still_clock


@pytest.mark.end_to_end
def test_a_newcomer_sends_a_team_and_brings_it_home(page):
    def be(user, tab):
        page.get_by_label("You are", exact=True).select_option(user)
        page.get_by_role("tab", name=tab).click()

    def press(label, message):
        posted = page.get_by_role("article", name=message).filter(has_not_text="Only visible")
        posted.get_by_role("button", name=label, exact=True).first.click()

    with practice_room("verdugo", 0, clock=still_clock()) as room:
        page.goto(room.url)
        page.get_by_label("Command").fill("/strike request planned A&B <b>Fire</b> at Corona")
        page.get_by_role("button", name="Send").click()
        expect(page.get_by_text("A&B <b>Fire</b>: waiting for approval").first).to_be_visible()

        for chief in ("UBRKFC", "UGLNFC", "UPASFC"):
            be(chief, "DMs")
            press("Approve", "Approval needed")
            expect(page.get_by_role("article", name="approved (").first).to_be_visible()

        be("UDISP1", "strike-teams")
        press("Fill", "ready to dispatch")
        be("UBRKBCA", "DMs")
        press("En route", "you are leader")
        press("Arrived", "You are its leader")

        page.get_by_role("button", name="+2 h").click()
        be("UGLNBCA", "DMs")
        press("Give a time", "Backfill overdue")
        form = page.get_by_role("dialog", name="Backfill time")
        form.get_by_label("Covered by").fill("1700")
        form.get_by_role("button", name="Save").click()

        be("UDISP1", "strike-teams")
        expect(page.get_by_text("backfill promised 17:00").first).to_be_visible()
        press("Release", "at the incident, day 1")
        page.get_by_role("alertdialog").get_by_role("button", name="Release").click()
        press("Home", "released, not yet home")
        expect(page.get_by_role("article", name="Fire</b>: home").first).to_be_visible()
