"""Latitude and longitude, in degrees, in degrees and minutes, or with seconds too."""

import re

from rules.geography.point import Point
from rules.refusal import Refusal

_FILLER = re.compile(r"\b(?:lat(?:itude)?|lon(?:g|gitude)?|lng|deg(?:rees)?)\b|[°º˚'\"′″’”:=()]")
_COMPASS = re.compile(r"\b(?:north|south|east|west)\b")
_SHAPE = re.compile(r"[-+0-9.,;/\snsewx×]+")
_TOKEN = re.compile(r"[-+]?[0-9.]+|\S")
# One angle is one to three numbers (#); both have as many, and letters (h) on the same side.
_LAYOUT = re.compile(r"h?(#{1,3}),?h?\1|(#{1,3})h?,?\2h?")
_FRACTION = r"(?:\.[0-9]+|(?:[° ]+[0-9]{1,2}['′]?){1,2}(?:\.[0-9]+)?['′\"″]?)"
_AMONG_WORDS = re.compile(
    rf"(?i)(?<![\w.])(?:n ?)?[0-9]{{2}}{_FRACTION}°?(?: ?n)?[ ,/x×]+"
    rf"(?:lon[a-z]*[ .:]*)?(?:w ?|[-−])?[0-9]{{2,3}}{_FRACTION}°?(?: ?w)?(?![\w]|\.[0-9])"
)


class UnsignedLongitude(Refusal):
    def __init__(self, text: str, west: Point) -> None:
        super().__init__(
            f'"{text}" is in the eastern hemisphere: its longitude has no minus sign or W. '
            f"Did you mean {coordinates_text(west)}?",
            "place",
        )
        self.west = west


def coordinates_among(words: str) -> str | None:
    """The part of a longer text that is a latitude and a longitude."""
    found = _AMONG_WORDS.search(words)
    return found[0] if found else None


def read_coordinates(text: str) -> Point | None:
    """None if the text is not meant as coordinates; a refusal if it is, but is wrong."""
    tidy = _FILLER.sub(" ", _COMPASS.sub(lambda word: word[0][0], text.lower().replace("−", "-")))
    if not _SHAPE.fullmatch(tidy) or not re.search("[0-9]", tidy):
        return None
    tokens = _TOKEN.findall(re.sub("[;/x×]", ",", tidy).strip(", "))
    try:
        latitude, longitude = _angles(tokens)
    except ValueError:
        raise Refusal(
            f'"{text}" cannot be read as coordinates. Try 34.19,-118.10 or 34 11.4 N 118 06.0 W.',
            "place",
        ) from None
    if abs(latitude) > 90 or abs(longitude) > 180:
        raise Refusal(
            f'"{text}" is not on the map. Latitude comes first, as in 34.19,-118.10.', "place"
        )
    if longitude <= 0 or "e" in tokens:
        return Point(latitude, longitude)
    # Resource orders leave the west unsaid: they print minutes, or an x between the two.
    as_ordered = re.search("[x×]", tidy) or len(re.findall("[0-9.]+", tidy)) > 2
    if not as_ordered:
        raise UnsignedLongitude(text, Point(latitude, -longitude))
    return Point(latitude, -longitude)


def coordinates_text(point: Point) -> str:
    return f"{point.latitude:.4f}, {point.longitude:.4f}"


def _angles(tokens: list[str]) -> tuple[float, float]:
    layout = "".join("h" if token.isalpha() else "," if token == "," else "#" for token in tokens)
    letters = "".join(token for token in tokens if token.isalpha())
    if not _LAYOUT.fullmatch(layout) or not re.fullmatch("[ns]?[ew]?|[ew][ns]", letters):
        raise ValueError(layout)
    numbers = [token for token, kind in zip(tokens, layout, strict=True) if kind == "#"]
    first, second = numbers[: len(numbers) // 2], numbers[len(numbers) // 2 :]
    if re.fullmatch("[ew][ns]", letters):
        first, second = second, first
    return (
        _degrees(first, plus="n" in letters, minus="s" in letters),
        _degrees(second, plus="e" in letters, minus="w" in letters),
    )


def _degrees(numbers: list[str], plus: bool, minus: bool) -> float:
    signed = numbers[0].startswith("-")
    sixtieths = all(part[0].isdigit() and float(part) < 60 for part in numbers[1:])
    if (signed and plus) or not sixtieths or any("." in part for part in numbers[:-1]):
        raise ValueError(numbers)
    size = sum(abs(float(part)) / 60.0**place for place, part in enumerate(numbers))
    return -size if signed or minus else size
