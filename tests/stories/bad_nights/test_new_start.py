"""A team that has yet to leave is given another time or place to start from."""

import pytest

from bot.training import drill


@pytest.fixture
def desk(open_centre):
    return open_centre(settings=drill.phone_settings)


def acknowledge(desk):
    for who in ("leader", "GLN", "PAS"):
        desk.enter(f"ack R1 {who}")


@pytest.mark.parametrize(
    ("change", "heard"), [("report 1700", "17:00"), ("staging Zuma Beach lot", "Zuma Beach lot")]
)
def test_it_is_phoned_and_chased_and_so_is_taking_it_back(desk, change, heard):
    desk.send("planned Canyon Fire at Malibu report 0800")
    acknowledge(desk)
    desk.coordinator.types(f"correct R1 {change}")
    desk.wait(minutes=5)
    assert heard in desk.leader().got("call")[-1].body
    desk.coordinator.sees("no acknowledgment of its change of orders")
    desk.leader().clicks("Acknowledge")
    desk.coordinator.types("undo R1")
    desk.leader().sees("Taken back", buttons=["Acknowledge"])


def test_a_new_place_says_when_it_moves_the_form_up_point(desk):
    desk.send()
    desk.skip(minutes=6)
    desk.coordinator.types("correct R1 at Altadena")
    desk.wait(minutes=1)
    chief = desk.bc("GLN")
    assert "Form-up point is now Pasadena Station 33" in chief.got()[-1].body
    assert "not a new one" not in chief.sees("Dispatch:").shown
    desk.coordinator.types("undo R1")
    chief.sees("Taken back", "Form-up point is now Burbank Station 11")


def test_a_new_duty_chief_gets_the_orders_with_the_change_to_them(desk):
    desk.send()
    desk.coordinator.types("correct R1 at Altadena")
    deputy = desk.member("UPASDC")
    desk.bc("PAS").types(f"handover {deputy.mention}")
    deputy.sees("Pasadena sends E38 and E39", "Altadena", buttons=["Acknowledge", "Backfilled"])


def test_a_place_that_had_to_be_approved_gives_the_new_start_too(desk):
    desk.send("planned Canyon Fire at Malibu report 0800")
    desk.coordinator.types("correct R1 at Corona")
    desk.approve_all()
    told = desk.leader().sees("Location is now Corona", "Form-up point is now Arcadia", "Leave by")
    assert "Do not go there" not in told.shown
    assert told.edits == 0
