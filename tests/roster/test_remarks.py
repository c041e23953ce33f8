"""What a file says outside the usual columns is heeded wherever it decides who is sent."""

import pytest

from rules.roster import parse_person, parse_unit
from rules.roster.typed import as_cell
from tests.roster.centre import centre
from tests.roster.test_files import as_xlsx, fields
from tests.roster.test_shapes import rows_of

__all__ = ["centre"]


def book(**sheets):
    return as_xlsx(**{title.replace("_", " "): rows_of(text) for title, text in sheets.items()})


def names(rosters):
    return [each["name"] for each in fields(rosters)]


def typing(rosters):
    return [(each["name"], each.get("kind"), each.get("type")) for each in fields(rosters)]


def said(rosters):
    return "\n".join(rosters.warnings)


@pytest.mark.parametrize(
    "text",
    [
        "Dept,Unit,Status\nGLN,E21,Front line\nGLN,E22,Surplus\nGLN,E23,On order",
        "Dept,Unit,Active\nGLN,E21,\nGLN,E22,No",
        "Dept,Unit,Notes\nGLN,E21,\nGLN,E22,Sold in June 2024",
        "Dept,Unit\nGLN,E21\nGLN,Engine 22 (retired)",
    ],
)
def test_a_unit_that_is_gone_is_left_out_aloud(read, text):
    assert names(read(text)) == ["E21"]
    assert "Left out, being marked" in said(read(text))


@pytest.mark.parametrize(
    "row", ["Vacant,BC,", "TBD,BC,", "Former BC (Ret.),BC,", "Former BC,BC,retired 6/2025"]
)
def test_a_post_that_nobody_holds_is_left_out_aloud(read, row):
    rosters = read(f"Name,Rank,Notes\nBC A,BC,\n{row}")
    assert names(rosters) == ["BC A"]
    assert "Left out, being marked" in said(rosters)


def test_prose_leaves_nobody_out(read):
    rosters = read("Name,Role,Notes\nDispatcher 1,dispatcher,Retired Burbank captain")
    assert names(rosters) == ["Dispatcher 1"]
    assert 'although the row says "retired": Dispatcher 1' in said(rosters)


def test_a_remark_on_a_station_is_not_about_each_of_its_units(read):
    rosters = read('Dept,Units,Notes\nGLN,"E21, BR21",Type 3\nGLN,"E22, T22",sold 2024')
    assert typing(rosters) == [(name, None, None) for name in ("E21", "BR21", "E22", "T22")]


@pytest.mark.parametrize(
    "text",
    [
        "Dept,Unit,Status\nGLN,E121,Reserve",
        "Dept,Unit,In Service\nGLN,E121,No",
        "Dept,Unit\nReserve apparatus\nGLN,E121",
    ],
)
def test_a_spare_unit_is_imported_with_a_warning(read, text):
    assert names(read(text)) == ["E121"]
    assert "can be sent like any other unit: E121" in said(read(text))


@pytest.mark.parametrize("title", ["Retirees", "Glendale_Retired", "Former_members"])
def test_a_sheet_of_the_retired_is_skipped_and_named(read, title):
    rosters = read(book(Glendale="Name,Rank\nBC A,BC", **{title: "Name,Dept\nFormer BC,GLN"}))
    assert names(rosters) == ["BC A"]
    assert "it is not current, so it was not read" in said(rosters)


def test_a_heading_over_the_retired_is_refused(refused):
    assert 'under "Retired"' in refused(book(Glendale="Name,Rank\nBC A,BC\nRetired\nBC B,BC"))
    assert 'under "Surplus"' in refused("Dept,Unit\nGLN,E21\nSurplus\nAgency,Unit\nGLN,E9")


def test_a_sheet_named_engines_makes_nothing_an_engine(read):
    assert typing(read(book(Engines="Dept,Unit\nGLN,X71"))) == [("X71", None, None)]


def test_a_kind_in_a_title_ends_with_its_table(read):
    rosters = read("Ambulances\nDept,Unit\nGLN,625\nOther\nAgency,Unit\nGLN,21")
    assert typing(rosters) == [("625", "ambulance", None), ("21", None, None)]


