"""Single resources, task forces and resource types, at both centres."""

import pytest

from bot.training import drill
from operations.roster.importing import import_rosters, read_rosters

PLACES = {"verdugo": "Altadena, Los Angeles County", "heartland": "Jamul, San Diego County"}
TENDERS, TASK_FORCE = "two water tenders", "three engines and a tender with a leader"


@pytest.fixture(params=PLACES)
def centre(request, open_centre):
    edits = {"# backfill = ": "backfill = "} if request.param == "heartland" else None
    centre = open_centre(request.param, edits=edits)
    centre.fire = f"immediate Oak Fire at {PLACES[request.param]}"
    return centre


@pytest.mark.parametrize("by_form", [False, True])
@pytest.mark.parametrize(
    ("wanted", "shown", "tenders", "units"),
    [
        (TENDERS, "Single resources: 2 water tenders", 2, 2),
        (TASK_FORCE, "Task force: 3 engines and 1 water tender", 1, 4),
    ],
)
def test_it_is_requested_filled_backfilled_and_released(
    centre, by_form, wanted, shown, tenders, units
):
    types = centre.coordinator.types
    if by_form:
        types("/strike request")
        fire, place = centre.fire.removeprefix("immediate ").split(" at ")
        answers = {"Need": "Immediate", "Incident": fire, "Place": place, "Units": wanted}
        centre.coordinator.submits(answers)
    else:
        types(f"/strike request {centre.fire} send {wanted}")
    sent = centre.request()
    assert shown in centre.card().shown
    assert (sum(u.startswith("WT") for u in sent.units), len(sent.units)) == (tenders, units)
    assert bool(sent.leader) == bool(sent.team) == (wanted == TASK_FORCE)
    centre.approve_all()
    centre.coordinator.clicks("Fill", on=centre.card())

    late, *prompt = dict.fromkeys(sent.agencies)
    for agency in prompt:
        centre.bc(agency).sees("Dispatch:", "Oak Fire")
        assert "backfilled" in centre.bc(agency).types("/strike backfill done")
    centre.wait(hours=2)
    chased = [a for a in (late, *prompt) if centre.fire_chief(a).count("Backfill overdue")]
    assert chased == [late]

    for step in ("Arrived", "Release", "Home"):
        centre.coordinator.clicks(step, on=centre.card())
    assert centre.request().state == "home"
    assert centre.request(centre.open(f"{centre.fire} send {wanted}")).units == sent.units


def test_a_tender_is_never_sent_twice_and_the_shortfall_is_named(centre):
    centre.send(f"{centre.fire} send {TENDERS}")
    second = centre.request(centre.open(f"{centre.fire} send {TENDERS}"))
    assert len(second.units) == 1
    assert second.units[0] not in centre.request("R1").units
    assert "needs 1 more water tender" in centre.coordinator.types("/strike fill R2")


def test_units_of_one_kind_with_a_leader_are_a_task_force(centre):
    centre.coordinator.types(f"/strike request {centre.fire} send {TENDERS} with a leader")
    centre.coordinator.types("/strike request immediate Oak Fire")
    place = centre.fire.split(" at ")[1]
    centre.coordinator.submits({"Place": place, "Units": "1 tender with a leader"})
    assert all(r["leader"] and r["team"].endswith("TF") for r in centre.export()["requests"])


def test_a_formation_with_no_rotation_takes_no_turn_and_makes_no_excuse(desk):
    desk.open(f"planned Oak Fire at Altadena task force send {TASK_FORCE}")
    assert desk.export()["next_up"] == "1201A"
    assert "No rotation team" not in desk.coordinator.types("/strike log R1")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("Oak Fire at Jamul send 2 type 9 tenders", "no Type 9 water tender"),
        ("Oak Fire at Jamul send 2 zeppelins", "not a kind of resource"),
        ("Oak Fire at Jamul send 11 engines", "1 to 10 units"),
        ("Oak Fire at Jamul send 0 engines and a tender", "Leave out"),
        ("Oak Fire at Jamul task force", "Say what is wanted"),
        ("Oak Fire at Jamul type 3 send 2 tenders", "not both"),
        ("water tenders for Oak Fire at Jamul", "Say how many"),
    ],
)
def test_a_list_of_units_that_cannot_be_meant_holds_nothing(heartland, words, cause):
    assert cause in heartland.coordinator.types(f"/strike request planned {words}")
    assert heartland.export()["requests"] == []


def test_a_team_is_staffed_for_its_type(heartland, tmp_path):
    units = drill.sample_rosters("heartland")[0].read_text(encoding="utf-8")
    (tmp_path / "units.csv").write_text(units.replace(",4,no", ",3,no"))
    drill.load_roster(heartland.bot.desk, [tmp_path / "units.csv"])
    for kind in ("type 1", "type 3"):
        heartland.open(f"planned Line Fire at Highland {kind}")
    assert heartland.card("R1").shown.count("understaffed: 3 of 4") == 5
    assert "understaffed" not in heartland.card("R2").shown


def test_type_gives_minimums_and_places_a_set_of_figures(centre):
    types = centre.coordinator.types
    assert "120 gpm" in types("/strike type engine 3")
    said = types("/strike type engine 1250 gpm 500 gal 4 crew")
    assert "Type 1" in said.splitlines()[0]
    assert "not given" in said.lower()
    assert "needs 400" in types("/strike type engine 1250 gpm 300 gal 4 crew")
    assert "not a kind" in types("/strike type zeppelin")


def test_a_unit_that_misses_its_declared_type_is_warned_of_and_can_be_sent(heartland, tmp_path):
    (tmp_path / "units.csv").write_text(
        "agency,unit,kind,type,pump_gpm,tank_gallons,foam_gallons\n"
        "ELC,E6,engine,1,1250,300,\nELC,E7,engine,1,1250,500,\nELC,F6,foam tender,1,,,100\n"
    )
    desk = heartland.bot.desk
    with desk.change() as tx:
        changes = import_rosters(tx, read_rosters(desk.profile, [tmp_path / "units.csv"]))
    warned = "\n".join(changes.warnings)
    assert all(words in warned for words in ("E6", "needs 400", "F6"))
    assert "E7" not in warned
    heartland.send("immediate Tank Fire at Jamul send 1 foam tender")
    assert heartland.request().units == ["F6"]
