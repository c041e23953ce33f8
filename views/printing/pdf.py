"""Printable forms from plain strings. Nothing passed in here is read as markup.

    render("Manifest", [Sheet("Team manifest", [Fields({"Team": "1201A"}), Signatures("Leader")])])

An empty value prints as room to write in. `views/printing/typeset.py` does the drawing.
"""

from collections.abc import Sequence

from views.printing.parts import Bars, Box, Fields, Note, Part, Sheet, Signatures, Table

__all__ = ["Bars", "Box", "Fields", "Note", "Part", "Sheet", "Signatures", "Table", "render"]


def render(title: str, sheets: Sequence[Sheet], footer: str = "", landscape: bool = False) -> bytes:
    """US Letter, with `footer` and "Page 2 of 5" on every page."""
    from views.printing.typeset import typeset  # ReportLab is slow to import

    return typeset(title, sheets, footer, landscape)
