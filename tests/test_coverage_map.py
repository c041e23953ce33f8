"""The coverage map, judged by its pixels and by the words drawn on it."""

import csv
import subprocess
import sys
from dataclasses import replace
from importlib.resources import files
from io import BytesIO
from itertools import combinations
from math import dist
from pathlib import Path

import pytest
from PIL import Image, ImageColor

from benchmarks.coverage import roster
from rules.coverage.stations import Station
from rules.geography import Point, miles_between
from rules.refusal import Refusal
from views.coverage_map import alt_text, draw_map
from views.coverage_map.canvas import Canvas
from views.coverage_map.frame import Frame
from views.coverage_map.ground import BANDS, FARTHEST, OUTSIDE, shaded
from views.coverage_map.markers import RADIUS

MILE = 1 / miles_between(Point(0, 0), Point(1, 0))
UNPLACED = Station("GLN", "30", None, False, 0, 0)


def sample(profile, away=0):
    text = (files("rules") / "profiles" / f"{profile}-units.csv").read_text()
    rows = {}
    for row in csv.DictReader(text.splitlines()):
        rows.setdefault((row["agency"], row["station"]), row)
    stations = []
    for row in rows.values():
        point = Point(float(row["latitude"]), float(row["longitude"]))
        key, own = row["key_station"] == "yes", int(len(stations) >= away)
        stations.append(Station(row["agency"], row["station"], point, key, own, 0))
    return stations


@pytest.fixture
def drawn(monkeypatch):
    """Draws a map, and gives each text on it with its place."""
    texts, write = {}, Canvas.text

    def noting(canvas, spot, text, *args, **options):
        texts[text] = spot
        write(canvas, spot, text, *args, **options)

    def draw(stations):
        picture = Image.open(BytesIO(draw_map(stations, "Coverage", "Tue 22:40")))
        assert (picture.format, picture.width) == ("PNG", 1000)
        return texts

    monkeypatch.setattr(Canvas, "text", noting)
    return draw


@pytest.mark.parametrize("away", [0, 20, 99])
@pytest.mark.parametrize(
    ("profile", "towns"),
    [("verdugo", {"Burbank", "Glendale", "Pasadena"}), ("heartland", {"El Cajon", "La Mesa"})],
)
def test_every_station_is_numbered_clear_of_the_others(drawn, profile, towns, away):
    stations = sample(profile, away)
    texts = drawn(stations)
    spots = [texts[station.name] for station in stations]
    assert min(dist(a, b) for a, b in combinations(spots, 2)) > 2 * RADIUS
    assert towns | {"Tue 22:40", "Distances are straight lines, not road miles."} <= texts.keys()


def test_the_ground_is_shaded_by_true_miles():
    def north(miles):
        return Point(34 + miles * MILE, -118)

    points = {Station("A", str(n), north(n), False, int(n == 0), 0): north(n) for n in (0, 5)}
    frame = Frame.holding([north(-4), north(8)])
    picture = Image.open(BytesIO(shaded(frame, points).png()))
    bands = {1.4: BANDS[1.5], 2.9: BANDS[3], 3.1: BANDS[5], 5.1: FARTHEST, -3.1: OUTSIDE}
    for miles, band in bands.items():
        assert picture.getpixel(frame.spot(north(miles))) == ImageColor.getrgb(band.color)
    east = Point(34, -117.95)
    across = dist(frame.spot(east), frame.spot(north(0))) / frame.pixels_a_mile
    assert across == pytest.approx(miles_between(east, north(0)), rel=0.01)


def test_a_station_with_no_coordinates_is_counted_and_noted(drawn):
    texts = drawn([sample("verdugo")[0], UNPLACED])
    assert {"1 staffed", "1 empty", "Not shown, no coordinates: GLN 30 (empty)."} <= texts.keys()


def test_a_far_station_does_not_shrink_the_rest(drawn):
    texts = drawn([*sample("verdugo"), Station("SAC", "1", Point(38.6, -121.5), False, 1, 0)])
    assert {"107", "Not shown, too far away: SAC 1 (staffed)."} <= texts.keys()


def test_stations_at_one_address_or_a_world_apart_are_each_drawn(drawn):
    first = sample("verdugo")[0]
    assert {"11", "Hea", "7"} <= drawn(
        [first, replace(first, name="Headquarters"), replace(first, name="Station 7")]
    ).keys()
    assert "8" in drawn([first, replace(first, name="8", point=Point(-90, 118))])


def test_a_crowded_map_names_empty_stations_in_place_of_numbering_all(drawn):
    stations = roster(500, 0.1, clustered=False, seed=0)
    texts = drawn(stations)
    assert sum(station.label in texts for station in stations if not station.engines) >= 10


@pytest.mark.parametrize("stations", [[], [UNPLACED]])
def test_a_map_with_nothing_to_place_is_refused(stations):
    with pytest.raises(Refusal, match="no station has coordinates"):
        draw_map(stations, "Coverage", "22:40")


def test_the_alt_text_says_what_the_picture_does():
    one, two, three = sample("verdugo")[:3]
    stations = [replace(one, own=0), replace(two, own=0, covering=1), three, UNPLACED]
    assert alt_text(stations, "22:40") == (
        "Coverage map, 22:40. 4 stations: 1 staffed, 1 covered, 2 empty. "
        "Worst off: BRK 11, 2.1 miles from an engine. "
        "Distances are straight lines, not road miles. Empty: BRK 11 (key) and GLN 30. "
        "Covered: BRK 12. Not shown, no coordinates: GLN 30 (empty)."
    )
    assert "No station on the map has an engine." in alt_text(sample("verdugo", 99), "22:40")
    assert alt_text(roster(500, 0.6, True, 0), "22:40").endswith("and 280 more.")


def test_pillow_is_not_loaded_until_a_map_is_drawn():
    script = (
        "import sys, bot.cli, rules.coverage.advice, views.coverage_map;"
        "sys.exit('PIL' in sys.modules or 'numpy' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True, cwd=Path(__file__).parents[1])
