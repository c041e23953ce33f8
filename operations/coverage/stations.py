"""Which engines are at which station, now or once some have left. Reads only."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from operations.base.lookup import all_units
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from rules.coverage.stations import Station
from rules.geography import Point
from rules.refusal import Refusal
from rules.roster.units import ENGINE
from rules.wording import counted, listed, some
from storage.tables import Seat, Unit

STRUCTURE_TYPES = (None, 1, 2)


class Address(NamedTuple):
    agency: str
    station: str

    @property
    def label(self) -> str:
        return f"{self.agency} station {self.station}"

    @property
    def code(self) -> str:
        return f"{self.agency}-{self.station}"


@dataclass(frozen=True)
class AgencyCover:
    agency: str
    engines: int  # its own structure engines, wherever they are
    stations: list[Station]

    @property
    def in_quarters(self) -> int:
        """At its stations, whoever's they are."""
        return sum(station.engines for station in self.stations)

    @property
    def empty(self) -> list[str]:
        return [station.name for station in self.stations if not station.engines]

    @property
    def has_lost_its_key_stations(self) -> bool:
        keys = [station for station in self.stations if station.key]
        return bool(keys) and not any(station.engines for station in keys)

    @property
    def words(self) -> str:
        """As "4 of 9 engines; stations 22 and 27 empty"."""
        count, empty = f"{self.in_quarters} of {counted(self.engines, 'engine')}", self.empty
        if not empty:
            return count
        return f"{count}; {'station' if len(empty) == 1 else 'stations'} {some(empty)} empty"


def is_structure_engine(unit: Unit) -> bool:
    return unit.kind == ENGINE and unit.type in STRUCTURE_TYPES


def own_station(unit: Unit) -> Address:
    """A unit that the roster gives no station has one to itself."""
    return Address(unit.agency, unit.station or unit.name)


def present_station(unit: Unit) -> Address:
    return Address(unit.cover["agency"], unit.cover["station"]) if unit.cover else own_station(unit)


def houses(tx: Tx) -> dict[Address, list[Unit]]:
    """Every station, with the units of any kind that belong there."""

    def read() -> dict[Address, list[Unit]]:
        found: dict[Address, list[Unit]] = {}
        for unit in all_units(tx):
            if unit.agency in tx.profile.agencies:
                found.setdefault(own_station(unit), []).append(unit)
        return found

    return tx.of_roster("houses", read)


def moved_up(tx: Tx) -> list[Unit]:
    return tx.of_roster("moved up", lambda: [unit for unit in all_units(tx) if unit.cover])


def point_of(units: list[Unit]) -> Point | None:
    for unit in units:
        if unit.latitude is not None and unit.longitude is not None:
            return Point(unit.latitude, unit.longitude)
    return None


def find_station(tx: Tx, typed: str) -> Address:
    wanted = typed.casefold()
    found = [a for a in houses(tx) if wanted in (a.station.casefold(), a.code.casefold())]
    if len(found) > 1:
        raise Refusal(f"Which station {typed}: {listed((a.code for a in found), 'or')}?")
    if not found:
        raise Refusal(
            f"There is no station {typed} on the roster, so nothing was changed. "
            "For the stations: /strike coverage"
        )
    return found[0]


