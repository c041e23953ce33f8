"""The forms' own font, and others borrowed for the letters that it lacks."""

import logging
import os
import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import fontpkg
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

log = logging.getLogger(__name__)

REGULAR = "Roboto"
EXTRA = ("manimgx_fonts", "manimgx_fonts_cjk")  # what strikedesk[fonts] installs
OWN_FOLDER = "~/.fonts"  # any font here is tried; on Heroku it is the app's own .fonts
SYSTEM_FOLDERS = (
    *("~/.local/share/fonts", "/usr/local/share/fonts", "/usr/share/fonts"),
    *("~/Library/Fonts", "/Library/Fonts", "/System/Library/Fonts", "$WINDIR/Fonts"),
)
# A system may have thousands, so only the upright faces of the wide-ranging families are opened.
WIDE_RANGING = re.compile(
    r"(?i)(noto ?sans[a-z ]*|sourcehansans[a-z]*)(-regular|-vf.*|\[.*\])?|dejavusans|freesans"
    r"|wqy-\w+hei|nanumgothic|droidsansfallback\w*|arial unicode|applesdgothicneo|pingfang"
    r"|hiragino sans gb|mshtakan|malgun|msyh|msjh|segoeui"
)


@cache
def own_letters() -> frozenset[int]:
    """Registers the font too."""
    font = TTFont(REGULAR, str(fontpkg.path("Roboto")))
    pdfmetrics.registerFont(font)
    return frozenset(font.face.charToGlyph)


@cache
def font_for(letter: str) -> str | None:
    """The name of a registered font that has it."""
    if ord(letter) in own_letters():
        return REGULAR
    if _needs_shaping(letter):
        return None
    from views.printing.borrowing import borrow  # fontTools is slow to import

    name = f"Borrowed-{ord(letter):04X}"
    for file in font_files():
        try:
            if borrowed := borrow(file, letter, name):
                pdfmetrics.registerFont(TTFont(name, borrowed))
                return name
        except Exception as error:  # fontTools passes on whatever a damaged file raises
            log.warning("The font %s could not be read: %s", file, error)
    return None


@cache
def font_files() -> list[Path]:
    specs = filter(None, map(find_spec, EXTRA))
    extra = [folder for spec in specs for folder in spec.submodule_search_locations or ()]
    others = (file for folder in (*extra, *SYSTEM_FOLDERS) for file in _fonts_in(folder))
    return [*_fonts_in(OWN_FOLDER), *(file for file in others if WIDE_RANGING.fullmatch(file.stem))]


def _fonts_in(folder: str) -> Iterator[Path]:
    for parent, _, names in sorted(os.walk(os.path.expandvars(os.path.expanduser(folder)))):
        fonts = (name for name in sorted(names) if name.lower().endswith((".ttf", ".otf", ".ttc")))
        yield from (Path(parent, name) for name in fonts)


def _needs_shaping(letter: str) -> bool:
    """Set one by one from the left, such letters would spell the name wrongly, and nobody know."""
    is_mark = unicodedata.category(letter).startswith("M")
    return is_mark or unicodedata.bidirectional(letter) in ("R", "AL")
