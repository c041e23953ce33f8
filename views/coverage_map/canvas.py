"""Smooth shapes and text. Pillow's shapes are jagged, so all is drawn large and then reduced."""

from collections.abc import Iterable
from functools import lru_cache
from io import BytesIO
from typing import NamedTuple

import fontpkg
from PIL import Image, ImageDraw, ImageFont

from views.coverage_map.frame import WIDTH, Box, Spot

INK, WHITE = "#16191d", "#ffffff"
_ENLARGED = 2
_WEIGHTS = {"Regular": 400, "Semibold": 600, "Bold": 700}
_NARROWED = 80  # percent of its usual width


class Type(NamedTuple):
    """At a phone's width, a size of 28 is about 11 pixels."""

    size: int
    face: str = "Regular"
    color: str = INK

    def width(self, text: str) -> float:
        return _font(self.face, self.size).getlength(text) / _ENLARGED


class Canvas:
    def __init__(self, height: int, color: str = WHITE) -> None:
        self._image = Image.new("RGB", (WIDTH * _ENLARGED, height * _ENLARGED), color)
        self._draw = ImageDraw.Draw(self._image)

    def ellipse(self, box: Box, fill: str) -> None:
        self._draw.ellipse([side * _ENLARGED for side in box], fill)

    def rectangle(self, box: Box, fill: str) -> None:
        self._draw.rectangle([side * _ENLARGED for side in box], fill)

    def polygon(self, corners: Iterable[Spot], fill: str) -> None:
        self._draw.polygon([(x * _ENLARGED, y * _ENLARGED) for x, y in corners], fill)

    def text(self, spot: Spot, text: str, style: Type, anchor: str = "lm", halo: int = 0) -> None:
        self._draw.text(
            (spot[0] * _ENLARGED, spot[1] * _ENLARGED),
            text,
            style.color,
            _font(style.face, style.size),
            anchor,
            stroke_width=halo * _ENLARGED,
            stroke_fill=WHITE,
        )

    def keep_only(self, ellipses: Iterable[Box], elsewhere: str) -> None:
        mask = Image.new("1", self._image.size, 1)
        holes = ImageDraw.Draw(mask)
        for box in ellipses:
            holes.ellipse([side * _ENLARGED for side in box], 0)
        self._image.paste(elsewhere, mask=mask)

    def paste(self, other: "Canvas", top: int) -> None:
        self._image.paste(other._image, (0, top * _ENLARGED))

    def png(self) -> bytes:
        file = BytesIO()
        self._image.reduce(_ENLARGED).save(file, "PNG")
        return file.getvalue()


@lru_cache(maxsize=32)
def _font(face: str, size: int) -> ImageFont.FreeTypeFont:
    file = str(fontpkg.path("Roboto"))
    font = ImageFont.truetype(file, size * _ENLARGED, layout_engine=ImageFont.Layout.BASIC)
    font.set_variation_by_axes([_WEIGHTS[face], _NARROWED])
    return font
