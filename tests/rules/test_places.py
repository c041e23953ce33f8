from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.geography import Home, Point, WhichPlace, locate, miles_between, names_a_place
from rules.geography.gazetteer import rows, spelling
from rules.geography.outlines import county_at
from rules.geography.places import places_spelled
from rules.refusal import Refusal

REGION_I = frozenset({"Los Angeles", "Orange", "San Luis Obispo", "Santa Barbara", "Ventura"})
VERDUGO = Home(Point(34.14, -118.26), frozenset({"Burbank", "Glendale"}), REGION_I)


def read(text, county=None):
    return locate(text, county, VERDUGO)


def choices(text, home=VERDUGO):
    """Where each choice leads, which must be without another question."""
    with pytest.raises(WhichPlace) as question:
        locate(text, home=home)
    offered = question.value.choices
    assert 0 < len(offered) <= 6
    assert all(len(label) <= 70 for label in offered)
    return [locate(place, home=home) for place in offered.values()]


@pytest.mark.parametrize(
    ("typed", "town"),
    [
        ("Sample Rd and Example Ave, Wrightwood", "Wrightwood"),
        ("Sample Rd and Example Ave, Wrightwood, San Bernardino", "Wrightwood"),
        ("PCH and Kanan, Malibu", "Malibu"),
        ("Sample Ave and Example Dr, Riverside", "Riverside"),
        ("Sample Ave, LA", "Los Angeles"),
        ("near Banning (Riverside Co)", "Banning"),
        ("12 Main St Glendale", "Glendale"),
        ("Riverside Dr & Pasadena Ave in Burbank", "Burbank"),
        ("Lone Pine Canyon Rd, community of Wrightwood", "Wrightwood"),
        ("Hwy 395 at Lone Pine, Inyo County", "Lone Pine"),
        ("Angeles National Forest, above Altadena", "Altadena"),
        ("Sample Rd in Greenfield, south of Bakersfield", "Greenfield, Kern"),
        ("North Fork of the Sample River, east of Chico", "Chico"),
        ("Sample Rd, Tule Lake", "Tulelake"),
        ("I-15 at Cajon Pass", "Cajon Pass"),
    ],
)
def test_the_town_is_found_and_the_words_are_kept(typed, town):
    found, plain = read(typed), read(town)
    assert (found.label, found.point, found.county) == (typed, plain.point, plain.county)
    assert plain.label in found.basis


@pytest.mark.parametrize(
    ("typed", "miles", "way"),
    [
        ("off Hwy 99, 7 miles north of Chico", 7, "north"),
        ("Hwy 32 12 mi. NE of Chico", 12, "northeast"),
        ("about twenty-five miles south west of the city of Chico", 25, "southwest"),
        ("2½ miles east-southeast of Chico", 2.5, "east-southeast"),
        ("half a mile W of Chico", 0.5, "west"),
        ("Chico, 5 miles south", 5, "south"),
    ],
)
def test_a_distance_and_a_bearing_move_the_point(typed, miles, way):
    found, town = read(typed), read("Chico").point
    assert found.basis == f"{miles} miles {way} of Chico"
    assert miles_between(found.point, town) == pytest.approx(miles, rel=0.01)
    north, east = found.point.latitude - town.latitude, found.point.longitude - town.longitude
    assert (north > 1e-6, east > 1e-6) == ("north" in way, "east" in way)


@pytest.mark.parametrize(
    ("typed", "basis", "search"),
    [
        ("Malibu", None, None),
        ("34.19,-118.10", None, None),
        ("Eagle Rock", "the postal area of Eagle Rock", None),
        ("Riverside", "the city of Riverside, not the county", None),
        ("Kern", "the middle of Kern County", None),
        ("Elk Flat, Kern", "the middle of Kern County", "Elk Flat, Kern, California"),
        ("PCH and Kanan, Malibu", "the town of Malibu", "PCH and Kanan, Malibu, California"),
        ("off Hwy 139, 7 miles north of Tionesta", "7 miles north of Tionesta", None),
    ],
)
def test_what_the_point_rests_on_is_said(typed, basis, search):
    found = read(typed)
    assert (found.basis, found.search) == (basis, search)


