"""One unit's record."""

import re
from collections.abc import Mapping, Sequence
from functools import partial

from rules.geography import Point, miles_between
from rules.profile import Profile
from rules.refusal import Refusal
from rules.resource_types import capability_names, find_kind, kind_named, shortfalls, types_of
from rules.roster import cells, designators
from rules.roster.agencies import agency_in
from rules.roster.columns import AGENCY_HEADINGS, Column, Layout, agency
from rules.roster.designators import (
    BRUSH_PATROL,
    NUMERALS,
    PATROL,
    Description,
    Rig,
    describe,
    is_kind_word,
    kind_of,
    rig_named,
    run_together,
    split_remark,
    split_type,
)
from rules.roster.hints import Hint, fill_in
from rules.roster.names import unit_name
from rules.roster.notes import Notes
from rules.roster.records import Faults, Fields
from rules.wording import listed

ENGINE = designators.ENGINE
LONGEST_NAME = 20
NOT_AN_ENGINE = re.compile(r"(T|WT|RA|R|M|BC|DZ)\d")
NEAR_MILES = 200
STATION_HEADINGS = "station number, station no, station num, stn, sta, fire station, quarters"
LATITUDE = Column(
    "latitude",
    partial(cells.degrees, hemispheres="NS", most=90),
    "lat",
    vague=r"(point)?y(coord(inate)?)?|lat(itude)?(dd|wgs84|y)",
)
LONGITUDE = Column(
    "longitude",
    partial(cells.degrees, hemispheres="EW", most=180),
    "lon, long, lng",
    vague=r"(point)?x(coord(inate)?)?|lon(g|gitude)?(dd|wgs84|x)",
)


def parse_unit(profile: Profile, typed: Mapping[str, str]) -> Fields:
    """From text keyed by column name to the fields of a Unit. Raises Faults.

    `capabilities` holds only the columns given, with None for one left blank.
    """
    return read_unit(profile, units_layout(profile), typed)


def read_unit(
    profile: Profile,
    layout: Layout,
    typed: Mapping[str, str],
    notes: Notes | None = None,
    hints: Sequence[Hint] = (),
) -> Fields:
    fields = layout.read(typed)
    name, type_ = split_type(fields.pop("unit"))
    name, remark = split_remark(name)
    hints = [Hint(remark, "its name"), *hints] if remark else hints
    fields["name"] = unit_name(_without_agency(profile, fields["agency"], name))
    if len(fields["name"]) > LONGEST_NAME:
        raise Faults({"unit": _not_a_name(name)})
    said: Fields = {column: fields.pop(column) for column in ("kind", "type") if column in fields}
    notes = notes or Notes()
    if hints:
        said["hints"] = _hinted(fields, said, type_, hints, notes)
    fields |= _kind_and_type(fields, said, type_, notes)
    if given := [name for name in typed if name != "agency" and name not in _OWN_COLUMNS]:
        fields["capabilities"] = {name: fields.pop(name) for name in given}
    if faults := place_faults(profile, fields):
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
        guess=lambda heading: "unit" if is_kind_word(heading) else None,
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
    named = rig_named(unit["name"])
    if kind == ENGINE and named and kind_of(named, type_) != ENGINE:
        warnings.append("counts as an engine. If it is not one, give its kind")
    if unit["latitude"] is not None:
        miles = miles_between(profile.point, Point(unit["latitude"], unit["longitude"]))
        if miles > NEAR_MILES:
            warnings.append(f"is {miles:,.0f} miles from {profile.name}. Check its position")
    return warnings


def place_faults(profile: Profile, fields: Fields) -> dict[str, str]:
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


def _without_agency(profile: Profile, code: str, name: str) -> str:
    """GLN-E21 is how a shared name is typed, and the agency is no part of the name."""
    for gap in reversed(list(re.finditer(r"[- _]+(?=[A-Za-z][A-Za-z ]*[- #]*\d)", name))):
        owner, rest = name[: gap.start()], name[gap.end() :]
        if agency_in(profile, owner) == code and not re.search(r"(?i)rescue$", owner):
            return rest
    return name


