"""One letter from any font, as a TrueType font of its own.

ReportLab embeds only TrueType outlines at a font's default weight. The usual Chinese and Korean
fonts have PostScript outlines, and the variable ones default to their thinnest.
"""

from functools import cache, lru_cache
from io import BytesIO
from pathlib import Path
from typing import Any

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

REGULAR_WEIGHT = 400
NOT_TO_BE_EMBEDDED = 0x0002  # the license's bit in fsType


def borrow(file: Path, letter: str, name: str) -> BytesIO | None:
    if ord(letter) not in _letters(file):
        return None
    font = _open(file)
    glyphs = font.getGlyphSet(location={"wght": REGULAR_WEIGHT} if "fvar" in font else None)
    glyph, outline = glyphs[font.getBestCmap()[ord(letter)]], DecomposingRecordingPen(glyphs)
    glyph.draw(outline)
    if not outline.value:  # a colored picture has none
        return None
    pen = TTGlyphPen(None)
    outline.replay(Cu2QuPen(pen, max_err=1))
    return _font_of(name, letter, pen.glyph(), round(glyph.width), font["head"].unitsPerEm)


@cache
def _letters(file: Path) -> frozenset[int]:
    font = _open(file)
    has_outlines = any(table in font for table in ("glyf", "CFF ", "CFF2"))
    if not has_outlines or ("OS/2" in font and font["OS/2"].fsType == NOT_TO_BE_EMBEDDED):
        return frozenset()
    return frozenset(font.getBestCmap() or ())


@lru_cache(maxsize=2)
def _open(file: Path) -> Any:
    return TTFont(BytesIO(file.read_bytes()), fontNumber=0, lazy=True)


def _font_of(name: str, letter: str, glyph: Any, width: int, em: int) -> BytesIO:
    builder, saved = FontBuilder(em, isTTF=True), BytesIO()
    builder.setupGlyphOrder([".notdef", "letter"])
    builder.setupCharacterMap({ord(letter): "letter"})
    builder.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "letter": glyph})
    builder.setupHorizontalMetrics({".notdef": (width, 0), "letter": (width, glyph.xMin)})
    builder.setupHorizontalHeader(ascent=em * 4 // 5, descent=-em // 5)
    builder.setupNameTable({"familyName": name, "styleName": "Regular", "psName": name})
    builder.setupOS2(fsType=0, sTypoAscender=em * 4 // 5, sTypoDescender=-em // 5)
    builder.setupPost()
    builder.save(saved)
    saved.seek(0)
    return saved
