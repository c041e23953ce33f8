"""A roster of any usual shape reads as the plain one does, or is refused with the doubt."""

import csv
import io

import pytest
from openpyxl import Workbook

from rules.roster import parse_person
from rules.roster.designators import rig_named
from rules.roster.ranks import role_of_rank
from tests.roster.shapes import SHAPES, TWO_AGENCIES
from tests.roster.test_files import as_csv, as_xlsx, fields, rezipped


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def given(rosters):
    """Without blanks, which a shape may have no column for."""
    return [{key: value for key, value in each.items() if value} for each in fields(rosters)]


def padded(rows):
    width = max(map(len, rows))
    return [[f" {cell}\xa0" for cell in row] + [""] * (width - len(row)) for row in rows]


SAVED = {
    "as typed": as_csv,
    "by a spreadsheet in Europe": lambda rows: as_csv(rows, ";").encode("utf-8-sig"),
    "as Unicode text": lambda rows: as_csv(rows, "\t").encode("utf-16"),
    "padded": lambda rows: as_csv(padded(rows)),
    "with a margin and a title": lambda rows: as_csv([["Printed"], *(["", *r] for r in rows)]),
    "double spaced": lambda rows: as_csv([line for row in rows for line in (row, [])]),
    "as a workbook": lambda rows: as_xlsx(Sheet1=rows),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("shape", SHAPES)
def test_a_shape_reads_as_the_plain_file(read, shape, saved):
    text, plain = SHAPES[shape]
    expected = given(read(*([plain] if isinstance(plain, str) else plain)))
    assert given(read(SAVED[saved](rows_of(text)))) == expected


def workbook(rows, merged=(), hidden=None):
    book, content = Workbook(), io.BytesIO()
    book.active.title = "Notes"
    sheet = book.create_sheet("Roster")
    for row in rows:
        sheet.append(row)
    for cells in merged:
        sheet.merge_cells(cells)
    if hidden:
        book.create_sheet("Surplus").append(["Agency", "Unit"])
        book["Surplus"].append(["PAS", "E99"])
        book["Surplus"].sheet_state = hidden
    book.save(content)
    return content.getvalue()


def test_a_sheet_gives_the_agency_that_it_is_named_for(read):
    rosters = read(
        as_xlsx(
            **{
                "Glendale Units": rows_of("Unit,Station\nE21,21\nE22,22"),
                "BRK": rows_of("Agency,Unit,Station\n,E11,11"),
                "Pasadena": rows_of("Name,Department,Role\nSample One,Operations,BC"),
                "Arcadia": rows_of("Name,Agency,Role\nSample Two,,Dispatcher"),
            }
        )
    )
    people = "name,agency,roles\nSample One,PAS,BC\nSample Two,,coordinator"
    assert fields(rosters) == fields(read(TWO_AGENCIES, people))
    assert "The agency was taken from the sheet's name: Glendale." in rosters.warnings[0]


def test_a_merged_cell_holds_for_each_of_its_rows(read):
    rows = rows_of("Apparatus\nAgency,Unit,Station\nGlendale,E21,21\n,T21,\n\n,E22,22\nBRK,E11,11")
    plain = "agency,unit,station\nGLN,E21,21\nGLN,T21,21\nGLN,E22,22\nBRK,E11,11"
    assert fields(read(workbook(rows, ["A1:C1", "A3:A6", "C3:C4"]))) == fields(read(plain))


def test_a_header_two_rows_deep(read):
    rows = rows_of("Name,Rank,Phone\n,,Office,Cell\nSample One,BC,818-555-0102,818-555-0101")
    (person,) = fields(read(workbook(rows, ["A1:A2", "B1:B2", "C1:D1"])))
    assert (person["name"], person["phone"]) == ("Sample One", "+18185550101")


def test_merged_cells_are_limited(refused):
    many = b"</sheetData>" + b'<mergeCell ref="A2:A9"/>' * 100_001
    book = rezipped(workbook(rows_of(TWO_AGENCIES)), lambda x: x.replace(b"</sheetData>", many))
    assert "limit of 100,000 merged cells" in refused(book)


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_skipped_and_named(read, refused, state):
    rosters = read(workbook(rows_of(TWO_AGENCIES), hidden=state))
    assert fields(rosters) == fields(read(TWO_AGENCIES))
    assert 'sheet "Surplus": it is hidden' in rosters.warnings[0]
    assert "it is hidden" in refused(workbook([], hidden=state))


DOUBTS = {
    '("Unit" and "Name"), so it could list units or people': "Agency,Name,Unit\nGLN,Sample,E21",
    '("Rig" and "Last")': "Dept,First,Last,Rank,Shift,Rig\nGLN,Sample,One,Captain,A,E21",
    '("Engine" and "Name")': "Dept,Name,Engine,Type,Station\nGLN,Sample One,21,1,21",
    '"BURBNK" stands alone like a heading': "Unit,Sta\nGlendale\nE21,21\nBURBNK\nE11,11",
    '"Los Angeles" stands alone': "Name,Rank\nGlendale\nSample,BC\nLos Angeles\nExample,BC",
    "it has no agency column. Add one": "Unit,Station\nE21,21\nE22,22",
    'row 2, column "unit": The unit is missing': "agency,unit\nGLN,\nGLN,E22",
    '"Glendal" is not an agency': "Dept,City,Unit\nGlendal,Burbank,E21",
    '"Unit" and "Call Sign" each give the unit, and differ in row 3': (
        "Dept,Unit,Call Sign\nGLN,E21,E21\nGLN,4471,E22"
    ),
    "they give engine and truck": "Dept,Unit,Kind,Type\nGLN,E21,engine,Truck",
    "gives Type 1 and 3": "Dept,Unit,Type\nGLN,Type 3 Engine 21,1",
    '"1 or 3" is not a type': "Dept,Unit,Type\nGLN,E21,1 or 3",
    "names more than one unit": 'Dept,Unit,Type\nGLN,"E21, BR21",1',
    '"Total" is not a name': "Dept,Unit,Crew\nGLN,E21,4\nGLN,Total,4",
    '"Days" disagrees with the schedule': "Name,Schedule,Shift\nSample,56-hour,Days",
    '"818-555-010" is not one phone': "Name,Phone,Cell\nSample,818-555-0100,818-555-010",
    "neither units nor people. It has no latitude": "Name,City\nFire Station 21,Glendale",
    "no latitude and longitude in degrees": "Station,City,X,Y\n21,Glendale,6482000,1874000",
    "no position for a station of an agency here": "Name,City,X,Y\nStation 5,Reno,-119.8,39.5",
    'If "Asset" holds the units': "Dept,Asset,Station,Lat,Long\nGLN,E21,21,34.1,-118.2",
    "this lists stations": "Name,Address,City,Phone\nHeadquarters,1 A St,Glendale,818-555-0100",
    "is neither units nor people": "Name,Agency\n21,Glendale\n22,Glendale",
    '("Unit" and "Employee")': "Dept,Employee,Rank,Unit,Phone\nGLN,Sample,Captain,E21,818-555-0100",
    '"Hose Supply" is not an agency': "Name,Company\nSample,Glendale Fire\nExample,Hose Supply",
    '"***" looks like a heading': "Name,Rank\nSample,BC\n***",
    "holds vCards": "BEGIN:VCARD\nFN:Sample One\nEND:VCARD",
}


@pytest.mark.parametrize("doubt", DOUBTS)
def test_what_could_be_read_two_ways_is_refused(refused, doubt):
    assert doubt in refused(DOUBTS[doubt])


def test_a_list_of_contacts_may_say_which_unit_each_rides(read):
    rosters = read("Name,Dept,Role,Cell,Unit\nSample One,GLN,BC,818-555-0101,BC2")
    assert (len(rosters.people), rosters.units) == (1, [])


@pytest.mark.parametrize(
    "text", ["Name,Phone\nSample,818-555-0100 ext. 12", "Name,Phone,Ext\nSample,818-555-0100,12"]
)
def test_a_number_with_an_extension_is_passed_over_aloud(read, text):
    rosters = read(text)
    assert fields(rosters) == [{"name": "Sample"}]
    assert "has an extension, which cannot be texted" in rosters.warnings[0]


def test_whoever_is_left_out_is_named(read):
    rosters = read("Name,Active\nSample One,yes\nSample Two,no")
    assert fields(rosters) == [{"name": "Sample One"}]
    assert "Left out, being marked not active: Sample Two." in rosters.warnings[0]


@pytest.mark.parametrize(
    ("names", "kind"),
    [
        ("E21, Medic Engine 21, OES 302, Reserve Engine 121, Brush Truck 21, BR21", "engine"),
        ("T21, Ladder 21, Quint 21, Tower 21, L21, Ladder Truck 21", "truck"),
        ("Medic 21, Ambulance 21, M21, BLS Ambulance 21", "ambulance"),
        ("RA21, Rescue Ambulance 21, Paramedic Squad 21, Rescue Truck 21, USAR 21", "rescue"),
        ("Water Tender 21, Tanker 21, WT21, Water Truck 21", "water tender"),
        ("Patrol 21, P21", "brush patrol"),
        ("Dozer 2, Air Truck 2, Utility Truck 2, Air & Light 2", "utility"),
        ("BC2, Battalion 2", "command"),
    ],
)
def test_the_kind_in_a_name(names, kind):
    assert {rig_named(name).kind for name in names.split(", ")} == {kind}


@pytest.mark.parametrize("name", ["21", "21A", "B2", "X21"])
def test_a_name_that_gives_no_kind(name):
    assert rig_named(name) is None


@pytest.mark.parametrize(
    ("cells", "held"),
    [
        (["Strike Team Leader", "Engine Strike Team Leader", "STL", "S/T Leader"], ["STEN"]),
        (["Strike Team Leader (Engine)", "Qualified as STEN since 2019", "STEN (Q)"], ["STEN"]),
        (["STEN/TFLD", "STEN TFLD", "Strike Team / Task Force Leader"], ["STEN", "TFLD"]),
        (["strike team leader and agency rep", "STEN & AREP."], ["AREP", "STEN"]),
        (["Strike Team Leader Trainee", "Trainee STEN", "STEN, trainee", "STEN/T"], ["STEN(T)"]),
        (["STEN in training", "STEN (open task book)"], ["STEN(T)"]),
        (["ENGB STEN(T)", "Engine Boss, STEN-T"], ["ENGB", "STEN(T)"]),
        (["STEN/Paramedic"], ["PARAMEDIC", "STEN"]),
        (["Strike Team Leader (Crew)"], ["STCR"]),
        (["ALS/PM"], ["ALS/PM"]),
    ],
)
def test_qualifications_in_prose(verdugo, cells, held):
    for cell in cells:
        person = parse_person(verdugo, {"name": "Sample", "qualifications": cell})
        assert person["qualifications"] == held, cell


@pytest.mark.parametrize(
    "cell",
    [
        *("not STEN", "STEN (expired)", "STEN, expired 2024", "STEN?", "no TFLD/STEN", "STNE"),
        *("working toward strike team leader", "STEN candidate", "Strike Teem Leader"),
        *("STEN app", "STEN next year"),
    ],
)
def test_a_doubtful_qualification_is_not_granted(verdugo, cell):
    person = parse_person(verdugo, {"name": "Sample", "qualifications": cell})
    assert "STEN" not in person["qualifications"]


@pytest.mark.parametrize(
    ("ranks", "role"),
    [
        ("fire chief; interim fire chief; fire chief/emergency manager", "fire_chief"),
        ("battalion chief; b/c; bc - a shift; batt. chief (training); bc a", "battalion_chief"),
        ("dispatcher; dispatcher ii", "coordinator"),
        ("area c coordinator", "area_coordinator"),
        ("deputy fire chief; fire chief (ret.); secretary to the fire chief", None),
        ("chief; administrator; captain", None),
    ],
)
def test_the_role_in_a_rank(verdugo, ranks, role):
    assert {role_of_rank(verdugo, rank) for rank in ranks.split("; ")} == {role}
