"""However a roster was saved, it reads as the clean file does or is refused with the cause."""

import csv
import io
import zipfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from operations.roster.importing import read_rosters
from rules.profile import load_profile, shipped_profiles
from rules.refusal import Refusal
from storage.sheets import read_sheets

ROOT = Path(__file__).parents[2]
UNITS = [
    ["agency", "unit", "type", "station", "latitude", "longitude", "key_station"],
    ["GLN", "E21", "1", "21", "34.142", "-118.262", "yes"],
    ["BRK", "E11", "3", "La Cañada", "34.1835", "-118.3078", "no"],
]
PEOPLE = [
    ["name", "agency", "roles", "phone"],
    ["Dispatcher, Cañada desk", "", "coordinator;admin", "+18185550100"],
    ["Glendale BC A", "GLN;BRK", "battalion_chief", ""],
]


def as_csv(rows, separator=",", **dialect):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, **dialect).writerows(rows)
    return text.getvalue()


def as_xlsx(**sheets):
    book, content = Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def rezipped(workbook, change):
    content = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as old,
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            part = old.read(name)
            new.writestr(name, change(part) if name.endswith("sheet2.xml") else part)
    return content.getvalue()


def fields(rosters):
    return [record.fields for record in rosters.units + rosters.people]


def test_the_clean_files(read):
    rosters = read(as_csv(UNITS), as_csv(PEOPLE))
    assert rosters.units[0].fields == {
        "agency": "GLN",
        "name": "E21",
        "type": 1,
        "station": "21",
        "latitude": 34.142,
        "longitude": -118.262,
        "key_station": True,
    }
    assert rosters.people[0].fields == {
        "name": "Dispatcher, Cañada desk",
        "agencies": [],
        "roles": ["admin", "coordinator"],
        "phone": "+18185550100",
    }
    assert rosters.warnings == []


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_encoding_and_separator(read, encoding, separator):
    saved = [as_csv(rows, separator).encode(encoding) for rows in (UNITS, PEOPLE)]
    assert fields(read(*saved)) == fields(read(as_csv(UNITS), as_csv(PEOPLE)))


MESSY = {
    "sep line": lambda rows: "sep=;\r\n" + as_csv(rows, ";"),
    "title": lambda rows: as_csv([["Area C; units, people"], ["Agency", "all"], [], *rows]),
    "title of one heading": lambda rows: as_csv([["Name"], *rows]),
    "empty rows": lambda rows: as_csv([[], rows[0], [""] * 9, rows[1], [" "], rows[2], []]),
    "margin": lambda rows: as_csv([["", *row, "", ""] for row in rows]),
    "reversed": lambda rows: as_csv([row[::-1] for row in rows]),
    "shouted": lambda rows: as_csv([[h.upper().replace("_", " ") for h in rows[0]], *rows[1:]]),
    "padded": lambda rows: as_csv([[f" {cell}\xa0\u200b" for cell in row] for row in rows]),
    "all quoted": lambda rows: as_csv(rows, quoting=csv.QUOTE_ALL),
    "old Mac lines": lambda rows: as_csv(rows, lineterminator="\r"),
    "header on each page": lambda rows: as_csv([*rows[:2], rows[0], rows[2]]),
    "remark": lambda rows: as_csv([*rows, ["# checked in May"]]),
    "decimal commas": lambda rows: as_csv(rows, ";").replace(".", ","),
    "workbook": lambda rows: as_xlsx(Roster=[["Roster"], [], *rows]),
}


@pytest.mark.parametrize("rows", [UNITS, PEOPLE], ids=["units", "people"])
@pytest.mark.parametrize("mess", MESSY)
def test_a_messy_file_reads_as_the_clean_one(read, mess, rows):
    messy = read(MESSY[mess](rows))
    assert fields(messy) == fields(read(as_csv(rows)))
    assert messy.warnings == []


def test_a_workbook_with_real_numbers_and_a_sheet_of_notes(read):
    units = [UNITS[0], ["GLN", "E21", 1.0, 21, 34.142, -118.262, True], UNITS[2]]
    people = [PEOPLE[0], [*PEOPLE[1][:3], 8185550100], PEOPLE[2]]
    rosters = read(as_xlsx(Notes=[["Ask the chief"]], Units=units, People=people))
    assert fields(rosters) == fields(read(as_csv(UNITS), as_csv(PEOPLE)))
    assert 'sheet "Notes": no header' in rosters.warnings[0]


def test_a_workbook_that_understates_its_size_is_read_whole(read):
    workbook = rezipped(as_xlsx(Units=UNITS), lambda xml: xml.replace(b"A1:G3", b"A1:B2"))
    assert fields(read(workbook)) == fields(read(as_csv(UNITS)))


def test_guesses_and_unknown_columns_are_named(read):
    encoding, column = read("Dept,Apparatus,Staton\nGLN,E21,Cañada".encode("cp1252")).warnings
    assert 'Windows-1252. Check row 2: "Cañada"' in encoding
    assert '"Staton" is not known and was ignored. Did you mean station?' in column