class Coverage:
    """A snapshot: make another after units move."""

    def __init__(self, tx: Tx, where: Whereabouts | None = None) -> None:
        self.tx, self.where = tx, where or Whereabouts(tx)

    @cached_property
    def unnamed_backfills(self) -> list[Seat]:
        """The seats whose station is covered by an engine that nobody named."""
        seats = [
            seat
            for seat in self.where.seats.values()
            if seat.backfilled_at and seat.unit and self.where.status(seat.unit).is_away
        ]
        if not seats:
            return []
        named = {unit.cover["seat"] for unit in moved_up(self.tx) if unit.cover}
        return [seat for seat in seats if seat.id not in named]

    def stations(self, leaving: Collection[Unit] = (), agency: str | None = None) -> list[Station]:
        """Those that have a structure engine of their own."""
        own, covering = self._changes(leaving)
        usual = self._layout.stations if agency is None else self._layout.of_agency(agency)
        found = dict(usual)
        for address in (own.keys() | covering.keys()) & found.keys():
            was = found[address]
            found[address] = replace(
                was, own=was.own + own[address], covering=was.covering + covering[address]
            )
        return list(found.values())

    def agencies(self, leaving: Collection[Unit] = ()) -> list[AgencyCover]:
        """The worst off first."""
        stations: dict[str, list[Station]] = {}
        for station in self.stations(leaving):
            stations.setdefault(station.agency, []).append(station)
        owned = self._layout.owned
        found = [AgencyCover(code, owned[code], own) for code, own in stations.items()]
        return sorted(found, key=lambda each: (each.in_quarters / each.engines, -len(each.empty)))

    def agency(self, code: str, leaving: Collection[Unit] = ()) -> AgencyCover:
        return AgencyCover(code, self._layout.owned[code], self.stations(leaving, code))

    def is_at_a_key_station(self, unit: Unit) -> bool:
        return is_structure_engine(unit) and present_station(unit) in self._layout.keys

    def at_key_stations(self, leaving: Collection[Unit] = ()) -> Counter[str]:
        """How many engines each agency has at its key stations."""
        engines = self._layout.at_key_stations.copy()
        for changes in self._changes(leaving):
            for address in changes.keys() & self._layout.keys:
                engines[address.agency] += changes[address]
        return engines

    @property
    def engines(self) -> list[Unit]:
        return self._layout.engines

    @cached_property
    def _layout(self) -> "_Layout":
        return self.tx.of_roster("layout", lambda: _Layout(houses(self.tx)))

    def _changes(self, leaving: Collection[Unit]) -> tuple[Counter[Address], Counter[Address]]:
        """How each station's own and covering engines differ from the roster's."""
        own, covering = Counter[Address](), self._reserves.copy()
        for unit in self._layout.in_service.intersection([*self._away, *leaving]):
            (covering if unit.cover else own)[present_station(unit)] -= 1
        return own, covering

    @cached_property
    def _away(self) -> list[Unit]:
        held = (seat.unit for seat in self.where.seats.values() if seat.unit)
        return [unit for unit in held if not self.where.is_at_a_station(unit)]

    @cached_property
    def _reserves(self) -> Counter[Address]:
        on_alarms = {
            seat.unit.stands_in_for
            for seat in self.where.seats.values()
            if seat.unit and seat.alarm_id and seat.dispatched_at
        }
        return Counter(
            own_station(seat.unit)
            for seat in self.unnamed_backfills
            if seat.unit and is_structure_engine(seat.unit) and seat.unit.id not in on_alarms
        )


class _Layout:
    """The stations as they would be with nothing away on a team or an alarm."""

    def __init__(self, houses: dict[Address, list[Unit]]) -> None:
        self.engines = [u for units in houses.values() for u in units if is_structure_engine(u)]
        self.owned = Counter(unit.agency for unit in self.engines)
        self.in_service = {unit for unit in self.engines if not unit.out_of_service}
        own = Counter(own_station(unit) for unit in self.in_service if not unit.cover)
        covering = Counter(present_station(unit) for unit in self.in_service if unit.cover)
        self.stations: dict[Address, Station] = {}
        self._by_agency: dict[str, dict[Address, Station]] = {}
        self.keys: set[Address] = set()
        self.at_key_stations = Counter[str]()
        for address, units in houses.items():
            if any(map(is_structure_engine, units)):
                is_key = any(unit.key_station for unit in units)
                self._add(
                    Station(*address, point_of(units), is_key, own[address], covering[address])
                )

    def of_agency(self, agency: str) -> dict[Address, Station]:
        return self._by_agency.get(agency, {})

    def _add(self, station: Station) -> None:
        address = Address(station.agency, station.name)
        self.stations[address] = self._by_agency.setdefault(station.agency, {})[address] = station
        if station.key:
            self.keys.add(address)
            self.at_key_stations[station.agency] += station.engines
