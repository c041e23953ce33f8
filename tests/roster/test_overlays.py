"""One file laid over a roster that already knows more than the file does."""

import io

import pytest
from openpyxl import Workbook
from openpyxl.styles import Font

from rules.refusal import Refusal
from tests.roster.centre import centre

__all__ = ["centre"]

KNOWN = "name,agency,roles,quals,phone\nPat Sample,GLN,BC,STEN;AREP,818-555-0101"


def said(changes):
    return " ".join([*changes.warnings, *changes.assumed])


@pytest.mark.parametrize("status", ["In shop", "Training only", "Not in service"])
def test_a_units_unusual_status_is_named(centre, status):
    changes = centre.load(f"Agency,Unit,Status\nGLN,E29,{status}\nGLN,E28,Frontline", add=True)
    assert status.lower() in said(changes).lower()
    assert "Frontline" not in said(changes)


@pytest.mark.parametrize(
    ("rank", "status", "outcome"),
    [
        ("BC", "Deceased", "Left out"),
        ("BC", "Former", "Left out"),
        ("Fire Chief (Retired)", "Active", "Left out"),
        ("BC", "On leave", 'although the status is "On leave"'),
    ],
)
def test_a_persons_status_is_heeded_or_named(centre, rank, status, outcome):
    changes = centre.load(f"Name,Agency,Rank,Status\nPat Sample,GLN,{rank},{status}", add=True)
    assert outcome in said(changes)
    assert bool(changes.added) == (outcome != "Left out")


def test_a_checklist_speaks_only_for_its_own_qualifications(centre):
    centre.load(KNOWN, add=True)
    centre.load("Name,STEN,DIVS\nPat Sample,,X\nBC A,X,")
    assert centre["Pat Sample"].qualifications == ["AREP", "DIVS"]


def test_a_date_among_check_marks_is_refused_by_name(refused):
    assert 'row 3, column "STEN": "3/1/2022"' in refused("Name,STEN\nBC A,X\nBC B,3/1/2022")


def test_a_row_for_each_qualification_is_one_person(centre, refused):
    centre.load("Name,Qualification,Expires\nBC A,STEN,2029-01-01\nBC A,AREP,2020-01-01")
    assert centre["BC A"].qualifications == ["AREP EXPIRED", "STEN"]
    assert "is also at" in refused("Name,Qualification\nBC A,STEN\nBC A,STEN(T)")


def test_a_desk_phone_does_not_replace_a_known_number(centre):
    centre.load(KNOWN, add=True)
    changes = centre.load("Name,Business Phone,Mobile Phone\nPat Sample,818-555-0150,")
    assert centre["Pat Sample"].phone == "+18185550101"
    assert "the known one is kept" in said(changes)


@pytest.mark.parametrize("name", ['"Sample, Pat"', "Chief Pat Sample"])
def test_a_name_that_is_turned_or_titled_is_the_same_person(centre, name):
    centre.load(KNOWN, add=True)
    assert not centre.load(f"Name,Agency\n{name},GLN", add=True)


def test_a_dispatcher_who_is_given_an_agency_is_not_lost(centre):
    assert centre.load("Name,Agency\nDispatcher 1,GLN", add=True).losses == []


def test_a_file_that_gives_no_roles_says_so(centre):
    assert "no role was given to: Pat Sample" in said(centre.load("Name,Agency\nPat Sample,PAS"))


def test_a_sheet_of_trainees_qualifies_nobody_fully(read):
    book, saved = Workbook(), io.BytesIO()
    book.active.title = "STEN Trainees"
    for row in (("Name", "Qualification"), ("Pat Sample", "STEN")):
        book.active.append(row)
    book.save(saved)
    assert read(saved.getvalue()).people[0].fields["qualifications"] == ["STEN(T)"]


def test_a_namesake_with_another_agency_and_phone_is_refused(centre):
    centre.load(KNOWN, add=True)
    with pytest.raises(Refusal, match="another Pat Sample is on the roster"):
        centre.load("Name,Agency,Cell\nPat Sample,PAS,626-555-0177")


def test_a_wholly_new_name_on_a_known_mailbox_is_a_grave_change(centre):
    changes = centre.load("Name,Agency,Email\nPat Sample,GLN,a@example.org", add=True)
    assert changes.losses[0].startswith("BC A: Pat Sample has that email address")


def test_add_is_not_advised_to_someone_who_used_it(centre):
    with pytest.raises(Refusal, match="replaces all of a person's roles") as refusal:
        centre.load("Name,Role\nDispatcher 1,admin", add=True)
    assert "--add" not in str(refusal.value)


def test_a_unit_that_moves_takes_its_new_stations_position(centre):
    centre.load("Agency,Unit,Station,Lat,Lon\nGLN,E21,21,34.1,-118.2\nGLN,E22,22,34.2,-118.3")
    centre.load("Agency,Unit,Station\nGLN,E22,21", add=True)
    assert (centre["E22"].latitude, centre["E22"].longitude) == (34.1, -118.2)
    assert "no known position" in said(centre.load("Agency,Unit,Station\nGLN,E22,30", add=True))


@pytest.mark.parametrize(
    ("file", "name", "type_"),
    [
        ("Agency,Unit\nGLN,Engine 39 (Brush)", "E39", 3),
        ("Agency,Unit\nGLN,Engine 39 - Wildland", "E39", 3),
        ("Agency,Unit\nGLN,Engine 39 (OOS)", "E39", 1),
        ("Agency,Station,Engine,Brush\nBRK,16,E16,E316", "E316", 3),
        ('Agency,Station,Apparatus\nALH,74,"Engine 74, Patrol 74 (cross-staffed)"', "PATROL74", 6),
    ],
)
def test_a_remark_is_no_part_of_a_units_name(centre, file, name, type_):
    centre.load(file, add=True)
    assert centre[name].type == type_


def test_hidden_and_struck_rows_are_named(read):
    book, saved = Workbook(), io.BytesIO()
    for row in (("Agency", "Unit"), ("BRK", "E17"), ("BRK", "E18"), ("BRK", "E19")):
        book.active.append(row)
    book.active["B3"].font = Font(strike=True)
    book.active.row_dimensions[4].hidden = True
    book.save(saved)
    warnings = " ".join(read(saved.getvalue()).warnings)
    assert "struck through were read like the rest: 3." in warnings
    assert "hidden were read like the rest: 4." in warnings