def test_every_problem_is_given_with_file_row_and_column(refused):
    assert refused(
        "Units\n\nDept,Unit,Crew\nGLN,E21,four\n,E22,4\nGLN,E23,4\nGLN,e-23,4\n",
        as_xlsx(Staff=[["Name", "Email"], [], ["Dispatcher 1", "none yet"]]),
        b"",
    ).splitlines() == [
        "Nothing was imported.",
        "3.csv is empty.",
        '1.csv, row 4, column "Crew": "four" is not a whole number from 0 to 200.',
        '1.csv, row 5, column "Dept": The agency is missing.',
        '2.csv, sheet "Staff", row 3, column "Email": "none yet" is not one email address.',
        '1.csv, row 7, column "unit": GLN E23 is also at 1.csv, row 6.',
    ]


def test_problems_are_capped(refused):
    lines = refused("agency,unit\n" + "GLN,\n" * 30).splitlines()
    assert (len(lines), lines[-1]) == (27, "... and at least 5 more problems.")


REFUSED = {
    "no header was found": "GLN,E21\nGLN,E22",
    "roster of units, but it has no unit column": "agency,kind,type\nGLN,engine,1",
    "both a unit and a name": "agency,unit,name\nGLN,E21,Engine 21",
    '"Dept" and "Agency" each give the agency': "name,Dept,Agency\nChief,GLN,BRK",
    'row 2, column 4: "5" is under no heading': "agency,unit,pump\nGLN,E21,1,5",
    "row 1: it is above the header": "ALH,E71\nagency,unit\nGLN,E21",
    "row 2: a quotation mark": 'name,rank\n"Chief 1,\nChief 2,\n',
    'row 2: "Ca–ada" is in an unknown encoding': "name\nCañada".encode("mac-roman"),
    'row 2: "Ca¤ada" is in an unknown encoding': "name\nCañada".encode("cp850"),
    "is in an unknown encoding": "name\nCañada\n".encode() + "Piñon".encode("cp1252"),
    "unknown encoding. Save": "name\n消防局".encode("gbk"),
    '"Chiefs" looks like a heading': "name,agency,roles\nChiefs\nBC A,GLN,BC",
    '"Total" looks like': "name,minutes to staging\nBC A,25\nTotal,25",
    "old .xls workbook": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500),
    "neither a workbook nor text": b"\x89PNG\r\n\x1a\n" + bytes(range(256)),
    "is damaged": b"PK\x03\x04 and no more",
    "limit of 200 columns": "name" + ",x" * 200,
    "also at 1.csv, row 2. Keep one": "name,agency\nChief,GLN\nCHIEF,GLN",
    "with different rank": "name,agency,rank\nChief,GLN,captain\nChief,BRK,chief",
    "U1 is also given to Chief 1": "name,slack_id\nChief 1,U1\nChief 2,u1",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_that_cannot_be_trusted_is_refused(refused, cause):
    assert cause in refused(REFUSED[cause])


def test_one_person_on_a_row_for_each_agency(read):
    rosters = read("name,agency,slack_id\nChief,SNM,U1\nChief,San Gabriel,U1")
    assert fields(rosters) == [{"name": "Chief", "agencies": ["SGB", "SNM"], "slack_id": "U1"}]


def test_what_is_not_a_file(tmp_path):
    with pytest.raises(Refusal, match="is a folder"):
        read_sheets(tmp_path)
    with pytest.raises(Refusal, match="does not exist"):
        read_sheets(tmp_path / "units.csv")


def test_the_limits_on_size(refused, tmp_path):
    (tmp_path / "full.csv").write_text("name\n" + "x\n" * 50_000)
    assert len(read_sheets(tmp_path / "full.csv")[0].rows) == 50_001
    assert "limit of 50,000 rows" in refused("name\n" + "x\n" * 50_001)
    assert "limit of 10 MB" in refused(b" " * (10 * 2**20 + 1))
    workbook = as_xlsx(Units=UNITS)
    rows = b"<sheetData>" + b"<row><c><v>1</v></c></row>" * 50_000
    assert "50,000 rows" in refused(rezipped(workbook, lambda x: x.replace(b"<sheetData>", rows)))
    assert "limit of 50 MB" in refused(rezipped(workbook, lambda xml: xml + b" " * 50 * 2**20))


def test_a_workbook_may_not_define_entities(refused):
    entity = b'<!DOCTYPE worksheet [<!ENTITY a "a">]><worksheet'
    workbook = rezipped(as_xlsx(Units=UNITS), lambda xml: xml.replace(b"<worksheet", entity))
    assert "is damaged" in refused(workbook)


@settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=150,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.sampled_from([UNITS, PEOPLE]), st.integers(0, 150), st.binary(min_size=1, max_size=4))
def test_a_damaged_file_never_loses_a_row_silently(read, rows, at, noise):
    content = as_csv(rows).encode()
    try:
        rosters = read(content[:at] + noise + content[at:])
    except Refusal:
        return
    assert len(fields(rosters)) >= 2


@pytest.mark.parametrize("name", shipped_profiles())
def test_the_sample_rosters_read_cleanly(name):
    rosters = read_rosters(load_profile(name), (ROOT / "rules/profiles").glob(f"{name}-*.csv"))
    assert rosters.units
    assert rosters.people
    assert rosters.warnings == []
