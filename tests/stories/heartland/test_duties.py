"""What D-19 lacks: duties that are off, and availability that stands until it is changed."""

import pytest

from bot.training import drill
from bot.training.exercises import exercises

AWAY = "planned Line Fire at Highland"
LOCAL = "planned Valley Fire at Jamul"


def test_nobody_is_chased_for_a_duty_that_d19_does_not_have(heartland):
    def heard():
        return [len(who.messages()) for who in everyone]

    heartland.send(LOCAL)
    heartland.send(LOCAL, then=["arrived", "release"])
    heartland.open(f"{LOCAL} send 1 water tender")
    chiefs = [heartland.bc("ELC"), heartland.fire_chief("ELC"), heartland.leader()]
    everyone = [heartland.channel, heartland.coordinator, *chiefs]
    before = heard()
    heartland.wait(days=15)
    assert heard() == before
    assert "backfill" not in heartland.card().shown.lower()
    assert "not tracked" in heartland.bc("ELC").types("/strike backfill done")


@pytest.mark.parametrize(
    ("duty", "steps", "hours", "who", "words"),
    [
        ("fill", [], 1, "UDISP1", "is not dispatched"),
        ("acknowledge", ["fill"], 1, "UDISP1", "no acknowledgment"),
        ("enroute", ["fill"], 1, "UBONBCA", "not marked en route"),
        ("backfill", ["fill"], 2, "UELCFC", "Backfill overdue"),
        ("checkin", ["fill"], 18, "UBONBCA", "by 08:30"),
        ("relief", ["fill"], 11 * 24, "UAREA", "on day 12"),
        ("home", ["fill", "arrived", "release"], 3, "UBONBCA", "not marked home"),
    ],
)
def test_each_duty_works_once_switched_on(open_centre, duty, steps, hours, who, words):
    desk = open_centre("heartland", edits={f"# {duty} = ": f"{duty} = "})
    desk.open(LOCAL)
    for step in steps:
        desk.coordinator.types(f"/strike {step} R1")
    desk.wait(hours=hours)
    desk.member(who).sees(words)


def test_the_summary_is_posted_once_switched_on(open_centre):
    desk = open_centre("heartland", edits={"# summary = ": "summary = "})
    desk.wait_until("0959")
    posts = len(desk.channel.posts())
    desk.wait(minutes=1)
    assert len(desk.channel.posts()) == posts + 1


def test_with_the_daily_input_switched_on_only_what_is_offered_goes(open_centre):
    desk = open_centre("heartland", edits={"# availability = ": "availability = "})
    desk.wait_until("0830")
    desk.bc("ELC").sees("El Cajon")
    desk.bc("ELC").types("/strike available E6")
    assert desk.request(desk.open(AWAY)).units == ["E6"]


def test_an_agencys_word_stands_until_it_gives_another(heartland):
    assert "stands until it is changed" in heartland.bc("VJS").types("/strike available none")
    heartland.wait(days=3)
    assert "Unavailable at Viejas: E25, E26" in heartland.coordinator.types("/strike next")
    assert "VJS" not in heartland.request(heartland.open(AWAY)).agencies
    heartland.bc("VJS").types("/strike available all")
    assert "Unavailable" not in heartland.coordinator.types("/strike next")
    assert "VJS" in heartland.request(heartland.open(AWAY)).agencies


def test_an_engine_swapped_out_stays_out_and_nothing_else_of_its_agencys_does(heartland, tmp_path):
    types = heartland.coordinator.types
    heartland.send(AWAY)
    assert "VJS E26 is not offered again until Viejas" in types(
        "/strike swap R1 E26 E5 crew is sick"
    )
    types("/strike undo R1")
    assert "Unavailable" not in types("/strike")
    types("/strike swap R1 E26 E5 crew is sick")

    units = drill.sample_rosters("heartland")[0].read_text(encoding="utf-8")
    (tmp_path / "units.csv").write_text(f"{units}VJS,E27,engine,1,27,32.85,-116.69,4,no\n")
    drill.load_roster(heartland.bot.desk, [tmp_path / "units.csv"])
    assert "Unavailable at Viejas: E26." in types("/strike")
    heartland.open("immediate Oak Fire at 32.853,-116.695 send 2 type 1 engines")
    assert heartland.request("R2").units == ["E25", "E27"]


def test_next_shows_the_team_each_list_and_what_is_in_the_way(heartland):
    said = heartland.bc("ELC").types("/strike next")
    assert said.startswith("Next up: 6410A.")
    assert "Leader: Bonita BC A\nRepresentative: San Miguel Deputy Chief" in said
    assert "OES leaders: ELC, LMS, LKS, SMG, SNT (until Mon Sep 14 08:00)" in said
    heartland.coordinator.types(f"/strike request {AWAY} 2 teams")
    assert "The next team needs the Duty Chief" in heartland.bc("ELC").types("/strike next")
    assert "turn over by date" in heartland.coordinator.types("/strike next 6410A agreed")


def test_help_shows_the_centres_own_commands_and_names(heartland, desk):
    ours, theirs = (centre.coordinator.types("/strike help all") for centre in (heartland, desk))
    for words in ("zone on", "enroute 6410A", "available ELC E6"):
        assert (words in ours, words in theirs) == (True, False)
    for words in ("backfill", "demob", "briefing", "1201A", "GLN"):
        assert (words in ours, words in theirs) == (False, True)
    assert "does not use this" in heartland.coordinator.types("/strike help backfill")


def test_the_first_exercise_names_the_leader_that_it_gets(heartland):
    request, _, read = exercises("heartland")[0].steps
    heartland.member(request.user_id).types(request.command)
    assert heartland.leader().id == read.user_id
    assert "Fill" in heartland.card().buttons
