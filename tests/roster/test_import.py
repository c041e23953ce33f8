"""Laying files over the stored roster, in a real database."""

from pathlib import Path

import pytest

from rules.refusal import Refusal
from storage.tables import LogEntry, Person, Unit
from tests.roster.centre import HEADER, PEOPLE, UNITS, centre

__all__ = ["centre"]

TEMPLATES = Path(__file__).parents[2] / "docs/templates"


def test_twice_changes_nothing_and_logs_nothing(centre):
    assert not centre.load(UNITS, PEOPLE)
    assert [entry.text for entry in centre.all(LogEntry)] == [
        "Roster imported: 7 added, 0 changed, 0 retired."
    ]


def test_a_dry_run_shows_what_the_import_then_does(centre):
    units = "agency,unit,staffing,pump\nGLN,E21,5,\nGLN,E23,4,\n"
    expected = [
        "Added GLN E23",
        "Changed GLN E21: staffing 4 -> 5, pump_gpm 1500 -> (blank)",
        "Retired GLN E22",
    ]
    assert centre.load(units, dry_run=True).lines() == expected
    assert centre["E22"].active
    assert centre.load(units).lines() == expected
    assert {u.name for u in centre.all(Unit) if u.active} == {"E21", "E23", "E11"}


def test_what_returns_is_revived_with_its_history(centre):
    before = centre["E22"].id, centre["BC B"].id
    centre.load("agency,unit\nGLN,E21", "name,agency\nBC A,GLN")
    added = centre.load(UNITS, PEOPLE).added
    assert added == ["GLN E22, back on the roster", "BC B, back on the roster"]
    assert (centre["E22"].id, centre["BC B"].id) == before


def test_an_absent_column_leaves_its_field_alone(centre):
    assert not centre.load("agency,unit\nGLN,Engine 21\nGLN,e-22", "name\nBC A")
    centre.load("agency,unit,tank\nGLN,E21,500\nGLN,E22,")
    assert centre["E21"].capabilities == {"pump_gpm": 1500, "tank_gallons": 500}


def test_only_an_engine_takes_the_usual_type(centre):
    centre.load("agency,unit\nPAS,E31", "agency,unit,kind\nGLN,E22,water tender")
    assert (centre["E31"].kind, centre["E31"].type, centre["E22"].type) == ("engine", 1, None)


def test_what_is_out_is_kept(centre):
    centre.send("E22", "BC B")
    changes = centre.load("agency,unit\nGLN,E21\nGLN,E23", "name,agency\nBC A,GLN")
    assert [line.split(". ")[0] for line in changes.kept] == [
        "GLN E22: not in the file, but on 1201A",
        "BC B: not in the file, but on 1201A",
    ]
    assert centre["E22"].active
    assert centre["BC B"].active


def test_someone_who_is_out_cannot_lose_their_slack_id(centre):
    centre.send("E22", "BC B")
    with pytest.raises(Refusal, match="UB belongs to BC B, who stays"):
        centre.load(HEADER + "BC A,GLN,BC,UB,")


def test_someone_left_out_still_serves_their_other_agency(centre):
    changes = centre.load(HEADER + "San Gabriel Chief,SGB,fire chief,,")
    assert changes.changed == ["Shared Chief: agencies SGB;SNM -> SNM"]
    assert changes.retired == []


def test_one_agencys_file_does_not_take_a_shared_chief_from_the_other(centre):
    changes = centre.load(HEADER + "Shared Chief,SGB,fire chief,US,")
    assert centre["Shared Chief"].agencies == ["SGB", "SNM"]
    assert "Still serving San Marino too" in changes.assumed[0]
    centre.load(HEADER + "Shared Chief,SGB,fire chief,US,\nSan Marino Chief,SNM,fire chief,UN,")
    assert centre["Shared Chief"].agencies == ["SGB"]


def test_a_move_to_another_agency_says_how_to_serve_both(centre):
    changes = centre.load(HEADER + "BC A,BRK,BC,UA,a@example.org")
    assert centre["BC A"].agencies == ["BRK"]
    assert "write BRK;GLN: BC A" in changes.assumed[0]


