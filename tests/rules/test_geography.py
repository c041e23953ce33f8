import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.geography import (
    Point,
    counties,
    county_fips,
    county_named,
    locate,
    miles_between,
    miles_to_line,
    suggest_places,
)
from rules.refusal import Refusal

REGION_I = frozenset({"Los Angeles", "Orange", "San Luis Obispo", "Santa Barbara", "Ventura"})


@pytest.mark.parametrize(
    ("typed", "label", "county", "region"),
    [
        ("Malibu", "Malibu", "Los Angeles", "I"),
        ("CORONA, CA", "Corona", "Riverside", "VI"),
        ("wrightwood", "Wrightwood", "San Bernardino", "VI"),
        ("Chico California", "Chico", "Butte", "III"),
        ("Highland", "Highland", "San Bernardino", "VI"),
        ("La Canada", "La Cañada Flintridge", "Los Angeles", "I"),
        ("Montrose", "Montrose", "Los Angeles", "I"),
        ("St. Helena", "Saint Helena", "Napa", "II"),
        ("Greenfield, Kern", "Greenfield", "Kern", "V"),
        ("Greenfield Monterey County, CA", "Greenfield", "Monterey", "II"),
        ("Kern", "Kern County", "Kern", "V"),
        ("LA Co.", "Los Angeles County", "Los Angeles", "I"),
        ("Riverside", "Riverside", "Riverside", "VI"),
        ("Riverside County", "Riverside County", "Riverside", "VI"),
        ("Alpine", "Alpine", "San Diego", "VI"),
        ("Elk Flat, Kern", "Elk Flat, Kern", "Kern", "V"),
    ],
)
def test_places_and_counties(typed, label, county, region):
    found = locate(typed)
    assert (found.label, found.county, found.region) == (label, county, region)


@pytest.mark.parametrize(
    ("typed", "county", "label"),
    [
        ("Greenfield", "Kern", "Greenfield"),
        ("Wrightwood", "Los Angeles", "Wrightwood (mapped in San Bernardino County)"),
        ("39.53,-119.81", "Sierra", "39.5300, -119.8100 (mapped outside California)"),
        ("Elk Flat", "Kern", "Elk Flat"),
        ("Alpine", "Alpine", "Alpine County"),
        ("", "Kern", "Kern County"),
    ],
)
def test_a_typed_county_stands(typed, county, label):
    found = locate(typed, county.lower())
    assert (found.label, found.county) == (label, county)
    assert found.region == locate(f"{county} County").region


@pytest.mark.parametrize(
    "typed",
    [
        "34.19,-118.10",
        "(34.19 -118.1)",
        "34.19 N 118.10 W",
        "34.19n, -118.10w",
        "34.19 118.10 west",
        "118.10 W 34.19 N",
        "lat 34.19, long -118.10",
        "N34 11.4 W118 06.0",
        "34 11.4, -118 6",
        "34°11.4'N 118°06.0'W",
        "34°11′24″N, 118°06′00″W",
    ],
)
def test_coordinates(typed):
    found = locate(typed)
    assert found.point == pytest.approx((34.19, -118.10))
    assert (found.label, found.county) == ("34.1900, -118.1000", "Los Angeles")


@pytest.mark.parametrize(
    ("typed", "says"),
    [
        ("Greenfield", "Greenfield, Monterey County.*Greenfield, Kern County"),
        ("Tahoe", "Did you mean"),
        ("San", r"or \d+ more"),
        ("Malibo", 'Did you mean "Malibu, '),
        ("Mali", "not on the map"),
        ("Kren County", r"Did you mean Kern County\?"),
        ("Malibu, Kern", "no Malibu in Kern County"),
        ("Reno, Nevada", "for another state, give coordinates"),
        ("California", "Where is the incident"),
        ("34.19,118.10", r"Did you mean 34.1900, -118.1000\?"),
        ("-118.10,34.19", "Latitude comes first"),
        ("34 61 N 118 06 W", "cannot be read"),
        ("34 11 24 N 118 W", "cannot be read"),
        ("34,19 -118,10", "cannot be read"),
        ("34.19 N -118.10 E", "cannot be read"),
        ("34.19", "cannot be read"),
        ("x" * 5000, "200 characters"),
    ],
    ids=lambda value: value[:20],
)
def test_nothing_is_guessed(typed, says):
    with pytest.raises(Refusal, match=says) as refusal:
        locate(typed)
    assert refusal.value.field == "place"


