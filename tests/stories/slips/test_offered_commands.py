"""What a refusal offers instead must do what was meant, with the same units, time and reason."""

import pytest

from tests.stories.slips.kit import say


def test_the_command_that_a_refused_fill_offers_keeps_its_time_and_whom_it_leaves(desk):
    desk.open()
    desk.skip(hours=1)
    staying, *going = desk.request().units
    say(desk, say(desk, f"fill R1 without {staying} 1430").rpartition("/strike ")[2])
    assert desk.request().units == going
    assert "dispatched 14:30" in desk.card().shown


def test_the_release_that_a_refused_cancel_offers_keeps_its_time(desk):
    desk.send(then=["arrived"])
    desk.skip(hours=1)
    assert "as of 14:30" in say(desk, say(desk, "cancel R1 1430").rpartition("/strike ")[2])


@pytest.mark.parametrize(
    "typed",
    ["E22 25m ago pump failed", "1405 only E22 pump failed", "E22 and E26 1405 pump failed"],
)
def test_the_drop_that_a_refused_cancel_offers_keeps_its_time_and_reason(desk, typed):
    desk.send()
    desk.skip(minutes=30)
    say(desk, f"cancel R1 {typed}")
    said = desk.coordinator.picks("Drop GLN E22, out of service")
    assert "As of 14:05: GLN E22 is off, and stands down" in said
    assert desk.statuses()["E22"] == "out_of_service"


@pytest.mark.parametrize("typed", ["E14 E39 10m ago", "1420 E14 and E39 crews spent"])
def test_two_units_to_drop_get_a_button_each_that_keeps_the_time(desk, typed):
    desk.send()
    desk.skip(minutes=30)
    assert "one at a time, so nothing was done" in say(desk, f"drop R1 {typed}")
    asked = desk.coordinator.answer
    for label, unit in zip(asked.buttons, ("BRK E14", "PAS E39"), strict=False):
        assert f"As of 14:20: {unit} is off" in desk.coordinator.clicks(label, asked)
    assert desk.request().units == ["E22", "E26", "E38"]


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("E22", ["Drop GLN E22"]),
        ("22", ["Drop GLN E22"]),
        ("Burbank BC B", ["Drop Burbank BC B"]),
        ("R1 trainee sick", ["Drop Burbank BC B"]),
        ("R1 <@UBRKBCA>", ["Drop Burbank BC A"]),
        ("GLN", ["Drop GLN E22", "Drop GLN E26"]),
        ("Glendale E22", ["Drop GLN E22"]),
        ("R1 Glendale except E22", []),
        ("R1 E26 not E22", []),
        ("R1 except E22", []),
        ("R1 but not E22", []),
        ("R1, E22 stays", []),
        ("R1 excpet E22", []),
        ("R1 expect for E22", []),
        ("R1 exept Glendale", []),
        ("R1 exlcuding 22", []),
        ("R1 kep E22", []),
        ("R1 still need E22", []),
        ("R1 save E22", []),
        ("R1 ex E22", []),
        ("R1 -E22", []),
        ("R1 E22 stasy", []),
        ("R1 E22 keeps going", []),
        ("R1 just E22", ["Drop GLN E22"]),
        (
            "R1 pump failed on E22",
            [
                "Drop GLN E22, out of service",
                "Drop GLN E22",
                "Cancel all of 1201A, with E22 out of service",
            ],
        ),
    ],
)
def test_a_cancel_that_names_a_part_offers_to_drop_it_unless_it_is_to_stay(desk, typed, offered):
    desk.send()
    said = say(desk, f"cancel {typed}")
    assert "nothing was done.\nThat would cancel all of 1201A." in said
    ways = [each for each in desk.coordinator.answer.buttons if each.startswith(("Drop", "Cancel"))]
    assert ways == [*offered, "Cancel all of 1201A"]


def test_a_button_that_cancels_a_team_says_so(desk):
    desk.send()
    say(desk, "cancel E55")
    desk.coordinator.picks("Cancel a whole team")
    assert list(desk.coordinator.answer.buttons) == ["Cancel all of 1201A (R1), Canyon Fire"]


@pytest.mark.parametrize("exception", ["except Pasadena", "all but E22", "keep 22", "excpet E22"])
def test_an_exception_that_is_overruled_is_not_sent_on_as_the_reason(desk, exception):
    desk.send()
    say(desk, f"cancel R1 {exception}")
    desk.coordinator.picks("Cancel all of 1201A")
    assert "1201A" in desk.bc("PAS").messages()[-1].shown
    assert desk.bc("PAS").count("Reason:") == 0


def test_of_the_offered_readings_only_the_one_that_cancels_asks_again(desk):
    desk.send()
    say(desk, "cancel E22")
    offered = desk.coordinator.answer.blocks[-1]["elements"]
    guarded = [(each["text"]["text"], each["style"]) for each in offered if "confirm" in each]
    assert guarded == [("Cancel all of 1201A", "danger")]


def test_two_pairs_to_swap_are_not_read_as_one_pair_and_a_reason(desk):
    desk.send()
    assert "one pair at a time" in say(desk, "swap R1 E22 E38 with E25 E31")
    assert not [label for label in desk.coordinator.answer.buttons if "Swap" in label]


def test_adding_to_a_full_team_offers_each_swap_with_the_unit_and_the_time(desk):
    desk.send()
    desk.skip(minutes=30)
    assert "is full" in say(desk, "add R1 E25 5m ago chief agreed")
    assert "As of 14:25: GLN E22 is off" in desk.coordinator.picks("Take GLN E22 off")
    assert "E25" in desk.request().units
    assert "is its leader" in say(desk, "add R1 leader <@UARCBCA> chief agreed")
    desk.coordinator.picks("Take Burbank BC A off")
    assert desk.leader().id == "UARCBCA"


def test_a_person_is_named_in_what_was_understood(desk):
    said = desk.bc("GLN").types("handover <@UGLNBCB> until Friday")
    assert "I understood: handover Glendale BC B." in said
    assert "<@" not in said


@pytest.mark.parametrize(
    "typed",
    ["relief R1 E22", "relief R1 E22 Friday 0800", "relief R1 E22 9/8 1400", "relieved E22"],
)
def test_the_command_that_a_refused_relief_offers_is_for_the_same_crew(deployed, typed):
    deployed.skip(days=1)
    offered = say(deployed, typed).rpartition("/strike ")[2]
    said = say(deployed, offered)
    assert "GLN E22" in said
    assert "/strike" not in said
    assert "E27" not in said