def _hinted(
    unit: Fields,
    said: Mapping[str, Description],
    type_in_name: int | None,
    hints: Sequence[Hint],
    notes: Notes,
) -> Description:
    rig = next((each.rig for each in said.values() if each.rig), None)
    type_ = next((each.type for each in said.values() if each.type), type_in_name)
    if rig:  # a kind given outright is not in doubt
        hints = [hint for hint in hints if not hint.said.rig or hint.said.rig.kind == rig.kind]
    known = Description(rig or rig_named(unit["name"]), type_)
    return fill_in(known, hints, f"{unit['agency']} {unit['name']}", notes)


def _kind_and_type(
    unit: Fields, said: Mapping[str, Description], type_in_name: int | None, notes: Notes
) -> Fields:
    """Either column may give either. What neither gives is left for `revise_unit`."""
    types = {each.type for each in said.values() if each.type} | {type_in_name} - {None}
    if len(types) > 1:
        raise Faults({"type": f"The row gives Type {listed(sorted(map(str, types)))}. Keep one."})
    type_, label = next(iter(types), None), f"{unit['agency']} {unit['name']}"
    rigs = [each.rig for each in said.values() if each.rig]
    kinds = {kind_of(rig, type_) for rig in rigs}
    if len(kinds) > 1:
        both = listed(sorted(kinds))
        raise Faults({"type": f"The kind and type columns disagree: they give {both}."})
    found: Fields = {}
    if kinds:
        found["kind"] = kinds.pop()
    elif "kind" in said and (named := rig_named(unit["name"])):
        found["kind"] = kind_of(named, type_)
        notes.add(f"No kind was given, so the name was read as {found['kind']}", label)
    if usual := next((rig.usual_type for rig in rigs if rig.usual_type and not type_), None):
        type_ = usual
        notes.add(f"No type was given, so this counts as a Type {usual} {found['kind']}", label)
    if type_ or said.get("type") == Description():
        found["type"] = type_
    return found


def _name(cell: str) -> str:
    typed = cells.label(cell) or ""
    name = split_type(typed)[0].strip(" ,")
    if len(cells.several(name.replace("/", ";"))) > 1 or len(run_together(name)) > 1:
        raise Refusal(f'"{typed}" names more than one unit. Give each its own row.')
    if not unit_name(name) or cells.TOTAL.fullmatch(name):
        raise Refusal(_not_a_name(typed))
    return typed


def _not_a_name(typed: str) -> str:
    return f'"{typed}" is not a name such as E21, of up to {LONGEST_NAME} characters.'


def _kind(cell: str) -> Description:
    """Under this heading, Brush alone is a patrol unless the type says otherwise."""
    if not cell:
        return Description()
    kind = find_kind(cell)
    if kind == PATROL and cell.casefold() != PATROL:
        return Description(BRUSH_PATROL)
    if kind in (None, ENGINE) and (described := describe(cell)):
        return described
    return Description(Rig(kind_named(cell)))


def _type(cell: str) -> Description:
    if not cell:
        return Description()
    if described := describe(cell):
        return described
    raise Refusal(f'"{cell}" is not a type from 1 to {len(NUMERALS)}, or a kind such as engine.')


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
            vague=r"(assigned)?(units|apparatus|companies)(assigned)?|radio(id|name)|vehicle"
            r"|(apparatus|rig|resource)(name|number|no)",
        ),
        Column(
            "kind",
            _kind,
            "resource kind, unit kind, resource, category",
            vague=r"class|(apparatus|vehicle)(kind|class)",
        ),
        Column(
            "type",
            _type,
            "ics type, fema type, nims type, engine type, resource type, unit type",
            vague=r"(apparatus|vehicle|rig|nwcg|firescope)type|typing",
        ),
        Column("station", _station, STATION_HEADINGS),
        LATITUDE,
        LONGITUDE,
        Column(
            "staffing",
            partial(cells.whole_number, least=0, most=200),
            "staff, crew, crew size, personnel, min staffing",
        ),
        Column("key_station", cells.yes_or_no, "key, is key station, must cover"),
    )
}
