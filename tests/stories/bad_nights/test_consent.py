"""What a chief agreed to."""

import pytest

from tests.stories.bad_nights.kit import CHICO, USUAL, refusal, status


def glendale(desk, code="R1"):
    return sorted(e["unit"] for e in desk.request(code).engines if e["agency"] == "GLN")


def test_silence_about_an_increase_leaves_the_earlier_yes(desk):
    desk.offer(others="none", BRK="all", GLN="E21 E22", PAS="E31 E32")
    desk.open(CHICO)
    before = desk.request()
    for agency, answer in {"BRK": "Approve", "PAS": "Approve", "GLN": "Deny"}.items():
        desk.fire_chief(agency).clicks(answer)
    assert desk.request().agencies.count("BRK") == 3
    desk.fire_chief("BRK").sees("This is an increase", buttons=["Approve"])

    desk.wait(minutes=30)
    after = desk.request()
    assert set(after.units) == set(before.units) - {"E21", "E22"}
    assert after.leader == before.leader
    assert "Burbank approved" in desk.card().shown


def test_a_no_stands_when_the_county_is_typed_away(desk):
    desk.open("planned Kern Fire at Bakersfield")
    desk.fire_chief("GLN").clicks("Deny")
    assert "reason" in refusal(desk, desk.coordinator, "correct R1 county Ventura")
    desk.coordinator.types("correct R1 county Ventura because the order says so")
    assert "is dispatched" in desk.coordinator.types("fill R1")
    assert glendale(desk) == []
    assert "Reason: the order says so" in desk.card().shown


def test_a_chief_who_said_no_is_asked_again_even_where_nobody_else_need_be(desk):
    desk.open("planned Kern Fire at Bakersfield")
    desk.fire_chief("GLN").clicks("Deny")
    desk.coordinator.types("correct R1 at Ojai")
    assert glendale(desk) == []
    desk.coordinator.clicks("Ask GLN again", desk.card())
    assert "waiting for approval" in desk.coordinator.types("fill R1")
    desk.fire_chief("GLN").clicks("Approve")
    assert "GLN E21" in desk.coordinator.types("fill R1")


def test_a_new_kind_or_severity_is_asked_again(desk):
    desk.open(f"{CHICO} severity low")
    desk.approve_all()
    desk.coordinator.types('correct R1 kind "timber fire" severity extreme')
    assert "waiting for approval" in refusal(desk, desk.coordinator, "fill R1")
    desk.fire_chief("GLN").sees("timber fire", "extreme", buttons=["Approve"])


def test_a_new_name_or_time_is_only_told(desk):
    desk.open(CHICO)
    desk.approve_all()
    desk.coordinator.types("correct R1 name Camp Fire report tomorrow 1800")
    desk.fire_chief("GLN").sees("now named Camp Fire")
    assert "is dispatched" in desk.coordinator.types("fill R1")


def test_an_open_question_is_redrawn_and_an_older_press_shows_the_new_one(desk):
    desk.open(CHICO)
    chief = desk.fire_chief("GLN")
    old = chief.sees("E21 and E22", buttons=["Approve"])
    desk.offer(GLN="E22 E25")
    assert chief.count("E22 and E25") == 1
    assert chief.count("E21 and E22") == 0

    before = desk.export()
    assert "E22 and E25" in chief.clicks("Approve", old)
    assert desk.export() == before
    assert "Approved" in chief.picks("Approve")


def test_after_a_yes_a_like_for_like_change_is_told(desk):
    desk.open(CHICO)
    desk.approve_all()
    desk.offer(GLN="E22 E25")
    desk.fire_chief("GLN").sees("now sends E25 in place of E21")
    assert "GLN E25" in desk.coordinator.types("fill R1")


@pytest.mark.parametrize(
    "part", ["but not E22", "only E21", "except engine 22", "GLN only E21", "E21 only"]
)
def test_a_chief_approves_part(desk, part):
    desk.offer(GLN="E21 E22")
    desk.open(CHICO)
    assert "only GLN E21" in desk.fire_chief("GLN").types(f"approve R1 {part}")
    desk.offer(GLN="all")
    assert glendale(desk) == ["E21"]
    assert "has not approved" in refusal(desk, desk.coordinator, "swap R1 E31 E22 needed")


