"""An import says what it assumed, obeys the forms' guards, and knows a grave loss."""

import pytest

from rules.refusal import Refusal
from storage.tables import Person, Unit
from tests.roster.centre import HEADER, centre

__all__ = ["centre"]

HOUSED = "agency,unit,station\nGLN,E21,21\nGLN,E22,22\nGLN,T21,21\nBRK,E11,11\nPAS,E122,22"


def active(centre, table):
    return {row.name for row in centre.all(table) if row.active}


def place(unit):
    return unit.latitude, unit.longitude


@pytest.mark.parametrize("header", ["agency,unit", "agency,unit,kind,type"])
def test_a_kind_or_type_that_was_not_given_is_said(centre, header):
    names = ["Engine 71", "Medic 71", "Brush 71", "Patrol 71", "X71", "701"]
    changes = centre.load("\n".join([header, *(f"ALH,{name}" for name in names)]))
    alhambra = [unit for unit in centre.all(Unit) if unit.agency == "ALH"]
    assert [(unit.kind, unit.type) for unit in alhambra] == [
        *(("engine", 1), ("ambulance", None), ("engine", 3), ("brush patrol", 6)),
        *(("utility", None), ("engine", 1)),
    ]
    said = "\n".join([*changes.warnings, *changes.assumed])
    assert "the name was read as ambulance: ALH MEDIC71." in said
    assert "the name does not say, so this counts as utility: ALH X71." in said
    assert "counts as a Type 1 engine: ALH E71 and ALH 701." in said
    assert "counts as a Type 3 engine: ALH BR71." in said


def test_a_known_unit_keeps_a_kind_that_its_name_does_not_give(centre):
    centre.load("agency,unit,kind\nALH,X71,engine")
    assert not centre.load("agency,unit,kind\nALH,X71,")


def test_a_kind_under_type_leaves_the_type_alone(centre):
    assert not centre.load("agency,unit,type\nGLN,E21,Engine\nGLN,E22,Engine")


def test_a_unit_stored_under_its_long_name_is_the_same_unit(centre):
    with centre.desk.database.writing() as session:
        session.add(Unit(agency="ALH", name="RESCUE71", kind="rescue"))
    assert centre.load("agency,unit\nALH,Rescue 71").changed == ["ALH R71: name RESCUE71 -> R71"]


def test_with_no_roles_column_the_role_comes_from_the_rank(centre):
    changes = centre.load("name,agency,rank\nSample,BRK,Fire Chief\nExample,BRK,Chief")
    assert (centre["Sample"].roles, centre["Example"].roles) == (["fire_chief"], [])
    assert changes.assumed == [
        "There is no roles column, so the role fire_chief was taken from the rank: Sample.",
        'The rank "chief" could be any chief, so no role was taken from it: Example.',
    ]


def test_a_promotion_changes_the_role_and_a_role_given_outright_is_kept(centre):
    centre.load("name,rank\nBC A,BC\nBC B,BC")
    changes = centre.load("name,rank\nBC A,Fire Chief\nBC B,Deputy Chief")
    assert (centre["BC A"].roles, centre["BC B"].roles) == (["fire_chief"], ["battalion_chief"])
    assert "the role was kept although the rank changed: BC B." in changes.assumed[1]


def test_a_chief_whose_role_is_blank_is_pointed_out(centre):
    changes = centre.load("name,agency,rank,roles\nSample,BRK,Fire Chief,")
    assert centre["Sample"].roles == []
    assert "without the role fire_chief" in changes.assumed[0]


def test_a_chief_cannot_lose_their_agency_to_a_blank_cell(centre):
    with pytest.raises(Refusal, match=r"row 3.*A chief needs an agency"):
        centre.load("name,agency\nBC A,GLN\nBC B,", add=True)


def test_a_new_chief_by_rank_needs_an_agency_too(centre):
    with pytest.raises(Refusal, match="A chief needs an agency"):
        centre.load("agency,name,rank\nBRK,Sample,BC\n,Example,BC", add=True)


def test_someone_moved_from_days_to_a_shift(centre):
    centre.load("name,shift\nBC A,Days")
    centre.load("name,shift\nBC A,C")
    assert (centre["BC A"].schedule, centre["BC A"].shift) == ("shift", "C")


@pytest.mark.parametrize("typed", ["STNE", "STEN (expired)", "Strike Teem Leader"])
def test_a_near_miss_for_a_qualification_is_warned_of(centre, typed):
    changes = centre.load(f"name,quals\nBC A,{typed}")
    assert f'BC A has "{typed.upper()}", which does not count as STEN' in changes.warnings[0]


def test_a_new_name_and_account_is_a_new_person_whatever_the_mailbox(centre):
    changes = centre.load(HEADER + "BC C,GLN,BC,UC,a@example.org\nBC B,GLN,BC,UB,b@example.org")
    assert (changes.added, changes.retired) == (["BC C"], ["BC A"])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("agency,unit,type\nGLN,E21,3", 'column "type": GLN E21 is on 1201A. Change its type'),
        ("agency,unit,kind\nGLN,E21,truck", "Change its kind once home"),
        ("name,quals\nBC A,", 'column "qualifications": BC A is on 1201A. Keep their qual'),
        (HEADER + "BC A,BRK,BC,UA,", "Keep their agencies until home"),
    ],
)
def test_what_is_out_stays_as_it_was_sent(centre, content, cause):
    centre.load("name,quals\nBC A,STEN")
    centre.send("E21", "BC A")
    with pytest.raises(Refusal, match=cause):
        centre.load(content)


