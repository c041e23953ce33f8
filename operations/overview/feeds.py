"""Keeping what the public feeds last said, and using it while it is fresh."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Generic, TypeVar

from sqlalchemy import delete

from operations.base.tx import Tx
from operations.teams.request import Order
from rules.feeds import Incident, Item, RedFlag, red_flag_for
from rules.geography import county_fips
from rules.refusal import Refusal
from storage.tables import Feed

T = TypeVar("T", bound=Item)


@dataclass(frozen=True)
class Source(Generic[T]):
    name: str
    kind: type[T]
    keeps: timedelta  # how long a good answer is used, failing another
    doubts: timedelta  # how long after a good answer an empty one is taken for a fault


# California always has a fire on the list; but a warning can be lifted early.
INCIDENTS = Source("incidents", Incident, keeps=timedelta(hours=12), doubts=timedelta(hours=12))
RED_FLAGS = Source("red flags", RedFlag, keeps=timedelta(hours=6), doubts=timedelta(minutes=20))


@dataclass(frozen=True)
class Weather:
    red_flag: RedFlag
    sample: bool


def store(tx: Tx, source: Source[T], items: Sequence[T], sample: bool = False) -> None:
    last = tx.session.get(Feed, source.name)
    if items or not (last and tx.now - last.fetched_at < source.doubts):
        kept = [item.model_dump(mode="json") for item in items]
        tx.session.merge(Feed(name=source.name, fetched_at=tx.now, items=kept, sample=sample))


def forget(tx: Tx) -> None:
    tx.session.execute(delete(Feed))


def current(tx: Tx, source: Source[T]) -> list[T]:
    row = tx.session.get(Feed, source.name)
    fresh = row and (row.sample or tx.now - row.fetched_at < source.keeps)
    return [source.kind.model_validate(item) for item in row.items] if row and fresh else []


def is_sample(tx: Tx, source: Source[T]) -> bool:
    row = tx.session.get(Feed, source.name)
    return bool(row and row.sample)


def weather(tx: Tx) -> Weather | None:
    flags = current(tx, RED_FLAGS)
    flag = red_flag_for(flags, county_fips(tx.profile.county), tx.now) if flags else None
    return Weather(flag, is_sample(tx, RED_FLAGS)) if flag else None


def fill_in(tx: Tx, order: Order, picked: str) -> None:
    """Completes a form from the incident picked on it, if any. What was typed stands."""
    fire = next((f for f in current(tx, INCIDENTS) if f.id == picked), None) if picked else None
    if fire:
        order.incident = order.incident or fire.name
        order.details["order"] = order.details.get("order") or fire.order_number
        if not order.place:  # the feed's county is that of its own point, and of no other
            order.place = f"Point of origin ({fire.latitude:.5f},{fire.longitude:.5f})"
            if fire.county and not order.county:
                order.county, order.county_reason = fire.county, "as the public feed lists it"
    elif picked and not (order.incident and order.place):
        raise Refusal("That fire is no longer listed. Type its name and place below.", "fire")
    if not order.incident:
        raise Refusal("Name the incident, or pick a current fire.", "incident")