def test_a_slack_export_renames_nobody_and_gives_no_namesake_an_account(centre):
    changes = centre.load(
        "userid,fullname,email\nUA,Smokey,a@example.org\nUOTHER,BC B,parks@example.org"
    )
    assert not changes
    assert changes.warnings == [
        "Named differently in Slack, and not renamed: BC A.",
        "Left out, since the roster has that name with another account: BC B.",
    ]


def test_a_rename_is_recognised_by_slack_id_or_email(centre):
    before = centre["BC A"].id, centre["BC B"].id
    centre.load(HEADER + "BC 1,GLN,BC,UA,\nBC 2,GLN,BC,,B@example.org")
    assert (centre["BC 1"].id, centre["BC 2"].id) == before
    assert centre["BC 2"].slack_id == "UB"


def test_a_name_can_pass_to_someone_else(centre):
    before = centre["BC A"].id, centre["BC B"].id
    centre.load(HEADER + "BC B,GLN,BC,UA,\nDeputy,GLN,BC,UB,")
    assert (centre["BC B"].id, centre["Deputy"].id) == before


def test_two_people_can_swap_slack_ids(centre):
    changes = centre.load("name,slack_id\nBC A,UB\nBC B,UA")
    assert changes.changed == ["BC A: slack_id UA -> UB", "BC B: slack_id UB -> UA"]
    assert (centre["BC A"].slack_id, centre["BC B"].slack_id) == ("UB", "UA")


def test_a_retired_persons_id_can_be_reused(centre):
    centre.load("name,agency\nBC A,GLN")
    centre.load("name,slack_id\nBC A,UB")
    assert (centre["BC A"].slack_id, centre["BC B"].slack_id) == ("UB", None)


def test_an_id_given_to_one_is_not_kept_by_another(centre):
    centre.load("name,slack_id\nBC A,UB\nBC B,")
    assert (centre["BC A"].slack_id, centre["BC B"].slack_id) == ("UB", None)


def test_a_blank_id_lasts_as_long_as_the_address(centre):
    centre.load(HEADER + "BC A,GLN,BC,,a@example.org\nBC B,GLN,BC,,successor@example.org")
    assert (centre["BC A"].slack_id, centre["BC B"].slack_id) == ("UA", None)


def test_one_agency_cannot_overwrite_a_namesake_at_another(centre):
    with pytest.raises(Refusal, match="another BC A is on the roster, at Glendale"):
        centre.load(HEADER + "BC A,BRK,BC,UOTHER,")
    assert centre.load(HEADER + "BC A,BRK,BC,UA,a@example.org").changed == [
        "BC A: agencies GLN -> BRK"
    ]


def test_losing_the_last_coordinator_refuses_every_file(centre):
    with pytest.raises(Refusal, match="no coordinator"):
        centre.load("agency,unit\nPAS,E31", HEADER + "Administrator,,admin,,")
    assert (len(centre.all(Unit)), len(centre.all(Person))) == (3, 4)


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("agency,unit,pump\nGLN,E21,500", "row 2: GLN E21 does not meet Type 1: pump"),
        ("agency,unit,kind\nGLN,T21,engine", "GLN T21 counts as an engine"),
        ("agency,unit,kind,type\nGLN,WT1,water tender,7", "is Type 7, but"),
        ("agency,unit,lat,lon\nGLN,E21,43.1,-118.2", "miles from Verdugo"),
        ("name,quals,courses\nBC A,STEN,RT-130 2025-01-01", "RT-130 lapsed (taken 2025-01-01)"),
        ("name,rank\nCaptain 1,captain", "neither an agency nor a role"),
        ("name,email\nBC A,new@example.org", "is still UA in Slack"),
    ],
)
def test_what_is_doubtful_is_imported_with_a_warning(centre, content, warning):
    changes = centre.load(content)
    assert changes
    assert warning in changes.warnings[0]


def test_the_templates_import_without_a_warning(centre):
    changes = centre.load(*(path.read_bytes() for path in TEMPLATES.glob("*.csv")))
    assert {"BRK WT16", "Shared BC B"} <= set(changes.added)
    assert changes.warnings == []
