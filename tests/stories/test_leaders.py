import pytest

from bot.training import drill

POOL = [
    "Alhambra",
    "Arcadia",
    "Monrovia",
    "Monterey Park",
    "San Gabriel",
    "San Marino",
    "South Pasadena",
]
ENGINES = "E22 E23 E26 E27 E28"


def pool_team(desk, team):
    desk.coordinator.types(f"/strike next {team} drill")
    return desk.request(desk.send(then=["arrived", "home"]))


def test_pool_leaders_and_trainees_take_turns_in_alphabetical_order(desk):
    teams = [pool_team(desk, ["1204A", "1205A"][n % 2]) for n in range(8)]
    assert [team.leader for team in teams] == [f"{name} BC A" for name in [*POOL, POOL[0]]]
    assert [team.trainee for team in teams] == [f"{name} BC B" for name in [*POOL, POOL[0]]]


def test_leaders_and_trainees_have_separate_turns_and_a_missed_turn_is_kept(desk):
    desk.offer(ALH="E71 trainee <@UALHBCB>")
    first = pool_team(desk, "1204A")
    desk.offer(ALH="all")
    second = pool_team(desk, "1204A")
    assert (first.leader, first.trainee) == ("Arcadia BC A", "Alhambra BC B")
    assert (second.leader, second.trainee) == ("Alhambra BC A", "Arcadia BC B")


def test_a_cancelled_team_uses_no_leaders_turn(desk):
    desk.coordinator.types("/strike next 1204A drill")
    desk.send(then=["enroute", "cancel", "home"])
    assert desk.request(desk.open()).leader == "Alhambra BC A"


def test_the_ladder_is_climbed_rung_by_rung_and_the_card_says_which(desk):
    desk.offer(
        BRK="leader <@UBRKBCA> <@UBRKDC> <@UBRKCAP>",
        GLN=f"{ENGINES} leader <@UGLNBCA>",
        SPS="leader <@USPSBCA>",
        MTB="leader <@UMTBBCA>",
        others="none",
    )
    desk.open()
    for rung in [
        "Burbank BC A – from the team's own agency",
        "South Pasadena BC A – next in turn of the pool",
        "Glendale BC A – next in turn of the agencies of 1201A-1203A",
        "Montebello BC A – next in turn of the rest of Area C",
        "Burbank Deputy Chief – next in turn of the 40-hour chief officers",
        "Burbank Captain – next in turn of the qualified captains",
    ]:
        assert f"Leader: {rung}" in desk.card().shown
        desk.coordinator.types("/strike drop R1 leader")
    assert "needs a leader" in desk.card().text


def with_people(desk, tmp_path, text):
    """Adds columns to some people, by a file that has no agency column and so retires nobody."""
    (tmp_path / "people.csv").write_text(text)
    drill.load_roster(desk.bot.desk, [tmp_path / "people.csv"])


@pytest.mark.parametrize(
    ("hour", "minutes", "leader"),
    [("16:00", 45, "Deputy Chief"), ("22:00", 45, "Captain"), ("22:00", 30, "Deputy Chief")],
)
def test_after_hours_a_40_hour_chief_must_be_near_staging(desk, tmp_path, hour, minutes, leader):
    with_people(desk, tmp_path, f"name,minutes_to_staging\nGlendale Deputy Chief,{minutes}\n")
    desk.offer(GLN=f"{ENGINES} leader <@UGLNDC> <@UGLNCAP>", others="none")
    desk.wait_until(hour)
    assert desk.request(desk.open()).leader == f"Glendale {leader}"


def test_course_records_are_checked_naming_what_is_missing_or_lapsed(desk, tmp_path):
    courses = (
        "S-231;I-220;I-300;IS-700;IS-800;AH-330;RT-130 2025-08-01;S-215;S-234;S-270;S-290;S-301"
    )
    with_people(desk, tmp_path, f"name,courses\nBurbank BC A,{courses}\n")
    desk.open()
    assert "STEN courses: RT-130 lapsed (taken 2025-08-01); S-390 missing." in desk.card().shown
    assert "ready to dispatch" in desk.card().text
