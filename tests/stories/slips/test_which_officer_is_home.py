"""A "home" from or about an officer who did not stay with the team."""

import pytest

from tests.stories.slips.kit import say


def away(desk):
    with desk.bot.desk.glance() as tx:
        return {seat.name for seat in tx.subject("R1").away}


def offered(said):
    return said.partition("reply: ")[2].partition(".")[0]


def test_a_relieved_leader_who_says_home_is_offered_only_that(relieved):
    said = relieved.texts("home")
    assert "Is that only you?" in said
    assert "is home" in relieved.texts(offered(said))
    assert relieved.desk.request().state == "arrived"


def test_a_reinstated_leaders_home_does_not_free_the_team(relieved):
    desk = relieved.desk
    say(desk, f"swap R1 leader {relieved.mention} because agreed")
    desk.skip(minutes=2)
    assert "Who is home?" in relieved.texts("home")
    assert desk.statuses()["E21"] == "out"


@pytest.mark.parametrize(
    "step", ["release R1 leader", "drop R1 leader", "swap R1 leader <@UGLNBCA> because agreed"]
)
def test_a_leader_who_left_early_does_not_bring_a_released_team_home(there, step):
    leader = there.leader()
    say(there, step, "approve R1 GLN")
    there.skip(hours=5)
    say(there, "release R1")
    said = leader.texts("home")
    assert "Is that only you?" in said
    assert "is home" in leader.texts(offered(said))
    assert there.statuses()["E21"] == "returning"


@pytest.mark.parametrize("is_released", [False, True])
@pytest.mark.parametrize("is_back_on", [False, True])
def test_home_for_the_leader_after_a_swap_asks_which(relieved, is_back_on, is_released):
    desk, coordinator = relieved.desk, relieved.desk.coordinator
    if is_back_on:
        say(desk, f"swap R1 leader {relieved.mention} because agreed")
    if is_released:
        say(desk, "release R1")
    desk.skip(hours=6)
    before, former = away(desk), "Glendale BC A" if is_back_on else "Burbank BC A"
    assert "Which leader is home?" in coordinator.types("home R1 leader")
    assert next(iter(coordinator.answer.buttons)) == f"Home: {former}"
    coordinator.clicks(f"Home: {former}", coordinator.answer)
    assert before - away(desk) == {former}


def test_asking_which_leader_keeps_the_engines_and_the_time(relieved):
    desk, coordinator = relieved.desk, relieved.desk.coordinator
    say(desk, "release R1")
    desk.skip(hours=6)
    coordinator.types("home R1 leader E21 0200")
    said = coordinator.clicks("Home: Glendale BC A and E21", coordinator.answer)
    assert said.count("02:00") == 2
    assert not {"Glendale BC A", "E21"} & away(desk)


def test_a_relieved_leader_who_says_leader_is_offered_their_own(relieved):
    relieved.types("home R1 leader")
    assert list(relieved.answer.buttons) == ["Home: Burbank BC A"]


def test_leader_is_whoever_was_put_back_on(relieved):
    desk = relieved.desk
    say(desk, f"swap R1 leader {relieved.mention} because agreed")
    assert "Burbank BC A is released" in say(desk, "release R1 leader")


def test_a_relieved_leader_is_heard_after_the_team_is_home(relieved):
    desk = relieved.desk
    desk.skip(hours=30)
    say(desk, "release R1")
    desk.skip(hours=6)
    say(desk, "home R1")
    assert away(desk) == {"Burbank BC A"}
    assert "Which leader is home?" in desk.coordinator.types("home R1 leader")
    relieved.texts(offered(relieved.texts("home")))
    assert not away(desk)


def test_all_are_home_includes_whoever_says_so(there):
    leader = there.leader()
    say(there, "release R1 leader")
    there.skip(hours=30)
    say(there, "release R1")
    there.skip(hours=6)
    leader.types("home")
    leader.clicks("All of 1201A is home", leader.answer)
    assert not away(there)


@pytest.mark.parametrize("words", ["we're back", "we are back"])
def test_back_is_offered_as_home_only_after_a_release(there, words):
    leader = there.leader()
    leader.types(words)
    assert not any("home" in label for label in leader.answer.buttons)
    say(there, "release R1")
    there.skip(hours=6)
    leader.types(words)
    assert there.statuses()["E21"] == "returning"
    leader.clicks("All of 1201A is home", leader.answer)
    assert not away(there)


def test_a_chief_whose_engines_are_home_is_offered_those(there):
    say(there, "release R1 E21")
    there.skip(hours=6)
    chief = there.bc("GLN")
    assert "GLN E21 is home" in chief.texts(offered(chief.texts("our engines are home")))
    assert there.statuses()["E22"] == "out"


@pytest.mark.parametrize("words", ["back at camp", "back on the road", "back in 20"])
def test_back_somewhere_else_is_not_offered_as_home(there, words):
    leader = there.leader()
    say(there, "release R1")
    assert "passed to the desk" in leader.writes(words)
    assert not any("home" in label for label in leader.reply.buttons)


def test_a_button_for_a_doubted_home_says_that_it_is_for_all(there):
    leader = there.leader()
    say(there, "release R1")
    leader.types("almost home")
    assert "The whole team is home" in leader.answer.buttons


def test_a_time_for_the_leader_just_after_one_came_home_asks_which(relieved):
    desk = relieved.desk
    relieved.types("home me")
    assert "Which leader is home?" in desk.coordinator.types("home R1 leader 2030")
    assert "Glendale BC A" in away(desk)


def test_a_leader_who_is_home_first_can_still_report_the_team(there):
    leader = there.leader()
    say(there, "release R1")
    there.skip(hours=6)
    leader.types("home me")
    leader.types("home")
    leader.clicks("All of 1201A is home", leader.answer)
    assert not away(there)


def test_a_fire_chief_whose_engines_are_home_is_offered_those(there):
    say(there, "release R1 E21")
    chief = there.fire_chief("GLN")
    chief.types("our engines are home")
    assert "GLN E21 is home" in chief.clicks("Home: E21", chief.answer)


@pytest.mark.parametrize("label", ["Home: E13", "All of 1201A is home", "Only I am home"])
def test_asking_who_is_home_keeps_the_time(there, label):
    leader = there.leader()
    say(there, "release R1")
    there.skip(hours=6)
    leader.types("home me")
    leader.types("home 0130")
    assert "01:30" in leader.clicks(label, leader.answer)


def test_asking_which_leader_says_what_goes_out_of_service(relieved):
    coordinator = relieved.desk.coordinator
    coordinator.types('home R1 leader E21 because "E21 pump failed"')
    assert "Home: Burbank BC A and E21, with E21 out of service" in coordinator.answer.buttons


@pytest.mark.parametrize("words", ["made it home", "got home", "arrived home"])
def test_an_engine_and_i_are_both_home(there, words):
    leader = there.leader()
    say(there, "release R1")
    before = away(there)
    leader.writes(f"E21 and I {words}")
    assert before - away(there) == {"E21", "Burbank BC A"}
