"""Names in other alphabets print in a borrowed font; failing one, the answer says so."""

import io

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from pypdf import PdfReader

from tests.paperwork.kit import fetch, offer_known_engines, pages
from views.printing import fonts
from views.printing.pdf import Bars, Box, Fields, Sheet, Table, font_warning, render

NAME = "Օրինակ 예시 示例"  # "example" in Armenian, Korean and Chinese


def write_font(path, letters, may_embed=True):
    """Of triangles, with PostScript outlines as the usual Chinese and Korean fonts have."""
    names = {ord(letter): f"u{ord(letter):04X}" for letter in letters}
    order, builder = [".notdef", *names.values()], FontBuilder(1000, isTTF=False)
    pen = T2CharStringPen(900, None)
    pen.moveTo((100, 0))
    pen.lineTo((800, 0))
    pen.curveTo((700, 300), (600, 500), (450, 700))
    pen.closePath()
    builder.setupGlyphOrder(order)
    builder.setupCharacterMap(names)
    builder.setupCFF("Sample", {}, {name: pen.getCharString() for name in order}, {})
    builder.setupHorizontalMetrics(dict.fromkeys(order, (900, 100)))
    builder.setupHorizontalHeader()
    builder.setupOS2(fsType=0 if may_embed else 2)
    builder.save(path)


@pytest.fixture
def system(tmp_path, monkeypatch):
    """The system's font folder, which is empty, as is the user's own."""
    monkeypatch.setattr(fonts, "SYSTEM_FOLDERS", (str(tmp_path),))
    monkeypatch.setattr(fonts, "OWN_FOLDER", str(tmp_path / "own"))
    monkeypatch.setattr(fonts, "EXTRA", ())
    for cached in (fonts.font_files, fonts.font_for):
        cached.cache_clear()
    yield tmp_path
    for cached in (fonts.font_files, fonts.font_for):
        cached.cache_clear()


def test_a_system_font_prints_a_name_wherever_it_stands(system, caplog):
    (system / "NotoSans-Regular.ttf").write_bytes(b"damaged")
    write_font(system / "NotoSansCJK-Regular.otf", NAME)
    parts = [Fields({"Name": NAME}), Table(NAME, {NAME: 1}, [[NAME]]), Bars("Days", {NAME: 1})]
    sheets = [Sheet(NAME, parts, NAME)]
    content = render("Test", sheets)
    assert pages(content)[0].replace(" ", "").count(NAME.replace(" ", "")) == 7
    assert font_warning(sheets) == ""
    used = PdfReader(io.BytesIO(content)).pages[0]["/Resources"]["/Font"].values()
    borrowed = [font for font in used if "Borrowed" in font["/BaseFont"]]
    assert ["/FontFile2" in font["/FontDescriptor"] for font in borrowed] == [True] * 10
    assert "NotoSans-Regular.ttf could not be read" in caplog.text


def test_the_users_own_folder_may_hold_any_font(system):
    (system / "own").mkdir()
    write_font(system / "own" / "Anything.otf", "示")
    write_font(system / "Decorative.otf", "例")
    write_font(system / "NotoSansKR-Regular.otf", "예", may_embed=False)
    assert "can print 例 예," in font_warning([Sheet("示例 예", [])])


def test_what_cannot_be_set_letter_by_letter_is_not_borrowed(system):
    write_font(system / "NotoSansArabic-Regular.otf", "مثال")
    assert "No font here can print" in font_warning([Sheet("مثال", [])])


def test_a_letter_that_no_font_has_is_not_lost(system):
    assert "[U+738B] A" in pages(render("Test", [Sheet("Title", [Box("Name", "王 A\x00")])]))[0]


def test_the_answer_says_when_a_name_could_not_be_printed(system, desk):
    offer_known_engines(desk)
    desk.send()
    fetch(desk.coordinator, "R1")
    assert not desk.coordinator.count("No font")
    desk.coordinator.types("/strike crew E21 Captain Sample 示例")
    assert "[U+793A]" in pages(fetch(desk.coordinator, "R1")["R1-manifest.pdf"])[0]
    desk.coordinator.sees("No font here can print 示 例", "strikedesk[fonts]")