def test_a_unit_renumbered_while_it_is_out_waits_until_it_is_home(centre):
    centre.send("E21", "BC A")
    changes = centre.load("agency,unit\nGLN,E121\nGLN,E22\nGLN,T21")
    assert active(centre, Unit) == {"E21", "E22", "T21", "E11"}
    assert (
        "GLN E121 was not added: it may be E21 renumbered, which is on 1201A" in changes.warnings[0]
    )
    assert centre.load("agency,unit\nGLN,E21\nGLN,E121").added == ["GLN E121"]


def test_an_addition_waits_only_at_the_station_of_a_unit_that_is_out(centre):
    centre.load(HOUSED)
    centre.send("E21", "BC A")
    assert centre.load("agency,unit,station\nGLN,E121,21\nGLN,E30,30", add=True).added == [
        "GLN E30"
    ]


def test_add_retires_nobody(centre):
    before = active(centre, Unit), active(centre, Person)
    people = HEADER + "Dispatcher 2,,coordinator,,\nSample,SGB,fire chief,,"
    changes = centre.load("agency,unit,crew\nGLN,E21,5\nGLN,E30,4", people, add=True)
    assert active(centre, Unit) == before[0] | {"E30"}
    assert active(centre, Person) == before[1] | {"Dispatcher 2", "Sample"}
    assert (changes.changed, changes.losses) == (["GLN E21: staffing 4 -> 5"], [])


def test_somebody_must_be_left_to_dispatch_and_to_change_the_roster(centre):
    with pytest.raises(Refusal, match=r"no coordinator with a Slack account.*import --add"):
        centre.load(HEADER + "Dispatcher 2,,coordinator,,")
    centre.load(HEADER + "Dispatcher 1,,coordinator;admin,UD1,")
    with pytest.raises(Refusal, match="no administrator with a Slack account"):
        centre.load(HEADER + "Dispatcher 1,,coordinator,UD1,")


@pytest.mark.parametrize(
    ("content", "losses"),
    [
        ("agency,unit\nGLN,E21", []),
        ("agency,unit\nGLN,E30", ["2 of Glendale's 2 units: E21 and E22"]),
        ("name,agency\nSample,GLN", ["2 of Glendale's 2 people: BC A and BC B"]),
        (
            "name,agency\nSample,SGB",
            ["San Gabriel's Fire Chief: Shared Chief", "1 of San Gabriel's 1 people: Shared Chief"],
        ),
    ],
)
def test_the_losses_that_are_worth_a_question(centre, content, losses):
    assert centre.load(content).losses == losses


def test_a_list_of_stations_places_their_units_and_changes_nothing_else(centre):
    centre.load(HOUSED)
    stations = (
        "Facility Name,Agency,Address,Phone,Latitude,Longitude\n"
        "Glendale Fire Station No. 21,Glendale Fire Department,1 A St,818-555-0100,34.14,-118.26\n"
        "Fire Station 11,Los Angeles County Fire Department,2 A St,,34.19,-118.13\n"
        "Fire Station 30,Glendale,3 A St,,34.15,-118.25\n"
    )
    changes = centre.load(stations)
    assert [line.split(":")[0] for line in changes.changed] == ["GLN E21", "GLN T21"]
    assert place(centre["T21"]) == (34.14, -118.26)
    assert (changes.added, changes.retired) == ([], [])
    assert "could be matched to Fire Station 30" in changes.warnings[-1]
    assert not centre.load(stations)


@pytest.mark.parametrize(
    "stations",
    [
        "X,Y,ID,NAME,TELEPHONE,CITY\n-118.26,34.14,7,GLENDALE FIRE DEPT - STATION 21,,GLENDALE"
        "\n-118.1,34.2,8,LOS ANGELES COUNTY FIRE DEPARTMENT STATION 22,,GLENDALE",
        'Station Name,Department,Location\nStation #21,Glendale,"1 A St\n(34.14, -118.26)"',
        "Agency,Station,the_geom\nGLN,FS21,POINT (-118.26 34.14)",
    ],
)
def test_stations_as_public_lists_give_them(centre, stations):
    centre.load(HOUSED)
    centre.load("Agency,Station,Lat,Lon\nGLN,21,34.1,-118.2")
    centre.load(stations)
    assert (place(centre["E21"]), place(centre["E22"])) == ((34.14, -118.26), (None, None))


def test_stations_and_units_in_one_import(centre):
    centre.load("agency,unit,station\nALH,E71,71", "Dept,Station,X,Y\nALH,071,-118.13,34.09")
    assert place(centre["E71"]) == (34.09, -118.13)


def test_a_number_alone_places_only_a_near_station_that_one_agency_has(centre):
    centre.load(HOUSED)
    changes = centre.load("Station,Lat,Lon\n21,34.14,-118.26\n22,34.13,-118.25\n11,32.7,-117.1")
    assert [line.split(":")[0] for line in changes.changed] == ["GLN E21", "GLN T21"]


def test_a_name_and_a_city_fill_in_a_position_but_never_replace_one(centre):
    centre.load(HOUSED)
    centre.load("NAME,CITY,X,Y\nStation 22,Glendale,-118.25,34.13")
    with pytest.raises(Refusal, match="neither units nor people"):
        centre.load("NAME,CITY,X,Y\nStation 22,Glendale,-118.2,34.1")
    assert (place(centre["E22"]), place(centre["E122"])) == ((34.13, -118.25), (None, None))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("GLN,21,34.1,-118.2\nGLN,21,34.2,-118.2", "GLN station 21 is in two places"),
        ("GLN,99,34.1,-118.2", "No unit on the roster is at any of them"),
    ],
)
def test_a_list_of_stations_that_places_nothing_is_refused(centre, rows, cause):
    centre.load(HOUSED)
    with pytest.raises(Refusal, match=cause):
        centre.load(f"Agency,Station,Lat,Lon\n{rows}")
