"""Undo, and teams that wait."""

import json
import re

import pytest

from rules.profile.loading import SHIPPED
from tests.stories.bad_nights.kit import CHICO, USUAL, refusal, status


@pytest.mark.parametrize("wait", [{"minutes": 31}, {"days": 5}])
def test_an_undo_that_would_send_anyone_is_refused_after_half_an_hour(desk, wait):
    desk.send(CHICO, then=["cancel"])
    desk.skip(**wait)
    assert "Nothing was changed" in refusal(desk, desk.coordinator, "undo R1")


def test_an_undo_that_sends_wants_a_new_acknowledgement(desk):
    desk.send(CHICO)
    leader = desk.leader()
    leader.clicks("Acknowledge")
    desk.coordinator.types("cancel R1")
    desk.skip(minutes=29)
    desk.coordinator.types("undo R1")
    assert "Acknowledge" in leader.messages()[-1].buttons + leader.messages()[-2].buttons
    desk.wait(minutes=5)
    desk.coordinator.sees("no acknowledgment", "the leader")


def test_an_undo_that_sends_checks_the_offers_again(desk):
    desk.send(CHICO, then=["cancel"])
    desk.offer(GLN="E22")
    assert "E21 cannot be sent again" in refusal(desk, desk.coordinator, "undo R1")


def test_an_undo_does_not_put_in_quarters_a_team_that_has_driven_off(desk):
    desk.send()
    desk.skip(hours=1)
    assert "/strike cancel R1" in refusal(desk, desk.coordinator, "undo R1")
    assert status(desk, *USUAL) == {"out"}


def test_a_correction_taken_back_says_how_things_now_stand(desk):
    desk.send("planned Canyon Fire at Malibu tactical VFIRE22")
    desk.coordinator.types("correct R1 at Ojai tactical VFIRE25")
    desk.coordinator.types("undo R1")
    desk.leader().sees("Taken back", "now Malibu", "now VFIRE22")


def test_undo_takes_back_what_the_step_did_to_another_request(open_centre):
    desk = open_centre()
    desk.coordinator.types("next 1204A x")
    desk.open()
    desk.open()
    before = desk.request("R1").units
    assert "E91 is on" in desk.coordinator.types(
        f"swap R2 {desk.request('R2').units[0]} E91 agreed"
    )
    desk.coordinator.types("undo R2")
    assert desk.request("R1").units == before
    assert "E81" in desk.request(desk.open("immediate Arroyo Fire at South Pasadena")).units


def test_a_unit_taken_by_another_request_is_free_again_when_that_is_cancelled(desk):
    desk.offer(others="none", BRK="all", GLN="E22 E26", PAS="E31 E32")
    desk.open()
    desk.offer(GLN="E21 E22 E26")
    desk.coordinator.types("swap R1 E22 E21")
    desk.offer(ALH="all", ARC="all", MRV="all")
    desk.open("immediate Canyon Fire at Monrovia")
    desk.coordinator.types(f"swap R2 {desk.request('R2').units[0]} E21")
    assert "E21" not in desk.request("R1").units
    desk.coordinator.types("cancel R2")
    assert "E21 was taken off" not in desk.card("R1").shown
    assert "E21" in desk.request("R1").units


def test_the_usual_team_returns_by_itself_if_no_chief_was_asked(open_centre):
    desk = open_centre()
    desk.coordinator.types("next 1204A x")
    usual = desk.request(desk.open()).agencies
    desk.open("immediate Lacy Fire at San Marino")
    assert desk.request().agencies != usual
    desk.coordinator.types("undo R2")
    assert desk.request().agencies == usual
    assert "1206A" not in desk.card().shown


def test_the_usual_team_returns_by_a_button_once_chiefs_were_asked(open_centre):
    desk = open_centre()
    desk.coordinator.types("next 1204A x")
    usual = desk.request(desk.open(CHICO)).agencies
    desk.open("immediate Lacy Fire at San Marino")
    desk.coordinator.types("undo R2")
    assert desk.request().agencies != usual
    assert "1206A" not in desk.card().shown
    desk.coordinator.clicks("Put them back", desk.card())
    assert desk.request().agencies == usual


