"""A Fire Chief who objects after the team has gone."""

import pytest

from tests.stories.slips.kit import FOUR, going, swap


@pytest.fixture
def chief(chief_of_four):
    return chief_of_four


def object_after_dispatch(chief):
    chief.types("approve")
    chief.desk.coordinator.types("approve R1 BRK")
    assert "is dispatched" in chief.desk.coordinator.types("fill R1 short")
    chief.types("approve but not E22")
    chief.picks("Tell the center I object")


def test_an_objection_names_the_engine(chief):
    object_after_dispatch(chief)
    chief.desk.coordinator.sees("Glendale now objects", "E22 should not go")
    assert "has since objected" in chief.desk.card().shown


def test_the_export_marks_a_yes_for_as_long_as_it_is_objected_to(chief):
    def objected():
        (request,) = chief.desk.export()["requests"]
        return [each["agency"] for each in request["approvals"] if each["objected_at"]]

    object_after_dispatch(chief)
    assert objected() == ["GLN"]
    chief.types("approve")
    chief.picks("Withdraw the objection")
    assert objected() == []


def test_a_yes_that_was_objected_to_is_asked_for_again_if_the_dispatch_is_undone(chief):
    desk = chief.desk
    object_after_dispatch(chief)
    desk.wait(minutes=1)
    desk.coordinator.types("undo R1")
    chief.sees("You are asked again because you objected")
    assert ("GLN", "pending") in desk.request().asked
    assert "is dispatched" not in desk.coordinator.types("fill R1 short")
    chief.types("approve")
    assert "is dispatched" in desk.coordinator.types("fill R1 short")
    assert "objected" not in desk.card().shown


@pytest.mark.parametrize("step", ["cancel R1", "drop R1 E22"])
def test_an_undo_sends_nothing_again_over_an_objection(chief, step):
    object_after_dispatch(chief)
    chief.desk.coordinator.types(step)
    coordinator = chief.desk.coordinator
    assert "Glendale has objected" in coordinator.types("undo R1")
    coordinator.types("approve R1 GLN")
    assert "no longer objects" in coordinator.picks("Withdraw the objection")
    assert "Taken back" in coordinator.types("undo R1")
    assert going(chief) == FOUR


def test_only_its_own_chief_or_the_desk_withdraws_an_objection(chief):
    object_after_dispatch(chief)
    chief.desk.fire_chief("PAS").types("approve R1 GLN reinstated")
    chief.types("approve")
    assert "has since objected" in chief.desk.card().shown
    chief.picks("Withdraw the objection")
    chief.desk.coordinator.sees("Glendale no longer objects")
    assert "objected" not in chief.desk.card().shown


def test_an_objection_does_not_stop_a_mistyped_place_from_being_taken_back(chief):
    object_after_dispatch(chief)
    chief.desk.coordinator.types("correct R1 place Malibu")
    assert "Taken back" in chief.desk.coordinator.types("undo R1")
    assert chief.desk.request().place.startswith("Fresno")


def test_a_replacement_waits_for_a_new_yes_after_an_objection(chief):
    object_after_dispatch(chief)
    swap(chief, "E22", "E23")
    assert ("GLN", "pending") in chief.desk.request().asked
    chief.types("approve")
    chief.desk.coordinator.sees("GLN E23 dispatched to join")
    swap(chief, "E21", "E24")
    assert ("GLN", "pending") in chief.desk.request().asked


def test_an_objection_keeps_its_reason(chief):
    object_after_dispatch(chief)
    chief.types("deny because we have our own fire")
    chief.picks("Tell the center I object")
    chief.desk.coordinator.sees("Glendale now objects", "we have our own fire")
