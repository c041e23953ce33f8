"""The names that the roster and the open requests give a typist, ready to be matched."""

import re

from handlers.parsing.vocabulary import Match, Phrases
from operations.base.lookup import all_units, every_unit
from operations.base.people import everyone_ever
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.coverage.stations import houses
from storage.tables import Person, Unit


def unit_called(tx: Tx, letters: str) -> str | None:
    """`letters` has no spaces, hyphens or capitals."""
    named = tx.of_roster("unit names", lambda: _unit_names(tx)).get(letters, ())
    return next((name for unit, name in named if _counts(tx, unit)), None)


def units_numbered(tx: Tx, digits: str) -> list[Unit]:
    def read() -> dict[str, list[Unit]]:
        units: dict[str, list[Unit]] = {}
        for unit in all_units(tx):
            units.setdefault(re.sub(r"\D", "", unit.name), []).append(unit)
        return units

    return tx.of_roster("unit numbers", read).get(digits, [])


def person_at(tx: Tx, words: list[str], place: int) -> Match | None:
    people = tx.of_roster("all people", lambda: {p.name: p for p in everyone_ever(tx)})
    names = tx.of_roster(
        "people's names", lambda: Phrases({name: (name, f"@{name}") for name in people})
    )
    found = names.at(words, place)
    while found and not _counts(tx, people[found.meaning]):
        found = names.at(words[: place + found.size - 1], place)
    return found


def stations(tx: Tx) -> Phrases:
    def read() -> Phrases:
        names = (name for address in houses(tx) for name in (address.station, address.code))
        return Phrases({name: [name] for name in names})

    return tx.of_roster("station names", read)


def agencies(tx: Tx) -> Phrases:
    def read() -> Phrases:
        known = tx.profile.agencies
        return Phrases({code: (code, a.name, f"{a.name}'s") for code, a in known.items()})

    return tx.of_roster("agency names", read)


def incidents(tx: Tx) -> Phrases:
    def read() -> Phrases:
        names = {name for each in tx.outlines() for name in (each.incident, each.place)}
        return Phrases({name: [name] for name in sorted(names) if name.split()})

    return tx.of_holdings("incident names", read)


def _counts(tx: Tx, who: Unit | Person) -> bool:
    """One that is off the roster, or was never on it, does while something holds it."""
    return who.active or who in Whereabouts(tx).seats


def _unit_names(tx: Tx) -> dict[str, list[tuple[Unit, str]]]:
    found: dict[str, list[tuple[Unit, str]]] = {}
    for unit in every_unit(tx):
        for name in (unit.name, unit.code):
            found.setdefault(re.sub(r"[\s-]", "", name).casefold(), []).append((unit, name))
    return found
