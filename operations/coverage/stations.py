"""Which engines are at which station, now or once some have left. Reads only."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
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

    return tx.once("houses", read)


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
        named = {unit.cover["seat"] for unit in all_units(self.tx) if unit.cover}
        return [seat for seat in seats if seat.id not in named]

    def stations(self, leaving: Collection[Unit] = (), agency: str | None = None) -> list[Station]:
        """Those that have a structure engine of their own."""
        own, covering = self._own.copy(), self._covering.copy()
        for unit in leaving:
            if is_structure_engine(unit) and self.where.is_at_a_station(unit):
                (covering if unit.cover else own)[present_station(unit)] -= 1
        return [
            Station(*address, point, key, own[address], covering[address])
            for address, (point, key) in self._sites.items()
            if agency in (None, address.agency)
        ]

    def agencies(self, leaving: Collection[Unit] = ()) -> list[AgencyCover]:
        """The worst off first."""
        stations: dict[str, list[Station]] = {}
        for station in self.stations(leaving):
            stations.setdefault(station.agency, []).append(station)
        found = [AgencyCover(code, self._owned[code], own) for code, own in stations.items()]
        return sorted(found, key=lambda each: (each.in_quarters / each.engines, -len(each.empty)))

    def agency(self, code: str, leaving: Collection[Unit] = ()) -> AgencyCover:
        return AgencyCover(code, self._owned[code], self.stations(leaving, code))

    def is_at_a_key_station(self, unit: Unit) -> bool:
        return is_structure_engine(unit) and present_station(unit) in self._keys

    def at_key_stations(self, leaving: Collection[Unit] = ()) -> Counter[str]:
        """How many engines each agency has at its key stations."""
        engines = Counter[str]()
        for address in self._keys:
            engines[address.agency] += self._own[address] + self._covering[address]
        for unit in leaving:
            if self.is_at_a_key_station(unit) and self.where.is_at_a_station(unit):
                engines[present_station(unit).agency] -= 1
        return engines

    @cached_property
    def engines(self) -> list[Unit]:
        return self.tx.once("structure engines", lambda: _structure_engines(self.tx))

    @cached_property
    def _sites(self) -> dict[Address, tuple[Point | None, bool]]:
        return self.tx.once("engine houses", lambda: _engine_houses(self.tx))

    @cached_property
    def _keys(self) -> set[Address]:
        return {address for address, (_, is_key) in self._sites.items() if is_key}

    @cached_property
    def _owned(self) -> Counter[str]:
        return Counter(unit.agency for unit in self.engines)

    @cached_property
    def _own(self) -> Counter[Address]:
        return Counter(own_station(unit) for unit in self._present if not unit.cover)

    @cached_property
    def _covering(self) -> Counter[Address]:
        covering = Counter(present_station(unit) for unit in self._present if unit.cover)
        on_alarms = {
            seat.unit.stands_in_for
            for seat in self.where.seats.values()
            if seat.unit and seat.alarm_id and seat.dispatched_at
        }
        for seat in self.unnamed_backfills:
            if seat.unit and is_structure_engine(seat.unit) and seat.unit.id not in on_alarms:
                covering[own_station(seat.unit)] += 1
        return covering

    @cached_property
    def _present(self) -> list[Unit]:
        return [unit for unit in self.engines if self.where.is_at_a_station(unit)]


def _structure_engines(tx: Tx) -> list[Unit]:
    return [unit for units in houses(tx).values() for unit in units if is_structure_engine(unit)]


def _engine_houses(tx: Tx) -> dict[Address, tuple[Point | None, bool]]:
    """Where each is, and whether it is a key station."""
    return {
        address: (point_of(units), any(unit.key_station for unit in units))
        for address, units in houses(tx).items()
        if any(map(is_structure_engine, units))
    }
