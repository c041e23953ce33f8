"""Words that once became a result, an address or a name, or were lost."""

import pytest

from tests.stories.wording.conftest import Scene

UNDER_COMMAND = "command A1 establish E21"
ASKED = [
    *(f"command A1 {words}" for words in ("par incomplete", "PAR underway", "par due")),
    "command A1 accounted 3 of 4",
    *(f"cancel A1 {words}" for words in ("the rescue", "balance", "first engine can handle")),
    "command A1 terminate keep the rescue",
    *("no mayday", "was there a mayday", "mayday drill tomorrow", "mayday?", "cancel mayday"),
    "alarm structure at 100 S Myrtle Ave, Monrovia smoke showing",
    "alarm medical at 12 Main St Glendale chest pain 65 yo male",
    "alarm vehicle at 12 Main St smoke showing",
    "correct A1 at 14 Main St, Glendale per the caller",
    "command A1 assume Battalion 2 on arrival",
    "command A1 assume E22 offensive mode",
    "crew E24 same as yesterday",
    "crew E24 TBD will call back",
]
UNDERSTOOD = {
    "PAR complete": "accounted for",
    "command A1 E22 unaccounted for": "E22",
    "command A1 Battalion 2 assuming command": "Battalion 2",
    "command A1 transfer command to Chief 7-A": "Chief 7-A",
    "E22 has command": "E22",
    "command A1 assign E22 to the roof": "Roof Division",
    "firefighter down side C": "MAYDAY",
    "may day E22 no air": "MAYDAY",
    "structure fire 450 N Brand Blvd, Glendale": "at 450 N Brand Blvd, Glendale.",
    "alarm vehicle at 12 Main St apt 4, Glendale": "apt 4, Glendale",
    "alarm structure at 9 Elm St, Burbank unknown hydrants": "WT38",
    "request immediate CA-LAC-004512 Oak Fire at Castaic please thanks": "for Oak Fire at Castaic",
}


@pytest.fixture
def fire(running_centre):
    with running_centre() as desk:
        for words in ("alarm structure at 12 Main St, Glendale", "fill A1", UNDER_COMMAND):
            desk.coordinator.types(words)
        yield Scene(desk)


def test_each_is_asked_about_with_a_button(fire):
    for words in ASKED:
        got = fire.types("desk", words)
        assert (got.changes, bool(got.choices)) == ([], True), words


def test_each_is_understood(fire):
    for words, logged in UNDERSTOOD.items():
        assert logged in str(fire.types("desk", words).changes), words


def test_the_address_is_offered_without_the_stray_words(fire):
    fire.types("desk", "alarm structure at 100 S Myrtle Ave, Monrovia smoke showing")
    assert "E101" in str(fire.picks("desk", "At 100 S Myrtle Ave, Monrovia").changes)


def test_a_second_mayday_is_a_second(desk):
    for words in ("alarm vehicle at 1 Elm St", "fill A1", "mayday E21", "second mayday E22"):
        desk.coordinator.types(words)
    assert len(desk.export()["alarms"][0]["maydays"]) == 2


def test_details_are_kept_without_the_words_that_lead_to_them(heartland):
    heartland.open("immediate Oak Fire at Potrero IC is Chief Sample, tac channel CDF TAC 5")
    heartland.coordinator.types("R1 order number is CA-MVU-001234")
    assert heartland.request().details == {
        "ic": "Chief Sample", "tactical": "CDF TAC 5", "order": "CA-MVU-001234",
    }  # fmt: skip


@pytest.mark.parametrize(
    ("name", "who", "words", "logged"),
    [
        ("held", "desk", "take E22 off R1", "E22 is off"),
        ("held", "desk", "change R1 location to Ojai", "Ojai"),
        ("sent", "leader", "arriving 1600", "16:00"),
        ("sent", "leader", "left staging", "en route"),
        ("sent", "bc", "station 22 is covered", "E22: backfilled"),
        ("sent", "bc", "E22 backfill will be in at 1600", "by 16:00"),
    ],
)
def test_more_ways_to_say_it(scene, name, who, words, logged):
    assert logged in str(scene(name).types(who, words).changes)


def test_a_length_of_time_is_not_a_unit_and_a_request_is_not_an_agencys(scene):
    assert "E24" not in scene("asking").types("chief", "approve R1 for 24 hours").said
    got = scene("asking").types("desk", "GLN and PAS approve R1")
    assert "Approve all for GLN, with no condition" in got.choices
