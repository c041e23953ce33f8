"""Rules that the other stories would not miss if they were lost."""

import pytest

FINISHED = ("home", "cancelled")


def record(desk, code="R1"):
    return next(request for request in desk.export()["requests"] if request["id"] == code)


def agencies(request):
    """Of its units and its officers."""
    return {seat["agency"] for seat in request["seats"] if not seat["dropped"]}


def leader_of(desk, code):
    name = record(desk, code)["leader"]
    return desk.member(next(p["slack_id"] for p in desk.export()["people"] if p["name"] == name))


def engines_committed(desk):
    active = [request for request in desk.export()["requests"] if request["state"] not in FINISHED]
    return {engine["unit"] for request in active for engine in request["engines"]}


A_LEADERS_STEPS = [
    "enroute R1",
    "arrived R1",
    "checkin R1 all well",
    "relief R1 fatigue",
    "relieved R1 fatigue",
    "reassign R1 Lake Fire at Castaic",
    "release R1 {unit}",
    "release R1",
    "home R1",
]


def test_a_leader_may_not_act_on_another_team(desk):
    desk.send()
    desk.send("planned Oak Fire at Ojai", then=["arrived"])
    own, other, unit = desk.leader("R1"), desk.leader("R2"), desk.request().units[0]
    for words in (step.format(unit=unit) for step in A_LEADERS_STEPS):
        before = desk.export()
        other.types(words)
        assert desk.export() == before, words
        own.types(words)
        assert len(desk.events()) > len(before["log"]), words


@pytest.mark.parametrize("answer", ["no", "silence"])
def test_no_officer_is_picked_from_an_agency_that_said_no(desk, answer):
    desk.open("planned Bridge Fire at Wrightwood")
    assert (record(desk)["leader"], record(desk)["trainee"]) == ("Burbank BC A", "Burbank BC B")

    for agency in ("GLN", "PAS"):
        desk.fire_chief(agency).types(f"approve R1 {agency}")
    if answer == "no":
        desk.fire_chief("BRK").types("deny R1 BRK")
    else:
        desk.wait(minutes=31)

    assert record(desk)["leader"]
    assert record(desk)["trainee"]
    assert "BRK" not in agencies(record(desk))


def test_a_team_goes_without_officers_when_only_an_agency_that_said_no_has_any(desk):
    desk.offer(BRK="all", GLN="E22 E23 E24 E26 E27", others="none")
    desk.open("planned Bridge Fire at Wrightwood")
    desk.fire_chief("BRK").types("deny R1 BRK")
    assert (record(desk)["leader"], record(desk)["trainee"]) == (None, None)
    assert agencies(record(desk)) == {"GLN"}


@pytest.mark.parametrize("step", ["cancel R1", "drop R1 {unit}"])
@pytest.mark.parametrize(
    ("unit", "rival"),
    [("E91", "E81"), ("E51", "E91"), ("E71", "E72")],
    ids=["San Marino and South Pasadena", "San Gabriel and San Marino", "Alhambra twice"],
)
def test_undo_does_not_put_back_an_engine_that_is_now_excluded(desk, step, unit, rival):
    says = desk.coordinator.types
    desk.open(f"planned Canyon Fire at Malibu 1800A units E22 {unit}")
    says(step.format(unit=unit))
    desk.open(f"planned Oak Fire at Ojai closest units {rival} E12 E13 E32 E34")

    says("undo R1")
    assert engines_committed(desk) & {unit, rival} == {rival}

    says("cancel R2")
    says("undo R1")
    assert engines_committed(desk) & {unit, rival} == {unit}


@pytest.mark.parametrize(("days_old", "counts"), [(1, True), (2, False), (5, False)])
def test_before_nine_only_yesterdays_availability_still_counts(desk, days_old, counts):
    desk.skip(days=days_old - 1, hours=18)  # 08:00
    desk.bc("GLN").types("available GLN all")
    desk.open()
    assert agencies(record(desk)) == ({"BRK", "GLN", "PAS"} if counts else {"GLN"})
