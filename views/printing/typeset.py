"""Draws the parts of `views/printing/parts.py` with ReportLab, in an embedded font."""

import threading
from collections.abc import Sequence
from io import BytesIO
from itertools import chain
from typing import Any

from reportlab import platypus
from reportlab.graphics.shapes import Drawing, Rect, String
from reportlab.lib.colors import Color
from reportlab.lib.pagesizes import letter
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas

from views.printing import fonts, lettering
from views.printing.parts import Bars, Box, Fields, Note, Part, Sheet, Signatures, Table

REGULAR, BOLD = fonts.REGULAR, "bold"
MARGIN, HEAD, FOOT, HANDWRITING, GAP = 40, 44, 14, 20, 8  # points
GREY, SHADE = Color(0.35, 0.35, 0.35), Color(0.91, 0.91, 0.91)
BODY = ParagraphStyle("body", fontName=REGULAR, fontSize=9, leading=11.5)
LABEL = ParagraphStyle("label", BODY, fontSize=7, leading=9, textColor=GREY)
SMALL = ParagraphStyle("small", BODY, fontSize=8, leading=10.5, textColor=GREY)
COLUMN = ParagraphStyle("column", BODY, fontSize=8, leading=10)
HEADING = ParagraphStyle("heading", BODY, fontSize=10, spaceAfter=4)
RULED = [
    ("GRID", (0, 0), (-1, -1), 0.5, GREY),
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ("FONTNAME", (0, 0), (-1, -1), REGULAR),
    ("LEFTPADDING", (0, 0), (-1, -1), 4),
    ("RIGHTPADDING", (0, 0), (-1, -1), 4),
]

printable = lettering.printable
_one_at_a_time = threading.Lock()  # ReportLab's fonts are shared, and keep state as they are cut


def typeset(title: str, sheets: Sequence[Sheet], footer: str, landscape: bool) -> bytes:
    size, out = letter[::-1] if landscape else letter, BytesIO()
    width, height = size[0] - 2 * MARGIN, size[1] - 2 * MARGIN - HEAD - FOOT
    with _one_at_a_time:
        fonts.own_letters()
        canvas = Canvas(out, size, pageCompression=1, invariant=1, initialFontName=REGULAR)
        canvas.setTitle(title)
        canvas.setCreator("Strike Desk")
        for sheet in sheets:
            parts = (_flowables(part, width) for part in sheet.parts if part)
            story, continued = list(chain.from_iterable(parts)), False
            while story or not continued:
                _furnish(canvas, sheet, continued, footer, size)
                frame = platypus.Frame(MARGIN, MARGIN + FOOT, width, height, 0, 0, 0, 0)
                _fill(frame, canvas, story)
                canvas.showPage()
                continued = True
        pages = canvas.getPageNumber() - 1
        canvas.beginForm("pages")  # drawn on every page above, and known only now
        canvas.setFont(REGULAR, 8)
        canvas.drawString(0, 2, str(pages))
        canvas.endForm()
        canvas.save()
    return out.getvalue()


def unprintable(text: str) -> list[str]:
    with _one_at_a_time:
        return lettering.lacking(text)


def _fill(frame: Any, canvas: Any, story: list[Any]) -> None:
    """Takes from the front of `story` as much as the page holds."""
    drawn = False
    while story:
        needs = getattr(story[0], "room_needed", 0)
        if drawn and frame._y - frame._y1 < needs:
            return
        if not frame.add(story[0], canvas, trySplit=1):
            pieces = frame.split(story[0], canvas)
            if not (pieces and frame.add(pieces[0], canvas, trySplit=1)):
                if drawn:
                    return
                raise ValueError("A part of the form fits on no page")
            story[:1] = pieces[1:]
            return
        del story[0]
        drawn = True


def _furnish(canvas: Any, sheet: Sheet, continued: bool, footer: str, size: Any) -> None:
    right, top = size[0] - MARGIN, size[1] - MARGIN
    title = sheet.title + " (continued)" * continued
    _line(canvas, title, BOLD, 15, top - 12, right - MARGIN)
    _line(canvas, sheet.subtitle, REGULAR, 9.5, top - 27, right - MARGIN)
    canvas.line(MARGIN, top - 34, right, top - 34)
    _line(canvas, footer, REGULAR, 7.5, MARGIN - 6, right - MARGIN - 75)
    canvas.setFont(REGULAR, 8)
    canvas.drawRightString(right - 14, MARGIN - 6, f"Page {canvas.getPageNumber()} of ")
    canvas.saveState()
    canvas.translate(right - 14, MARGIN - 8)
    canvas.doForm("pages")
    canvas.restoreState()