@pytest.mark.parametrize(
    ("typed", "county"),
    [
        pytest.param("33.98,-118.70", "Los Angeles", id="off Malibu"),
        pytest.param("33.39,-118.42", "Los Angeles", id="Catalina"),
        pytest.param("33.0,-121.0", None, id="open sea"),
        pytest.param("38.965,-119.935", None, id="just into Nevada"),
        pytest.param("42.01,-122.6", None, id="just into Oregon"),
        pytest.param("32.70,-114.62", None, id="Yuma"),
        pytest.param("32.52,-117.03", None, id="Tijuana"),
        pytest.param("32.60,-116.10", None, id="south of Jacumba"),
    ],
)
def test_the_sea_has_a_county_but_other_land_does_not(typed, county):
    found = locate(typed)
    assert found.county == county
    assert (found.region is None) == (county is None)


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.lists(st.sampled_from([*"-+.,() °NWe", "34", "118", "Kern", " County", "\ud800"])))
def test_any_text_is_located_or_refused(pieces):
    try:
        point = locate("".join(pieces)).point
    except Refusal:
        return
    assert abs(point.latitude) <= 90
    assert abs(point.longitude) <= 180


def test_counties():
    assert len(counties()) == 58
    assert {name for name in counties() if locate(f"{name} County").region == "I"} == REGION_I
    assert county_named(" san luis obispo county") == "San Luis Obispo"
    assert county_fips("Los Angeles") == "06037"
    with pytest.raises(Refusal, match="Did you mean Ventura") as refusal:
        county_named("Venturra")
    assert refusal.value.field == "county"


def test_names_need_no_shapely():
    code = (
        "import sys, rules.geography as g; g.counties(); g.locate('Malibu');"
        "print('shapely' in sys.modules)"
    )
    output = subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parents[2])
    assert output.strip() == b"False"


def test_miles():
    assert miles_between(Point(34, -118), Point(35, -118)) == pytest.approx(69.1, abs=0.05)
    assert miles_between(Point(60, 0), Point(60, 1)) == pytest.approx(34.55, abs=0.05)


def test_the_line_is_measured_from_either_side_and_the_coast_is_not_one():
    assert miles_to_line(locate("Wrightwood").point, REGION_I) < 2
    assert miles_to_line(locate("Claremont").point, REGION_I) < 2
    assert miles_to_line(locate("Malibu").point, REGION_I) > 40


def test_a_state_or_national_border_is_a_line():
    assert miles_to_line(Point(41.9, -120.7), frozenset({"Modoc"})) == pytest.approx(6.5, abs=0.3)
    for longitude in (-117.0, -116.7, -116.3):
        assert miles_to_line(Point(32.62, longitude), frozenset({"San Diego"})) < 6


def test_suggestions():
    assert suggest_places("la can")[0] == "La Cañada Flintridge, Los Angeles County"
    assert suggest_places("kern") == ["Kern County", "Kernville, Kern County"]
    assert suggest_places("greenfield, k") == ["Greenfield, Kern County"]
    assert suggest_places("malbu") == ["Malibu, Los Angeles County"]
    assert len(suggest_places("san", limit=5)) == 5


def test_every_suggestion_is_the_place_it_names():
    everything = suggest_places("", limit=10_000)
    assert len(everything) > 2000
    for entry in everything:
        found = locate(entry)
        assert entry.startswith(found.label)
        assert entry.endswith((f"{found.county} County", ")"))
