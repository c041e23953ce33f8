"""Hours and names."""

import pytest

from tests.stories.bad_nights.kit import form, hours, refusal

CREW = "Captain Seat One, Engineer Seat Two, FF Seat Three, FF Seat Four"


@pytest.fixture
def chief(desk):
    """Glendale's, whose E21 has just arrived with a named crew."""
    desk.bc("GLN").types(f"crew E21 {CREW}")
    desk.send(then=["arrived"])
    return desk.bc("GLN")


def aboard(desk):
    (seat,) = (seat for seat in desk.request().seats if seat["name"] == "E21")
    return [(member["rank"], member["name"]) for member in seat["crews"][-1]["members"]]


@pytest.mark.parametrize(
    "words",
    [
        CREW.replace("Seat Four", "Newcomer Example"),
        "replace Four with Firefighter Newcomer Example",
    ],
)
def test_each_person_keeps_their_own_hours(desk, chief, words):
    desk.skip(days=9)
    chief.types(f"crew E21 {words}")
    desk.skip(days=1)
    desk.coordinator.types("home R1")
    paid = hours(desk, row="person")
    assert [paid[name] for name in ("Seat One", "Seat Four", "Newcomer Example")] == [
        "240.00",
        "216.00",
        "24.00",
    ]


def test_a_replacement_takes_its_time(desk, chief):
    desk.skip(days=1)
    chief.types("crew E21 replace Seat Four with Firefighter Example 0800")
    desk.coordinator.types("home R1")
    paid = hours(desk, row="person")
    assert (paid["Seat Four"], paid["Example"]) == ("18.00", "6.00")


@pytest.mark.parametrize(
    ("answer", "paid"), [("It is a correction", "240.00"), ("They changed just now", "24.00")]
)
def test_what_could_be_a_correction_is_asked_about(desk, chief, answer, paid):
    desk.skip(days=9)
    assert "who gets the hours" in refusal(desk, chief, f"crew E21 {CREW.replace('Four', 'Fore')}")
    chief.picks(answer)
    desk.skip(days=1)
    desk.coordinator.types("home R1")
    assert hours(desk, row="person")["Seat Fore"] == paid


def test_the_form_asks_too(desk, chief):
    desk.skip(days=9)
    typed = chief.types("crew E21").values["GLN E21"].replace("Four", "Fore")
    assert "who gets the hours" in chief.submits({"GLN E21": typed}).errors["These names are"]
    chief.submits({"These names are": "A correction: who was aboard all along"})
    assert ("Firefighter", "Seat Fore") in aboard(desk)


UNCLEAR_REPLACEMENTS = [
    "replace Nobody with Example",
    "replace Seat with Example",
    "replace Four",
    "replace Four with Seat One",
]


def test_a_replacement_that_is_not_plain_is_refused(desk, chief, subtests):
    desk.skip(days=1)
    for words in UNCLEAR_REPLACEMENTS:
        with subtests.test(words):
            refusal(desk, chief, f"crew E21 {words}")


def test_a_relief_is_timed_as_typed(desk, chief):
    desk.skip(hours=25)
    desk.coordinator.types("relieved R1 E21 0900")
    assert desk.export()["log"][-1]["reason"] is None
    desk.coordinator.types("home R1")
    assert hours(desk, row="person")["Seat One"] == "19.00"


@pytest.mark.parametrize(("answer", "trip"), [("For R1's forms", "R1"), ("For today", "R2")])
def test_a_crew_named_after_the_return_is_asked_about(desk, answer, trip):
    desk.send(then=["arrived"])
    desk.skip(hours=3)
    desk.coordinator.types("home R1")
    assert "or the one for today" in refusal(desk, desk.bc("GLN"), "crew E21 Captain Sample")
    desk.bc("GLN").picks(answer)
    desk.send("immediate Brand Fire at Glendale")
    assert [code for code in ("R1", "R2") if "Sample" in hours(desk, code, "person")] == [trip]


@pytest.mark.parametrize(
    ("typed", "crew"),
    [
        (
            "Eng. A Sample, FF/PM B Sample, Firefighter Paramedic C Sample",
            [
                ("Engineer", "A Sample"),
                ("Firefighter/Paramedic", "B Sample"),
                ("Firefighter/Paramedic", "C Sample"),
            ],
        ),
        ("Sample, Ann; Example, Bob", [("", "Ann Sample"), ("", "Bob Example")]),
        ("A Sample (Capt), B Sample, FF", [("Captain", "A Sample"), ("Firefighter", "B Sample")]),
    ],
)
def test_ranks_and_names_are_told_apart(desk, typed, crew):
    desk.bc("GLN").types(f"crew E21 {typed}")
    desk.send()
    assert aboard(desk) == crew


def test_a_swap_is_one_row_of_the_activity_log(desk, chief):
    desk.skip(hours=2)
    desk.coordinator.types("swap R1 E21 E26 pump failed")
    activities = form(desk, "ICS-214")[0].partition("Notable activities")[2]
    assert "GLN E26 replaced GLN E21. Reason: pump failed" in activities
    assert activities.count("16:00") == 1
    assert "/strike" not in activities


def test_the_forms_show_people_and_units_as_they_went(desk, chief):
    desk.coordinator.types("home R1")
    desk.coordinator.types("roster change Burbank BC A")
    desk.coordinator.submits({"Name": "Burbank Deputy", "Rank": "deputy chief"})
    desk.coordinator.types("roster change E21")
    desk.coordinator.submits({"Type": "3"})
    (manifest,) = form(desk, "manifest")
    assert "Burbank BC A" in manifest
    assert "Deputy" not in manifest
    assert "Type 3" not in manifest
