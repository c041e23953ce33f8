"""Where each engine is, once some are out of service, backfilled or moved up."""

import pytest

from bot.training import drill
from tests.stories.bad_nights.kit import refusal
from tests.stories.coverage.kit import alarm_units, cover

SOUTH_PASADENA = "vehicle at 34.1165,-118.1520"


def test_a_unit_swapped_out_as_broken_is_not_picked_until_someone_says(desk):
    desk.open()
    desk.coordinator.types("swap R1 E22 E26 broke down")
    assert desk.coordinator.answer.buttons == ["E22 out of service", "E22 in service"]
    desk.coordinator.picks("E22 out of service")
    assert desk.statuses()["E22"] == "out_of_service"
    assert "E22" not in alarm_units(desk, "structure at 34.1310,-118.2510")
    assert "is out of service" in refusal(desk, desk.coordinator, "add A1 E22")
    desk.bc("GLN").clicks("E22 in service")
    assert desk.statuses()["E22"] == "quarters"


def test_one_that_broke_on_the_road_is_out_of_service_once_it_is_home(desk):
    desk.send(then=["enroute"])
    desk.coordinator.types("swap R1 E22 E26 pump failed")
    assert desk.statuses()["E22"] == "returning"
    desk.coordinator.types("home R1 E22")
    assert desk.statuses()["E22"] == "out_of_service"


def test_another_reason_takes_nothing_out_of_service_and_undo_takes_a_breakdown_back(desk):
    desk.open()
    desk.coordinator.types("swap R1 E22 E26 chief agreed")
    desk.coordinator.types("swap R1 E27 E24 won't start")
    assert [desk.statuses()[unit] for unit in ("E22", "E27")] == ["quarters", "out_of_service"]
    desk.coordinator.types("undo R1")
    assert desk.statuses()["E27"] == "held"


def test_out_of_service_frees_its_seat_on_a_team_or_an_alarm_that_has_not_gone(desk):
    desk.open()
    first, *_ = alarm_units(desk, "structure at 12 Main St, Glendale")
    desk.bc("GLN").types(f"E22 and {first} OOS")
    assert "E22" not in desk.request().units
    assert len(desk.request().units) == 5
    held = [unit["unit"] for unit in desk.export()["alarms"][0]["units"] if unit["held"]]
    assert first not in held
    assert len(held) == 4


def test_out_of_service_on_the_road_tells_the_desk_and_calls_nobody_back(desk):
    desk.send()
    assert "still on 1201A" in desk.bc("GLN").types("oos E22 flat tire")
    desk.coordinator.sees("GLN E22 is out of service")
    assert "E22 is out of service. Swap it" in desk.card().shown


def test_an_unnamed_backfill_is_an_engine_that_an_alarm_can_send(desk):
    desk.send("immediate Oak Fire at South Pasadena")
    assert cover(desk, "SPS") == (0, ["81"])
    desk.coordinator.types("backfill E81 done")
    assert cover(desk, "SPS") == (1, [])
    assert "E81 cover" in alarm_units(desk, SOUTH_PASADENA)
    desk.coordinator.types("fill A1")
    assert cover(desk, "SPS") == (0, ["81"])
    assert "On alarm A1: E81 cover" in desk.coordinator.types("coverage SPS")
    assert "SPS E81 cover: on scene" in desk.coordinator.types("arrived A1 E81")
    drill.load_roster(desk.bot.desk, drill.sample_rosters("verdugo"))
    desk.coordinator.types("clear A1 E81 cover")
    assert cover(desk, "SPS") == (1, [])
    assert "E81 cover" not in desk.statuses()
    desk.coordinator.types("cancel R1")
    assert "E81 cover" not in alarm_units(desk, SOUTH_PASADENA)


