"""Text as runs of letters, each in a font that has them."""

import unicodedata
from itertools import groupby
from typing import Any
from xml.sax.saxutils import escape

from reportlab import platypus
from reportlab.pdfbase import pdfmetrics

from views.printing.fonts import REGULAR, font_for

OUTLINED = "2 Tr"  # PDF's text mode that strokes each letter as well as filling it
STROKE = 0.035  # of the type size


class BoldParagraph(platypus.Paragraph):  # type: ignore[misc]
    def draw(self) -> None:
        self.canv.saveState()
        embolden(self.canv, self.style.fontSize)
        super().draw()
        self.canv.restoreState()


def embolden(canvas: Any, size: float) -> None:
    """By a stroke around each letter, which serves for borrowed letters too."""
    canvas.setLineWidth(size * STROKE)
    canvas.setStrokeGray(0)
    canvas.addLiteral(OUTLINED)


def printable(text: str) -> str:
    """A character that no font has prints as its code, so that nothing vanishes unseen."""
    return "".join(char if _is_set(char) else f"[U+{ord(char):04X}]" for char in _visible(text))


def lacking(text: str) -> list[str]:
    return [char for char in dict.fromkeys(_visible(text)) if not _is_set(char)]


def runs(text: str) -> list[tuple[str, str]]:
    """Each font and its letters, for text that is already printable."""
    grouped = groupby(text, lambda char: REGULAR if char == "\n" else font_for(char) or REGULAR)
    return [(font, "".join(letters)) for font, letters in grouped]


def markup(text: str) -> str:
    pieces = (
        escape(letters) if font == REGULAR else f'<font name="{font}">{escape(letters)}</font>'
        for font, letters in runs(printable(text))
    )
    return "".join(pieces).replace("\n", "<br/>")


def width_of(text: str, size: float) -> float:
    return float(sum(pdfmetrics.stringWidth(letters, font, size) for font, letters in runs(text)))


def _is_set(char: str) -> bool:
    return char == "\n" or font_for(char) is not None


def _visible(text: str) -> str:
    kept = []
    for char in unicodedata.normalize("NFC", text):
        if char.isspace():
            kept.append(char if char == "\n" else " ")
        elif unicodedata.category(char) not in ("Cc", "Cf") and char != "\ufe0f":
            kept.append(char)
    return "".join(kept)
