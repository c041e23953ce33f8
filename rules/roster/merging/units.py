"""What the stored units become when files are laid over them."""

from collections.abc import Sequence

from rules.profile import Profile
from rules.refusal import Refusal
from rules.roster import defaults
from rules.roster.changes import Changes
from rules.roster.designators import ENGINE
from rules.roster.guards import keep_unit_as_sent
from rules.roster.losses import unit_losses
from rules.roster.merging.outcome import Merged, Stored, kept, settle
from rules.roster.names import unit_key
from rules.roster.notes import Notes
from rules.roster.records import Fields, Record, Station, refuse_all
from rules.roster.stations import place_units
from rules.roster.units import unit_warnings


def blank_unit() -> Fields:
    unknown = ("agency", "name", "type", "station", "latitude", "longitude", "staffing")
    usual = {"kind": ENGINE, "key_station": False, "capabilities": {}, "active": True}
    return dict.fromkeys(unknown) | usual


def revise_unit(profile: Profile, old: Fields, given: Fields) -> Fields:
    unit: Fields = old | given | {"active": True}
    figures = old["capabilities"] | given.get("capabilities", {})
    unit["capabilities"] = {name: value for name, value in figures.items() if value is not None}
    if old["name"] is None and "kind" not in given:
        unit["kind"] = defaults.default_kind(unit["name"], unit["type"])
    # A type means nothing once the kind has changed.
    if unit["type"] is None or (unit["kind"] != old["kind"] and "type" not in given):
        unit["type"] = defaults.default_type(profile, unit["name"], unit["kind"])
    return unit


def merge_units(
    profile: Profile,
    records: Sequence[Record],
    stored: Sequence[Stored],
    changes: Changes,
    add: bool = False,
    stations: Sequence[Station] = (),
) -> Merged:
    """With `add`, what the files leave out stays."""
    before = [unit.fields for unit in stored]
    places = _match_units(records, before)
    unlisted = sorted(set(range(len(stored))) - set(places))
    out = [stored[at] for at in unlisted if stored[at].held_by]
    revised: list[tuple[int | None, Fields]] = []
    problems, waiting, notes = [], [], Notes()
    for (where, given), at in zip(records, places, strict=True):
        old, held_by = Stored(blank_unit(), None) if at is None else stored[at]
        unit = revise_unit(profile, old, given)
        label = _label(unit)
        if _has_moved(old, given):
            unit |= _position_at_its_station(unit, before, notes)
        if (at is None or not old["active"]) and (twin := _out_as(unit, out, add)):
            waiting.append(_waits(label, twin))
            continue
        try:
            keep_unit_as_sent(old, unit, held_by)
        except Refusal as refusal:
            problems.append(f'{where}, column "{refusal.field}": {refusal}')
        for assumption in defaults.unit_assumptions(old, given, unit):
            notes.add(assumption, label)
        changes.warnings += [f"{where}: {label} {doubt}." for doubt in unit_warnings(profile, unit)]
        revised.append((at, unit))
    if problems:
        raise refuse_all(problems)
    spoken_for = set() if add else {given["agency"] for _, given in records}
    revised += [(at, _unlisted_unit(stored[at], spoken_for, changes)) for at in unlisted]
    changes.warnings += waiting
    merged = _placed(profile, stations, revised, stored, changes)
    changes.assumed += notes.lines()
    changes.losses += unit_losses(profile, before, merged.updated)
    return merged


def _placed(
    profile: Profile,
    stations: Sequence[Station],
    revised: Sequence[tuple[int | None, Fields]],
    stored: Sequence[Stored],
    changes: Changes,
) -> Merged:
    placing, merged = place_units(profile, stations, [unit for _, unit in revised]), Merged({}, [])
    for number, (at, unit) in enumerate(revised):
        if point := placing.points.get(number):
            unit = unit | {"latitude": point.latitude, "longitude": point.longitude}
        settle(merged, changes, stored, at, _label(unit), unit)
    changes.warnings += placing.warnings
    return merged


def _has_moved(old: Fields, given: Fields) -> bool:
    stations = (old["station"], given.get("station"))
    is_placed_as_before = old["latitude"] is not None and "latitude" not in given
    return all(stations) and stations[0] != stations[1] and is_placed_as_before


def _position_at_its_station(unit: Fields, stored: Sequence[Fields], notes: Notes) -> Fields:
    for other in stored:
        is_there = (other["agency"], other["station"]) == (unit["agency"], unit["station"])
        if is_there and other["latitude"] is not None:
            return {"latitude": other["latitude"], "longitude": other["longitude"]}
    notes.add("Moved to a station with no known position, so still at the old one", _label(unit))
    return {}


def _match_units(records: Sequence[Record], units: Sequence[Fields]) -> list[int | None]:
    exact = {(unit["agency"], unit["name"]): at for at, unit in enumerate(units)}
    alike = {(unit["agency"], unit_key(unit["name"])): at for at, unit in enumerate(units)}
    names = ((given["agency"], given["name"]) for _, given in records)
    return [exact.get((code, name), alike.get((code, unit_key(name)))) for code, name in names]


def _out_as(unit: Fields, out: Sequence[Stored], add: bool) -> Stored | None:
    """A unit that is out and missing from the file may be this one, under its old number.

    An addition leaves every other unit out, so there it takes the same station to suggest that.
    """
    for twin in out:
        alike = ("agency", "kind", "type", "station") if add else ("agency", "kind")
        if all(unit[name] == twin.fields[name] for name in alike):
            return twin
    return None


def _waits(label: str, twin: Stored) -> str:
    return (
        f"{label} was not added: it may be {twin.fields['name']} renumbered, which is on "
        f"{twin.held_by}. Import again when that is home, or list both."
    )


def _unlisted_unit(stored: Stored, spoken_for: set[str], changes: Changes) -> Fields:
    unit, held_by = stored
    if not unit["active"] or unit["agency"] not in spoken_for:
        return unit
    if held_by:
        changes.kept.append(kept(_label(unit), held_by))
        return unit
    return unit | {"active": False}


def _label(unit: Fields) -> str:
    return f"{unit['agency']} {unit['name']}"