@pytest.mark.parametrize(
    ("typed", "counties"),
    [
        ("Hwy 2 at Lone Pine", {"Inyo"}),
        ("Highland and Sample", {"San Bernardino"}),
        ("Bear Valley", {"Alpine", "Kern", "Mariposa"}),
        ("Mission Hills", {"Los Angeles", "Santa Barbara"}),
        ("3 miles east of Greenfield", {"Kern", "Monterey"}),
        ("Angeles National Forest", {"Los Angeles", "San Bernardino"}),
        ("Yosemite National Park", {"Mariposa", "Mono", "Tuolumne"}),
        ("Phoenix", {"Tuolumne"}),
        ("Sample Rd, west of Wrightwod", {"Los Angeles", "San Bernardino"}),
        ("near Wrightwood", {"Los Angeles", "San Bernardino"}),
        ("10 miles west of Corona", {"Orange", "Riverside", "San Bernardino"}),
        ("Sample Rd, Corona, Orange County", {"Orange", "Riverside"}),
        ("Malibu, near Chico", {"Butte", "Los Angeles"}),
        ("not in Malibu", {"Los Angeles"}),
        ("near the lookout", {"Modoc"}),
        ("400 miles north of Chico", {"Butte"}),
        ("34.358,-11.7637", {"San Bernardino", None}),
    ],
)
def test_doubt_is_a_question(typed, counties):
    found = {location.county for location in choices(typed)}
    assert found <= counties
    assert len(found) >= min(len(counties), 2)


def test_a_choice_keeps_the_words_and_says_its_basis():
    words = "Sample Rd, Malibu, Kern County"
    assert [(found.label, found.basis) for found in choices(words)] == [
        (words, "the town of Malibu"),
        (words, "the middle of Kern County"),
    ]


def test_a_slipped_decimal_point_is_offered_first():
    assert choices("34.358,-11.7637")[0].point == (34.358, -117.637)


def test_a_county_settles_the_side_of_the_line():
    assert read("near Wrightwood", "San Bernardino").county == "San Bernardino"
    found = read("near Wrightwood (LA County)")
    assert found.county == county_at(found.point) == "Los Angeles"


def test_a_member_city_is_itself():
    assert read("Burbank").county == "Los Angeles"
    assert read("Burbank, Santa Clara").county == "Santa Clara"
    assert len(choices("Burbank", home=None)) == 2


@pytest.mark.parametrize(
    "typed", ["Riverside Dr", "Lone Pine Canyon Rd", "Sunset Boulevard", "Glendale, Arizona"]
)
def test_a_namesake_street_or_state_is_not_the_town(typed):
    with pytest.raises(Refusal, match="not on the map") as refusal:
        read(typed)
    assert not isinstance(refusal.value, WhichPlace)


@pytest.mark.parametrize(
    "typed",
    [
        "34 21.500 x 117 38.250",
        "N 34 21.500 X W 117 38.250",
        "34° 21' 30\" x 117° 38' 15\"",
        "34 21.500, 117 38.250",
        "34.35833 x 117.6375",
        "Hwy 2 near Acton 34 21.500 x 117 38.250",
    ],
)
def test_coordinates_as_orders_print_them(typed):
    assert read(typed).point == pytest.approx((34.35833, -117.6375), abs=1e-4)


def test_names_a_place():
    places = ["malibu", "Kern Co", "Greenfield, Kern", "Eagle Rock, CA", "34.19,-118.10"]
    others = ["", "Canyon", "Fire Malibu", "near Malibu", "Malibu, Kern", "2", "x" * 2000]
    assert [text for text in places + others if names_a_place(text)] == places


def test_the_unbuilt_tables_agree_with_the_map():
    for row in rows("landmarks.csv"):
        assert county_at(Point(float(row["latitude"]), float(row["longitude"]))) == row["county"]
    for row in rows("wildlands.csv"):
        assert all(places_spelled(spelling(town)) for town in row["towns"].split(";"))


PIECES = (
    "Wrightwood|Greenfield|Gorman|Kern|County|Riverside|Rd|near|north of|7 miles|1/0|and|at|,|(|)|:"
    "|34.358|-11.7637|x|Angeles Forest|San|½|\ud800"
)


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES.split("|"))).map(" ".join))
def test_any_words_are_read_or_refused_and_every_choice_resolves(text):
    names_a_place(text)
    offered = {}
    with suppress(Refusal):
        try:
            read(text)
        except WhichPlace as question:
            offered = question.choices
    for place in offered.values():
        read(place)