def test_a_named_backfill_leaves_its_own_station_until_the_engine_is_home(desk):
    desk.send(then=["arrived"])
    assert "Station 26 is now empty" in desk.coordinator.types("backfill E22 covered by E26")
    assert cover(desk, "GLN") == (7, ["26", "27"])
    assert desk.statuses()["E26"] == "covering"
    desk.coordinator.types("home R1")
    desk.bc("GLN").sees("E22 is back at station 22", "E26 is no longer needed")
    assert cover(desk, "GLN") == (9, [])


def test_a_backfill_that_leaves_is_chased_again_with_its_full_time(desk):
    desk.send()
    desk.coordinator.types("backfill E27 done")
    desk.coordinator.types("backfill E22 with E26")
    desk.wait(hours=3)
    assert "E22 needs backfill again" in desk.bc("GLN").types("moveup E26 back")
    desk.wait(minutes=119)
    assert desk.fire_chief("GLN").count("Backfill overdue") == 0
    desk.wait(minutes=1)
    desk.fire_chief("GLN").sees("Backfill overdue", "E22")


@pytest.mark.parametrize(
    "words",
    ["moveup E72 to 81", "E72 move up to station 81", "72 covering SPS 81", "moveup E72 E81"],
)
def test_a_unit_that_has_moved_up_goes_from_where_it_is(desk, words):
    desk.coordinator.types("oos E81")
    desk.bc("ALH").types(words)
    assert (cover(desk, "SPS"), cover(desk, "ALH")) == ((1, []), (3, ["72"]))
    desk.bc("SPS").sees("ALH E72 covers SPS station 81")
    assert "0.0 mi; from station 81" in desk.coordinator.types(f"alarm {SOUTH_PASADENA}")
    desk.coordinator.types("cancel A1")
    desk.coordinator.types("inservice E81")
    desk.bc("ALH").sees("E72 is no longer needed")


def test_a_cover_ends_when_its_unit_goes_on_a_team(desk):
    desk.coordinator.types("oos E81")
    desk.coordinator.types("moveup E72 to 81")
    desk.send("immediate Oak Fire at 34.1165,-118.1520")
    assert "E72" in desk.request().units
    desk.bc("SPS").sees("no longer covers SPS station 81")


IMPOSSIBLE_MOVES = [
    ("moveup E26 to 999", "There is no station 999"),
    ("moveup E22 to 81", "is out with 1201A, so it cannot move up"),
    ("moveup E26 to 26", "its own"),
    ("moveup E26", "Say one or the other"),
    ("moveup E26 to 22 if E24 is back", "may set a condition"),
    ("backfill E21 with E26", "has no backfill to answer for"),
    ("backfill E22 with WT29", "not the same kind"),
    ("backfill E22 with E26 at 1700", "with no time"),
    ("oos E26 but not yet", "nothing was done"),
    ("E26 not in service", "nothing was done"),
]


def test_a_move_that_cannot_be_made_names_the_cause(desk, subtests):
    desk.send()
    for words, cause in IMPOSSIBLE_MOVES:
        with subtests.test(words):
            assert cause in refusal(desk, desk.coordinator, words)


def test_an_alarm_offers_a_nearer_engine_that_is_only_held(desk):
    desk.open("planned Oak Fire at Ojai report thursday 0700")
    desk.coordinator.types(f"swap R1 {desk.request().units[-1]} E91")
    assert "E91" not in alarm_units(desk, "structure at 34.1205,-118.1060")
    card = desk.channel.sees("SNM E91 is 0.0 mi away, in quarters, and held for 1201A")
    desk.coordinator.clicks(next(label for label in card.buttons if "Use E91" in label), card)
    assert "E91" in [unit["unit"] for unit in desk.export()["alarms"][0]["units"] if unit["held"]]
    assert "E91" not in desk.request().units


def test_a_swap_that_takes_a_backfill_away_says_so(desk):
    desk.send()
    desk.coordinator.types("backfill E22 with E26")
    said = desk.coordinator.types("swap R1 E38 E26 pump failed")
    assert "GLN E22 needs backfill again" in said
    assert "GLN E22 – backfill due" in said
