import unicodedata
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.hours import duty_days, hours
from rules.profile import load_profile
from tests.paperwork.kit import pages, rows
from views.printing.pdf import Box, Fields, Sheet, Signatures, Table, render
from views.printing.spreadsheet import spreadsheet


def printed(*parts):
    return pages(render("Test", [Sheet("Title", parts)]))


@pytest.mark.parametrize(
    "text", ["Nguyễn Łukasz Øre Ольга", "<b>A&amp;B</b> <img src='x'/> <&>", "“O’Neil” – ½"]
)
def test_text_prints_as_typed(text):
    decomposed = unicodedata.normalize("NFD", text)
    (page,) = printed(Fields({"Name": decomposed}, 1), Table(text, {text: 1}, [[text]]))
    assert page.count(text) == 4


def test_a_cell_longer_than_a_page_runs_on_under_its_heading():
    words = [f"w{number}x" for number in range(3000)]
    found = printed(Table("Log", {"Time": 1, "Activity": 2}, [["0800", " ".join(words)]]))
    assert len(found) > 2
    assert [word for page in found for word in page.split() if word[-1] == "x"] == words
    for number, page in enumerate(found, 1):
        assert "Time Activity" in page
        assert f"Page {number} of {len(found)}" in page
        assert ("Title (continued)" in page) == (number > 1)


@settings(max_examples=12, derandomize=True, deadline=None, database=None)
@given(st.lists(st.integers(1, 70), min_size=1, max_size=4), st.integers(0, 4))
def test_no_line_is_lost_wherever_the_page_breaks(heights, blank_rows):
    cells = ["\n".join(["mark"] * height) for height in heights]
    found = printed(
        Table("Log", {"Entry": 1}, [[cell] for cell in cells], blank_rows),
        Box("Remarks", cells[0]),
        Fields({"Last": cells[-1]}),
        Signatures("Leader"),
    )
    assert " ".join(found).split().count("mark") == sum(heights) + heights[0] + heights[-1]
    assert "Signature" in found[-1]


@pytest.mark.parametrize("cell", ["=1+1", "+1", "-1", "@A1", "\t=1", " =1"])
def test_a_formula_stays_text(cell):
    assert rows(spreadsheet(["name"], [[cell]])) == [{"name": f"'{cell}"}]


@pytest.mark.parametrize(("month", "day", "length"), [(3, 7, 23), (10, 31, 25)])
def test_a_duty_day_is_as_long_as_it_really_was(month, day, length):
    start = datetime(2026, month, day - 1, 20, tzinfo=UTC)
    _, changing, _ = duty_days(load_profile("verdugo"), start, start + timedelta(days=2))
    assert hours(*changing) == length