def test_fill_checks_availability_as_it_is_now(open_centre):
    desk = open_centre()
    desk.skip_to("0855")
    desk.open()
    desk.skip_to("0935")
    desk.offer(BRK="same", PAS="same")
    assert "Glendale has not reported today" in refusal(desk, desk.coordinator, "fill R1")
    desk.coordinator.picks("Send anyway")
    assert "is dispatched" in desk.coordinator.submits({"How you know": "phoned their BC"})
    assert desk.export()["log"][-1]["reason"] == "phoned their BC"


def restart_with(desk, tmp_path, name, old, new):
    text = (SHIPPED / f"{name}.toml").read_text(encoding="utf-8")
    assert old in text
    (tmp_path / "edited.toml").write_text(text.replace(old, new), encoding="utf-8")
    desk.settings = desk.settings.model_copy(
        update={"strikedesk_profile": str(tmp_path / "edited.toml")}
    )
    desk.restart()


ENGINES = '["ELC", "LMS", "LKS", "SMG", "SNT", "LGV", "ALP", "BON", "VJS"]'


def first_on_the_list(desk):
    return re.search(r"Type 1 engines: (\w+)", desk.coordinator.types("next"))[1]


def test_editing_a_list_does_not_change_whose_turn_it_is(heartland, tmp_path):
    heartland.restart()
    first = first_on_the_list(heartland)
    restart_with(heartland, tmp_path, "heartland", ENGINES, ENGINES.replace('"BON", ', ""))
    assert first_on_the_list(heartland) == first
    assert "BON" not in heartland.coordinator.types("next").partition("Type 1 engines: ")[2][:50]
    assert heartland.coordinator.count("Type 1 engines, not") == 0
    heartland.skip(days=7)
    assert first_on_the_list(heartland) != first


def test_coordinators_are_told_where_an_edit_must_change_it(heartland, tmp_path):
    heartland.restart()
    others = [each for each in json.loads(ENGINES) if each != first_on_the_list(heartland)]
    restart_with(heartland, tmp_path, "heartland", ENGINES, json.dumps(others))
    heartland.coordinator.sees("profile was edited", "is now first on the list for Type 1 engines")


def test_editing_the_written_order_keeps_next_up(open_centre, tmp_path):
    desk = open_centre()
    desk.restart()
    for _ in range(2):
        desk.send(then=["arrived", "home"])
    assert desk.export()["next_up"] == "1202A"
    restart_with(desk, tmp_path, "verdugo", '["1201A", "1204A", "1202A",', '["1201A", "1202A",')
    assert desk.export()["next_up"] == "1202A"


def test_a_team_that_lost_its_usual_engines_to_an_undo_can_get_them_back(desk):
    desk.offer(BRK="E11", others="all")
    desk.send("immediate Hill Fire at Burbank")
    before = desk.request(desk.open("planned Oak Fire at Ojai")).units
    desk.coordinator.types("cancel R1")
    freed = desk.request("R2").units
    desk.coordinator.types("undo R1")
    assert desk.request("R2").units == before
    desk.coordinator.types("cancel R1")
    assert desk.request("R2").units == freed != before


def test_an_undo_with_no_step_left_blames_no_answer(desk):
    desk.open()
    desk.coordinator.types("undo R1")
    assert "has no step that can be taken back.\nMake a new" in desk.coordinator.types("undo R1")


def test_an_undo_that_a_hold_stands_in_the_way_of_says_how_to_go_on(desk):
    types = desk.coordinator.types
    desk.send(then=["arrived"])
    types("home R1 E22")
    types("request planned Line Fire at Malibu 1800A units E22")
    assert "take it off, and undo again" in types("undo R1")
    types("drop R2 E22")
    assert "Taken back" in types("undo R1")
