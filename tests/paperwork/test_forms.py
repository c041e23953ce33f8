"""Who may have paperwork, and deployments that do not go to plan."""

import httpx
import pytest
from playwright.sync_api import expect

from bot.training.practice_room import practice_room
from operations.base.people import everyone
from tests.commandline import shell  # noqa: F401
from tests.harness import still_clock
from tests.paperwork.kit import fetch, jump, offer_known_engines, only, pages, rows


def has_files(member):
    return any(message.files for message in member.messages())


def test_others_are_told_who_may(desk):
    desk.send()
    for member, words in [
        (desk.fire_chief("ALH"), "R1"),
        (desk.member("UGLNCAP"), "R1"),
        (desk.fire_chief("GLN"), "R1 PAS"),
    ]:
        assert "Only the leader of 1201A, a chief of" in member.types(f"/strike forms {words}")
        assert not has_files(member)


def test_slips_are_named(desk):
    desk.open()
    assert "has sent nobody" in desk.coordinator.types("/strike forms R1")
    assert "There is no R9" in desk.coordinator.types("/strike forms R9")
    assert "Say which team" in desk.coordinator.types("/strike forms")
    desk.coordinator.types("/strike fill R1")
    assert "Alhambra sent nobody" in desk.coordinator.types("/strike forms R1 ALH")
    assert '"twice" was not understood' in desk.coordinator.types("/strike forms R1 twice")


def test_a_role_lost_before_sending_stops_the_files(desk):
    desk.send()
    chief = desk.fire_chief("GLN")
    for _ in range(2):  # the sender has not run in between, so this is one errand
        desk.slack.command(chief.id, "/strike forms R1")
    with desk.bot.desk.change() as tx:
        next(person for person in everyone(tx) if person.slack_id == chief.id).roles = []
    desk.catch_up()
    assert chief.count("were not sent", "Only the leader") == 1
    assert not has_files(chief)


@pytest.mark.parametrize("last", ["release", "cancel"])
def test_hours_are_blank_until_a_return_is_recorded(desk, last):
    offer_known_engines(desk)
    desk.send(then=["enroute", *["arrived"] * (last == "release")])
    desk.coordinator.types(f"/strike {last} R1")
    files = fetch(desk.leader(), "R1")
    desk.leader().sees("No return is recorded")
    assert {(row["to"], row["hours"]) for row in rows(files["R1-F-42.csv"])} == {("", "")}
    sheet = only(pages(files["R1-F-42.pdf"]), "GLN E21")
    assert "Order number Request number Agency" in sheet
    assert "Returned to quarters Elapsed hours Odometer" in sheet


def test_an_engine_stood_down_before_leaving_has_no_worksheet(desk):
    offer_known_engines(desk)
    desk.send()
    desk.coordinator.types("/strike swap R1 E21 E26 will not start")
    units = {row["apparatus"] for row in rows(fetch(desk.coordinator, "R1")["R1-F-42.csv"])}
    assert "GLN E26" in units
    assert "GLN E21" not in units


def test_the_drive_home_after_a_refused_move_counts_to_the_first_incident(desk):
    offer_known_engines(desk)
    desk.send(then=["arrived"])
    jump(desk, "2026-09-08 14:30")
    desk.coordinator.types("/strike reassign R1 Park Fire at Chico")
    desk.coordinator.types("/strike approve R1")
    desk.coordinator.types("/strike deny R1 GLN")
    desk.approve_all()
    jump(desk, "2026-09-08 15:15")
    desk.coordinator.types("/strike home R1 E21 E22")
    files = fetch(desk.fire_chief("GLN"), "R1")
    found = {(row["incident"], row["hours"]) for row in rows(files["R1-GLN-F-42.csv"])}
    assert found == {("Canyon Fire", "1.25")}
    assert "Park Fire" not in " ".join(pages(files["R1-GLN-ICS-214.pdf"]))


def test_it_is_offered_again_after_a_mistaken_home(desk):
    desk.send(then=["arrived", "home"])
    for step in ("undo", "home"):
        desk.coordinator.types(f"/strike {step} R1")
    assert desk.bc("GLN").count("paperwork", "is ready") == 2


def test_the_command_line_writes_the_same_files(desk, shell, tmp_path):  # noqa: F811
    desk.send(then=["arrived", "home"])
    shell.set(DATABASE_URL=desk.settings.database_url.get_secret_value())
    assert "R1-manifest.pdf" in shell("forms", "r1", "--out", "new/folder")
    sent, written = fetch(desk.coordinator, "R1"), tmp_path / "new/folder"
    assert {path.name for path in written.iterdir()} == sent.keys()
    assert (written / "R1-F-42.csv").read_bytes() == sent["R1-F-42.csv"]
    assert "R1-GLN-F-42.pdf" in shell("forms", "1201-a", "--agency", "glendale")
    assert "1 deployment" in shell("report", "September", "2026", "--out", "figures")
    assert {path.suffix for path in (tmp_path / "figures").iterdir()} == {".csv", ".pdf"}


@pytest.mark.end_to_end
def test_files_open_from_the_practice_room(page):
    with practice_room("verdugo", 0, clock=still_clock()) as room:
        page.goto(room.url)
        for words, answer in [
            ("request planned Canyon Fire at Malibu", "ready to dispatch"),
            ("fill R1", "is dispatched"),
            ("forms R1", "on its way"),
        ]:
            page.get_by_label("Command").fill(f"/strike {words}")
            page.get_by_role("button", name="Send").click()
            expect(page.get_by_text(answer).first).to_be_visible()
        page.get_by_role("tab", name="DMs").click()
        link = page.get_by_role("link", name="F-42 worksheets").evaluate("link => link.href")
        opened = httpx.get(link, trust_env=False)
        with page.expect_popup() as table:
            page.get_by_role("link", name="F-42 rows").click()
        expect(table.value.get_by_text("Glendale,Canyon Fire")).to_be_visible()
    assert opened.headers["content-type"] == "application/pdf"
    assert "F-42 worksheet" in pages(opened.content)[0]