def test_a_sheet_gives_the_kind_or_type_that_it_is_named_for(read):
    rosters = read(
        book(
            Ambulances="Dept,Unit\nGLN,625",
            Type_3="Dept,Unit\nGLN,E329\nGLN,T21",
            Type_1_Engines="Dept,Unit\nGLN,Medic 21\nGLN,BR21",
            Glendale_Fire_Rescue="Unit,Station\n21,21",
        )
    )
    assert typing(rosters)[:2] == [("625", "ambulance", None), ("E329", None, 3)]
    assert typing(rosters)[2:] == [(name, None, None) for name in ("T21", "MEDIC21", "BR21", "21")]
    assert "The kind was taken from the sheet's name: GLN 625." in said(rosters)


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("Dept,Unit\nType 3 Engines\nGLN,329\nAmbulances\nGLN,625\nBRK,611", "ambulance"),
        ("Unit,Sta\nType 3 Engines\nGlendale\n329,1\nAmbulances\n625,1\nBRK\n611,1", "ambulance"),
        ("Unit,Sta\nGlendale\nType 3 Engines\n329,1\nAmbulances\n625,1\nBRK\n611,1", None),
    ],
)
def test_a_heading_gives_the_kind_of_the_units_under_it(read, text, last):
    expected = [("329", "engine", 3), ("625", "ambulance", None), ("611", last, None)]
    assert typing(read(text)) == expected


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("Description", "2102,2020 Ford 4x4 Ambulance", ("2102", "ambulance", None)),
        ("Description", "2102,Crew cab pumper with rescue tools", ("2102", "engine", None)),
        ("Description", "E22,International Type 3 brush", ("E22", "engine", 3)),
        ("Category,Class", "102,Engine,Type 3", ("102", "engine", 3)),
        ("ICS Typing", "E22,3", ("E22", None, 3)),
        ("Type 1,Type 3", "E22,,X", ("E22", None, 3)),
        ("Notes", "E22,Type 3 wildland", ("E22", "engine", 3)),
        ("Notes", "E22,Cross-staffs a Type 3", ("E22", None, None)),
        ("Cross-staffed", "E22,Type 3", ("E22", None, None)),
        ("Type,Description", "E22,1,Type 3 brush", ("E22", None, 1)),
        ("Type", "B22,Brush 4x4", ("B22", "engine", 3)),
    ],
)
def test_another_column_replaces_only_a_default(read, headings, cells, expected):
    assert typing(read(f"Dept,Unit,{headings}\nGLN,{cells}")) == [expected]


@pytest.mark.parametrize(
    ("name", "kind", "type_"),
    [
        ("ALS 9", "ambulance", None),
        ("Ladder Tender 36", "utility", None),
        ("Mini Pumper 35", "brush patrol", None),
        ("T3 Engine 33", "engine", 3),
    ],
)
def test_a_name_that_only_looks_like_another_kind(verdugo, name, kind, type_):
    unit = parse_unit(verdugo, {"agency": "GLN", "unit": name, "kind": ""})
    assert (unit["kind"], unit.get("type")) == (kind, type_)


def test_several_units_with_no_commas_between_them(read, refused):
    rosters = read("Dept,Apparatus\nGLN,E25 RA25 T25\nGLN,Engines 24 & 224")
    assert names(rosters) == ["E25", "RA25", "T25", "E24", "E224"]
    assert "names more than one unit" in refused("Dept,Unit\nGLN,Engine 321 T3")


@pytest.mark.parametrize("total", ["Total: 1 unit", "Total engines", "Glendale total"])
def test_a_total_is_not_a_unit(refused, total):
    assert "is not a name" in refused(f"Dept,Unit\nGLN,E21\nGLN,{total}")