def test_a_chief_approves_part_with_a_button(desk):
    desk.open(CHICO)
    chief = desk.fire_chief("BRK")
    chief.clicks("Approve part")
    assert "Check at least one" in chief.submits().errors["Check those that may go"]
    assert "only BRK E11" in chief.submits({"Check those that may go": ["BRK E11"]})
    assert "E11" in desk.request().units
    assert not desk.request().leader.startswith("Burbank")


def test_a_unit_picked_by_name_has_no_substitute(desk):
    desk.open(CHICO)
    desk.fire_chief("GLN").types("approve R1 only E21")
    desk.offer(GLN="E25 E26")
    assert glendale(desk) == []


UNREADABLE_PARTS = [
    "approve R1 but not E99",
    "approve R1 only 3",
    "approve R1 only",
    "approve R1 but not E21 and E22",
    "approve R1 fine but keep E22 home",
    "approve R1 if they are back by Friday",
    "deny R1 only E22",
]


def test_a_part_that_cannot_be_read_records_nothing(desk, subtests):
    desk.open(CHICO)
    for words in UNREADABLE_PARTS:
        with subtests.test(words):
            refusal(desk, desk.fire_chief("GLN"), words)


@pytest.fixture
def held_up(desk):
    """A move to Highland, about which the leader's chief was silent."""
    desk.send(then=["arrived"])
    desk.member("UAREA").types("reassign R1 Line Fire at Highland")
    for agency in ("GLN", "PAS"):
        desk.fire_chief(agency).clicks("Approve")
    desk.wait(minutes=30)
    assert (desk.request().incident, status(desk, *USUAL)) == ("Canyon Fire", {"out"})
    desk.coordinator.sees("it would have no leader")
    return desk


def test_a_silent_chief_is_asked_again_before_a_team_loses_its_leader(held_up):
    held_up.coordinator.clicks("Ask BRK again")
    held_up.fire_chief("BRK").clicks("Approve")
    assert (held_up.request().incident, status(held_up, *USUAL)) == ("Line Fire", {"out"})


def test_a_coordinator_sends_it_on_without_one(held_up):
    held_up.coordinator.clicks("Go without a leader")
    assert (held_up.request().incident, status(held_up, "E11")) == ("Line Fire", {"returning"})


def test_a_coordinator_gives_it_another_leader(held_up):
    held_up.coordinator.types("swap R1 leader <@UGLNBCA> agreed")
    held_up.fire_chief("GLN").clicks("Approve")
    assert (held_up.request().incident, held_up.request().leader) == ("Line Fire", "Glendale BC A")


def test_a_coordinator_calls_the_move_off(held_up):
    held_up.coordinator.clicks("Call the move off")
    held_up.leader().sees("Stay at Canyon Fire")
    asked = held_up.coordinator.count("Please decide")
    held_up.wait(hours=1)
    assert held_up.coordinator.count("Please decide") == asked


def test_after_days_down_the_coordinator_is_asked_before_any_chief(desk):
    desk.open(CHICO)
    chief = desk.fire_chief("GLN")
    desk.stop()
    desk.wait(hours=84)
    desk.restart()
    desk.wait(hours=1)
    assert len(chief.messages()) == 1
    assert "Ask again" in refusal(desk, desk.coordinator, "fill R1")

    desk.coordinator.clicks("Ask again", desk.coordinator.sees("is this still wanted"))
    assert len(chief.messages()) == 2
    assert "Approved" in chief.clicks("Approve")


def test_a_no_to_one_corrected_place_stands_for_the_next(desk):
    desk.send("planned Airport Fire at Corona", then=["enroute"])
    refused = [each["unit"] for each in desk.request().engines if each["agency"] == "GLN"]
    for words in ("correct R1 at Chico", "deny R1 GLN", "correct R1 at Malibu"):
        desk.coordinator.types(words)
    assert desk.request().place == "Malibu"
    assert {desk.statuses()[unit] for unit in refused} == {"returning"}


def test_taking_back_a_yes_given_by_phone_leaves_the_team_alone(desk):
    desk.coordinator.types("unavailable E22")
    desk.open("planned Airport Fire at Corona")
    units = desk.request().units
    for words in ("available GLN all", "approve R1 GLN", "undo R1"):
        desk.coordinator.types(words)
    assert desk.request().units == units
