"""One sentence that reports some engines, and says that another has broken down."""

import pytest

from tests.stories.slips.kit import say


@pytest.fixture
def released(there):
    say(there, "release R1")
    there.skip(hours=6)
    return there


def out_of_service(desk):
    with desk.bot.desk.glance() as tx:
        return {seat.name for seat in tx.subject("R1").engines if seat.unit.out_of_service}


@pytest.mark.parametrize(
    ("words", "label"),
    [
        ("home E21, E22 broke down in Bakersfield", "Home 1201A E21"),
        ("home R1 except E22 broke down", "Home: only E13, E21, E26 and E28"),
        ("home R1 leader, E22 broke down", "Home 1201A leader"),
        ("R1 leader is home. E22 won't start", "Home 1201A leader"),
        ("home E21, E26 towing E22 which broke down", "Home 1201A E21 E26"),
        ("home R1 0130 except E22 broke down", "Home: only E13, E21, E26 and E28, 0130"),
    ],
)
def test_the_breakdown_is_raised_again_after_the_others_are_home(released, words, label):
    coordinator = released.coordinator
    coordinator.types(words)
    assert "Still shown in service: E22" in coordinator.clicks(label, coordinator.answer)
    assert not out_of_service(released)
    coordinator.clicks("E22 is out of service", coordinator.answer)
    assert out_of_service(released) == {"E22"}
    assert released.statuses()["E22"] == "returning"


def test_a_text_is_offered_the_breakdown_alone_and_reminded_of_it(released):
    chief = released.bc("GLN")
    said = chief.texts("21 and 22 are home, 26 broke down")
    assert "For 'E26 is out of service'" in said
    done = chief.texts(said.partition("reply: ")[2].partition(".")[0])
    assert "GLN E21 is home" in done
    chief.texts(done.rpartition("To change that: ")[2])
    assert out_of_service(released) == {"E26"}


def test_a_leaders_text_of_a_breakdown_is_offered_oos(released):
    assert "For 'E21 is out of service'" in released.leader().texts("E21 broke down")


@pytest.mark.parametrize("verb", ["home", "release"])
def test_no_button_names_an_engine_that_is_not_on_the_team(there, verb):
    there.coordinator.types(f"{verb} E21 E25 pump failed")
    buttons = there.coordinator.answer.buttons
    assert [label for label in buttons if "E25" in label] == ["E25 is out of service"]
    assert f"{verb.capitalize()} 1201A E21" in buttons


@pytest.mark.parametrize(
    "reason", ["E21 is fine but E22 broke down", "E21 towed E22 which broke down"]
)
def test_the_healthy_engine_in_a_reason_stays_in_service(released, reason):
    say(released, f'home E21 E22 because "{reason}"')
    assert out_of_service(released) == {"E22"}


@pytest.mark.parametrize("units", ["E21", "E21 E22"])
def test_another_engines_breakdown_does_not_free_one_that_was_just_sent(sent, units):
    said = sent.coordinator.types(f'home {units} because "E22 broke down"')
    assert "has orders for Big Fire" in said
    assert sent.statuses()["E21"] == "out"


@pytest.mark.parametrize(
    ("words", "label"),
    [
        ("release E21, E22 broke down", "Release 1201A E21"),
        ("release all but E22, broke down", "Release only E13, E21, E26 and E28"),
    ],
)
def test_a_breakdown_that_the_leader_may_not_record_goes_to_the_desk(there, words, label):
    leader = there.leader()
    leader.types(words)
    assert "Both have been told" in leader.clicks(label, leader.answer)
    for person in (there.coordinator, there.bc("GLN")):
        assert any("E22 is reported broken down" in each.shown for each in person.messages())


def test_the_first_button_for_the_whole_team_keeps_the_breakdown(released):
    coordinator = released.coordinator
    coordinator.types("home R1 because E22 broke down")
    first = next(iter(coordinator.answer.buttons))
    assert first == "All of 1201A is home, with E22 out of service"
    coordinator.clicks(first, coordinator.answer)
    assert out_of_service(released) == {"E22"}


def test_an_officers_button_promises_nothing_about_an_engine(released):
    leader = released.leader()
    leader.types("home me, E22 broke down")
    assert "Home 1201A Burbank BC A, with E22 out of service" not in leader.answer.buttons
    assert "Still shown in service: E22" in leader.clicks("Home 1201A Burbank BC A", leader.answer)


def test_but_sets_the_broken_engine_apart(released):
    released.coordinator.types("home R1 E21 E26 but E22 broke down")
    buttons = released.coordinator.answer.buttons
    assert [each for each in buttons if "out of service" in each] == ["E22 is out of service"]


def test_a_chief_is_offered_only_the_agencys_own(released):
    chief = released.bc("GLN")
    chief.types("home R1 0130 all but E22 pump failed")
    said = chief.clicks("Home: only E21, E26 and E28, 0130", chief.answer)
    assert said.count("as of 01:30") == 3


@pytest.mark.parametrize("report", ["E21 and I are home,", "home E21 and I,", "home E21 and I."])
def test_a_list_may_end_with_the_writer(released, report):
    leader = released.leader()
    leader.types(f"{report} E22 and E26 broke down")
    assert not any("E21 out" in label or "with E21" in label for label in leader.answer.buttons)
    said = leader.clicks("Home 1201A E21 Burbank BC A", leader.answer)
    assert "Still shown in service: E22 and E26" in said
    assert released.statuses()["E22"] == "returning"


@pytest.mark.parametrize("trouble", ["won't start", "will not start", "can't pump"])
@pytest.mark.parametrize(
    "report", ["E21 is released.", "release E21,", "release E21", "E21 is home.", "home E21,"]
)
def test_an_engine_that_will_not_run_is_not_swept_into_the_list(there, report, trouble):
    coordinator = there.coordinator
    coordinator.types(f"{report} E26 {trouble}")
    assert (there.statuses()["E21"], there.statuses()["E26"]) == ("out", "out")
    label = f"{'Home' if 'home' in report else 'Release'} 1201A E21"
    assert "Still shown in service: E26" in coordinator.clicks(label, coordinator.answer)
    assert there.statuses()["E26"] == "out"
    assert not out_of_service(there)