def _line(canvas: Any, text: str, font: str, size: float, y: float, room: float) -> None:
    canvas.saveState()
    if font == BOLD:
        lettering.embolden(canvas, size)
    line = canvas.beginText(MARGIN, y)
    for name, letters in lettering.runs(_clipped(text, size, room)):
        line.setFont(name, size)
        line.textOut(letters)
    canvas.drawText(line)
    canvas.restoreState()


def _clipped(text: str, size: float, room: float) -> str:
    text = printable(text).replace("\n", " ")[:300]
    while lettering.width_of(text, size) > room:
        text = text[:-2] + "…"
    return text


def _text(text: str | None, style: Any = BODY) -> Any:
    paragraph = lettering.BoldParagraph if style in (COLUMN, HEADING) else platypus.Paragraph
    return paragraph(lettering.markup(text or ""), style)


def _heading(title: str, room_needed: float = 75) -> list[Any]:
    heading = _text(title, HEADING)
    heading.room_needed = room_needed  # so that it is never left alone at the foot of a page
    return [heading] if title else []


def _grid(rows: list[list[Any]], widths: list[float], style: Any = (), **options: Any) -> Any:
    return platypus.Table(
        rows, widths, style=[*RULED, *style], splitInRow=2 * HANDWRITING, spaceAfter=GAP, **options
    )


def _flowables(part: Part, width: float) -> list[Any]:
    match part:
        case Fields():
            return [_fields(part, width)] if part.values else []
        case Table():
            return [*_heading(part.title), _table(part, width)]
        case Box():
            room = part.lines * HANDWRITING
            box = _grid([[_text(part.text)]], [width], minRowHeights=[room])
            return [*_heading(part.title, room + 25), box]
        case Note():
            note = _text(part.text, SMALL)
            note.spaceAfter = GAP
            return [note]
        case Bars():
            return _bars(part, width)
        case Signatures():
            labels = [(f"{role}: name", "Signature", "Date and time") for role in part.roles]
            rows = [[_text(label, LABEL) for label in row] for row in labels]
            widths = [width * share for share in (0.38, 0.38, 0.24)]
            lines = _grid(rows, widths, minRowHeights=[34] * len(rows))
            lines.room_needed = 34 * len(rows)
            return [lines]


def _fields(part: Fields, width: float) -> Any:
    cells: list[Any] = [[_text(name, LABEL), _text(value)] for name, value in part.values.items()]
    spare = -len(cells) % part.across
    cells += [""] * spare
    rows = [cells[first : first + part.across] for first in range(0, len(cells), part.across)]
    span = [("SPAN", (part.across - spare - 1, -1), (-1, -1))] if spare else []
    return _grid(rows, [width / part.across] * part.across, span, minRowHeights=[28] * len(rows))


def _table(part: Table, width: float) -> Any:
    widths = [width * share / sum(part.columns.values()) for share in part.columns.values()]
    rows = [[_text(heading, COLUMN) for heading in part.columns]]
    rows += [[_text(cell) for cell in row] for row in part.rows]
    heights = [0] * len(rows) + [HANDWRITING] * part.blank_rows
    rows += [[""] * len(widths) for _ in range(part.blank_rows)]
    shaded = [("BACKGROUND", (0, 0), (-1, 0), SHADE)]
    return _grid(rows, widths, shaded, repeatRows=1, minRowHeights=heights)


def _bars(part: Bars, width: float) -> list[Any]:
    """One drawing a bar, so that a long chart runs on like a table."""
    labels, longest, bars = 130, max(part.values.values(), default=0) or 1, []
    for name, value in part.values.items():
        length, bar = (width - labels - 45) * value / longest, Drawing(width, 15)
        bar.initialFontName = REGULAR
        name = _clipped(name, 9, labels - 6)
        left = labels - 6 - lettering.width_of(name, 9)
        for font, letters in lettering.runs(name):
            bar.add(String(left, 4, letters, fontName=font, fontSize=9))
            left += lettering.width_of(letters, 9)
        bar.add(Rect(labels, 2, max(length, 0.5), 11, fillColor=GREY, strokeColor=None))
        bar.add(String(labels + length + 4, 4, f"{value:g}", fontName=REGULAR, fontSize=9))
        bars.append(bar)
    return [*_heading(part.title), *bars, platypus.Spacer(0, GAP)]
