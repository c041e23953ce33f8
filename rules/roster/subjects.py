"""Whether a table lists units, people or stations, judged by its headings and by its values."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from rules.profile import Profile
from rules.refusal import Refusal
from rules.roster.choosing import borne_out, choose_columns
from rules.roster.columns import Layout
from rules.roster.designators import describe, is_unit_name, rig_named
from rules.roster.names import word_key
from rules.roster.people import people_layout
from rules.roster.stations import is_placed, is_station_name, stations_layout
from rules.roster.tables import Header, Table, reading
from rules.roster.units import units_layout

PERSONAL = {"roles", "rank", "qualifications", "courses", "slack_id", "shift", "first_name"}
# A crew list has ranks, shifts and phones too, but has no need of these.
NOT_ON_A_CREW_LIST = {"roles", "qualifications", "slack_id", "email"}
ADDRESS = re.compile(r"(?i)(street|physical|site|full)?[ _]?addr(ess)?[ _]?1?")


class Layouts(NamedTuple):
    units: Layout
    people: Layout
    stations: Layout


def layouts_for(profile: Profile) -> Layouts:
    return Layouts(units_layout(profile), people_layout(profile), stations_layout())


def header_of(profile: Profile, table: Table, layouts: Layouts) -> Header:
    """Refuses a table that could be read two ways."""
    units, people, stations = (borne_out(table, reading(layout, table.top)) for layout in layouts)
    units = _with_units_under_kind(table, units)
    names = _values(table, people, "name") or _values(table, people, "last_name")
    has_units = units.is_keyed and _has_units(table, units, people)
    if has_units and people.is_keyed:
        header = _units_or_people(table, units, people, names)
    elif has_units:
        header = units
    elif _is_station_list(table, units, people, stations):
        _refuse_unheaded_units(table, stations)
        header = stations
    elif not _columns(people) & PERSONAL and _mostly(is_unit_name, names):
        others = {at: name for at, name in units.columns.items() if name != "unit"}
        header = units._replace(columns=others | dict.fromkeys(people.places("name"), "unit"))
    else:
        header = _stronger(units, people)
    if not header.is_keyed:
        lacking = [name for name in header.missing if name != "agency"]
        raise Refusal(
            f"this looks like a roster of {header.layout.what}, but it has no {lacking[0]} column."
        )
    return choose_columns(profile, table, header)


def _with_units_under_kind(table: Table, units: Header) -> Header:
    """Resource heads a column of kinds, unless it holds names such as Engine 21."""
    for at in () if units.is_keyed else units.places("kind"):
        if _mostly(is_unit_name, table.values(at)):
            return units._replace(columns=units.columns | {at: "unit"})
    return units


def _has_units(table: Table, units: Header, people: Header) -> bool:
    """In a list of people, Company may be the employer, and Medic a license."""
    if not people.is_keyed:
        return True
    plain = [at for at in units.places("unit") if not units.layout.is_vague(units.row.cells[at])]
    names = _values(table, people, "name")
    places = units.places("unit") if _mostly(is_station_name, names) else plain
    return any(character.isdigit() for at in places for character in "".join(table.values(at)))


def _units_or_people(table: Table, units: Header, people: Header, names: list[str]) -> Header:
    are_crews = _mostly(_is_a_vehicle, _values(table, units, "unit"))
    telling = NOT_ON_A_CREW_LIST if are_crews else {*NOT_ON_A_CREW_LIST, "phone"}
    if people.strength > units.strength and _columns(people) & telling:
        return people
    if _mostly(is_station_name, names) and not units.places("station"):
        return units._replace(
            columns=units.columns | dict.fromkeys(people.places("name"), "station")
        )
    if units.strength > people.strength and (not names or _mostly(_is_not_a_person, names)):
        return units
    name = people.heading("name" if people.places("name") else "last_name")
    raise Refusal(
        f'it has both a unit and a name column ("{units.heading("unit")}" and "{name}"), so it '
        "could list units or people. Keep units and people apart, or delete one of the two."
    )


def _is_station_list(table: Table, units: Header, people: Header, stations: Header) -> bool:
    if not stations.is_keyed or _columns(people) & PERSONAL:
        return False
    if not people.is_keyed:
        return is_placed(stations) or not _columns(units) - _columns(stations)
    names = _values(table, people, "name")
    if _mostly(is_station_name, names) or _mostly(str.isdigit, names):
        return True
    if _mostly(is_unit_name, names) or "email" in _columns(people):
        return False
    has_address = any(ADDRESS.fullmatch(cell.strip()) for cell in table.top.cells)
    return is_placed(stations) or (has_address and word_key(people.heading("agency")) == "city")


def _refuse_unheaded_units(table: Table, stations: Header) -> None:
    for at in range(len(table.top.cells)):
        values = table.values(at)
        if at not in stations.columns and values and all(map(_is_a_vehicle, values)):
            raise Refusal(
                "this looks like a roster of units, but it has no unit column. "
                f'If "{stations.heading_at(at)}" holds the units, head it Unit.'
            )


def _is_a_vehicle(name: str) -> bool:
    rig = rig_named(name)
    return is_unit_name(name) and rig is not None and rig.kind != "command"


def _stronger(units: Header, people: Header) -> Header:
    if people.is_keyed and people.strength >= units.strength:
        return people
    return units._replace(columns={}) if units.strength >= people.strength else people


def _is_not_a_person(name: str) -> bool:
    return is_unit_name(name) or is_station_name(name) or bool(describe(name))


def _columns(header: Header) -> set[str]:
    return set(header.columns.values())


def _values(table: Table, header: Header, column: str) -> list[str]:
    return [value for at in header.places(column) for value in table.values(at)]


def _mostly(test: Callable[[str], bool], values: Sequence[str]) -> bool:
    return 2 * sum(map(test, values)) > len(values)
