"""One unit's record."""

import re
from collections.abc import Mapping
from functools import partial

from rules.geography import Point, miles_between
from rules.profile import Profile
from rules.refusal import Refusal
from rules.resource_types import capability_names, kind_named, shortfalls, types_of
from rules.roster import cells
from rules.roster.columns import AGENCY_HEADINGS, Column, Layout, agency
from rules.roster.names import unit_name, word_key
from rules.roster.records import Faults, Fields
from rules.wording import listed

ENGINE = "engine"
LONGEST_NAME = 20
NUMERALS = ("i", "ii", "iii", "iv", "v", "vi", "vii")
NOT_AN_ENGINE = re.compile(r"(T|WT|RA|R|M|BC|DZ)\d")
NEAR_MILES = 200


def parse_unit(profile: Profile, typed: Mapping[str, str]) -> Fields:
    """From text keyed by column name to the fields of a Unit. Raises Faults.

    `capabilities` holds only the columns given, with None for one left blank.
    """
    return read_unit(profile, units_layout(profile), typed)


def read_unit(profile: Profile, layout: Layout, typed: Mapping[str, str]) -> Fields:
    fields = layout.read(typed)
    # GLN-E21 is how a shared name is typed, and the agency is no part of the name.
    prefix = rf"(?i)^{re.escape(fields['agency'])}[- _]+(?=[a-z]+[- ]?\d)"
    fields["name"] = unit_name(re.sub(prefix, "", fields.pop("unit")))
    if given := [name for name in typed if name != "agency" and name not in _OWN_COLUMNS]:
        fields["capabilities"] = {name: fields.pop(name) for name in given}
    if faults := _place_faults(profile, fields):
        raise Faults(faults)
    return fields


def units_layout(profile: Profile) -> Layout:
    return Layout(
        "units",
        [
            Column("agency", partial(agency, profile), AGENCY_HEADINGS, required=True),
            *_OWN_COLUMNS.values(),
            *(
                Column(name, cells.amount, ",".join(synonyms))
                for name, synonyms in capability_names().items()
            ),
        ],
    )


def usual_type(profile: Profile, kind: str) -> int | None:
    """What a unit with no declared type counts as."""
    formation = profile.formations[profile.usual_formation]
    return formation.type if kind == formation.kind else None


def unit_warnings(profile: Profile, unit: Fields) -> list[str]:
    """What is doubtful about a whole record, though not wrong enough to refuse."""
    kind, type_, warnings = unit["kind"], unit["type"], []
    if type_ and (types := types_of(kind)) and type_ not in types:
        warnings.append(f"is Type {type_}, but {kind} types are {listed(map(str, types))}")
    elif short := shortfalls(kind, type_, unit["capabilities"], unit["staffing"]):
        warnings.append(f"does not meet Type {type_}: {'; '.join(short)}")
    if kind == ENGINE and NOT_AN_ENGINE.match(unit["name"]):
        warnings.append("counts as an engine. If it is not one, give its kind")
    if unit["latitude"] is not None:
        miles = miles_between(profile.point, Point(unit["latitude"], unit["longitude"]))
        if miles > NEAR_MILES:
            warnings.append(f"is {miles:,.0f} miles from {profile.name}. Check its position")
    return warnings


def _place_faults(profile: Profile, fields: Fields) -> dict[str, str]:
    latitude, longitude = fields.get("latitude"), fields.get("longitude")
    halves = (latitude is None) != (longitude is None)
    if halves or ("latitude" in fields) != ("longitude" in fields):
        given = "latitude" in fields and (latitude is not None or not halves)
        return {
            "longitude" if given else "latitude": "Give both latitude and longitude, or neither."
        }
    if latitude is None or longitude is None:
        return {}
    if (latitude, longitude) == (0, 0):
        return {"latitude": "0, 0 is in the ocean. Leave both blank if the place is not known."}
    mirrored = miles_between(profile.point, Point(latitude, -longitude))
    if mirrored < NEAR_MILES < miles_between(profile.point, Point(latitude, longitude)):
        return {"longitude": f"{longitude} is on the other side of the world. Is it {-longitude}?"}
    return {}


def _name(cell: str) -> str:
    typed = cells.label(cell) or ""
    if len(cells.several(cell.replace("/", ";"))) > 1:
        raise Refusal(f'"{typed}" names more than one unit. Give each its own row.')
    if not 0 < len(unit_name(typed)) <= LONGEST_NAME:
        raise Refusal(f'"{typed}" is not a name such as E21, of up to {LONGEST_NAME} characters.')
    return typed


def _kind(cell: str) -> str:
    return kind_named(cell) if cell else ENGINE


def _type(cell: str) -> int | None:
    number = re.sub(r"(?i)^t(ype)?[- ]*", "", cell)
    if word_key(number) in NUMERALS:
        return NUMERALS.index(word_key(number)) + 1
    try:
        return cells.whole_number(number, 1, len(NUMERALS))
    except Refusal:
        hint = " A word such as engine belongs in a column headed kind." * cell[0].isalpha()
        raise Refusal(f'"{cell}" is not a type from 1 to {len(NUMERALS)}.{hint}') from None


def _station(cell: str) -> str | None:
    return cells.label(re.sub(r"(?i)^((fire )?station|sta\.?|stn\.?|fs)?[- #]*(?=\d+$)", "", cell))


_OWN_COLUMNS = {
    column.name: column
    for column in (
        Column(
            "unit",
            _name,
            "unit id, unit name, unit number, unit no, apparatus, apparatus id, engine, "
            "engine id, engine number, call sign, designator, rig, company, resource id",
            required=True,
        ),
        Column("kind", _kind, "resource kind, unit kind, resource, category"),
        Column(
            "type", _type, "ics type, fema type, nims type, engine type, resource type, unit type"
        ),
        Column("station", _station, "station number, station no, stn, sta, fire station, quarters"),
        Column("latitude", partial(cells.degrees, hemispheres="NS", most=90), "lat"),
        Column("longitude", partial(cells.degrees, hemispheres="EW", most=180), "lon, long, lng"),
        Column(
            "staffing",
            partial(cells.whole_number, least=0, most=200),
            "staff, crew, crew size, personnel, min staffing",
        ),
        Column("key_station", cells.yes_or_no, "key, is key station, must cover"),
    )
}