@pytest.mark.parametrize(
    ("cell", "is_leader"),
    [
        *(("Expired: AREP, STEN", False), ("Trainee: AREP, STEN", False)),
        *(("Needs AREP, STEN", False), ("STEN, AREP (both expired)", False)),
        *(("Strike Team Leader, Dozer", False), ("Strike Team Leader, Engine", True)),
        *(("Expired: AREP; STEN", True), ("Trainee: DIVS, Qualified: ENGB, STEN", True)),
        *(("Expired:\nAREP\nSTEN", False), ("Open task books: ENGB, STEN", False)),
        *(("Trainee for ENGB, STEN", False), ("Goals: ENGB, STEN", False)),
        *(("Quals: ENGB, STEN", True), ("Trainee:\nDIVS\nQualified:\nSTEN", True)),
        *(("AREP: expired, STEN", True), ("Needs AREP, current STEN", True)),
    ],
)
def test_what_is_said_of_a_list_holds_for_all_of_it(verdugo, cell, is_leader):
    def held(typed):
        return parse_person(verdugo, {"name": "BC A", "qualifications": typed})["qualifications"]

    assert ("STEN" in held(cell)) == is_leader
    assert held(as_cell(held(cell))) == held(cell)


@pytest.mark.parametrize(
    ("headings", "cells", "held"),
    [
        ("Qualification,Qualification Status", "STEN,Qualified", ["STEN"]),
        ("Qualification,Qualification Status", "STEN,Expired", ["STEN EXPIRED"]),
        ("Qualification,Status", "STEN,Trainee", ["STEN(T)"]),
        ("Qualification,Status", "STEN,Non-exempt", ["STEN"]),
        ("Qualification,Trainee", "STEN,Yes", ["STEN(T)"]),
        ("Qualification,Trainee", "STEN,No", ["STEN"]),
        ("Qualified,Trainee", "ENGB;TFLD,STEN/DIVS", ["DIVS(T)", "ENGB", "STEN(T)", "TFLD"]),
        ("Quals,Open Task Books", "ENGB,STEN(T)", ["ENGB", "STEN(T)"]),
        ("Quals,Qualified", "ENGB,Yes", ["ENGB"]),
        ("STEN,AREP", "Expired,X", ["AREP", "STEN EXPIRED"]),
        ("STEN,AREP,STEN Expires", "X,X,9/7/2026", ["AREP", "STEN EXPIRED"]),
        ("STEN,STEN Expires", "X,2026-09-08", ["STEN"]),
        ("Qualification,Status,Expiration Date", "STEN,Active,2020-01-01", ["STEN EXPIRED"]),
        ("Qualification,License,Expires", "STEN,C,2020-01-01", ["STEN"]),
        ("Qualifications,Expires", "STEN;EMT,2020-01-01", ["EMT", "STEN"]),
        ("Qualifications,Notes", "STEN,STEN current; EMT expired", ["STEN"]),
    ],
)
def test_a_qualification_counts_only_while_in_force(centre, headings, cells, held):
    centre.load(f"Name,{headings}\nBC A,{cells}")
    assert centre["BC A"].qualifications == held


@pytest.mark.parametrize(
    "cell",
    [
        *("STEN/AREP trainee", "STEN & AREP (Trainee)", "STEN AREP trainee"),
        *("Trainee STEN/AREP", "Strike team leader and agency rep in training"),
    ],
)
def test_a_trainee_in_one_or_in_both_is_refused(refused, cell):
    problem = refused(f"Name,Quals\nBC A,{cell}")
    assert 'column "Quals"' in problem
    assert "does not say whether they are a trainee" in problem


@pytest.mark.parametrize(
    "cell", ["STEN/AREP(T)", "STEN AREP-T", "STEN; AREP trainee", "STEN qualified and AREP trainee"]
)
def test_a_trainee_in_only_one_is_plain(read, cell):
    assert fields(read(f"Name,Quals\nBC A,{cell}"))[0]["qualifications"] == ["AREP(T)", "STEN"]


def test_notes_that_deny_a_qualification_are_refused(refused):
    problem = refused("Name,Quals,Notes\nBC A,STEN,STEN expired 2024")
    assert 'column "Notes": "STEN expired 2024", but the row also lists STEN' in problem


def test_the_first_of_a_contacts_addresses_is_used(read):
    rosters = read("Name,E-mail 1 - Value\nBC A,a@example.org ::: home@example.org")
    assert fields(rosters) == [{"name": "BC A", "email": "a@example.org"}]
