"""The 58 counties by name."""

from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from rules.geography.gazetteer import LONGEST_NAME, rows, spelling
from rules.geography.point import Point
from rules.refusal import Refusal, did_you_mean

_INITIALS = {"la": "los angeles", "oc": "orange", "sf": "san francisco", "slo": "san luis obispo"}


class County(NamedTuple):
    name: str
    fips: str
    region: str
    centre: Point


def counties() -> Collection[str]:
    """Their names, in alphabetical order and without the word County."""
    return tuple(county.name for county in _by_spelling().values())


def county_named(text: str) -> str:
    return get_county(text).name


def county_fips(name: str) -> str:
    return get_county(name).fips


def get_county(text: str) -> County:
    typed = text.strip()[:LONGEST_NAME]
    if county := find_county(typed):
        return county
    hint = did_you_mean(_bare(typed), counties()) or " Give its name, such as Kern."
    raise Refusal(f'"{typed}" is not a California county.{hint}', "county")


def find_county(text: str) -> County | None:
    bare = _bare(text)
    return _by_spelling().get(_INITIALS.get(bare.replace(" ", ""), bare))


def says_county(text: str) -> bool:
    """Whether the word County is there, as in `Kern County`, `Kern Co.` or `County of Kern`."""
    return _bare(text) != spelling(text)


def _bare(text: str) -> str:
    return spelling(text).removeprefix("county of ").removesuffix(" county").removesuffix(" co")


@cache
def _by_spelling() -> dict[str, County]:
    return {
        spelling(row["name"]): County(
            row["name"],
            row["fips"],
            row["region"],
            Point(float(row["latitude"]), float(row["longitude"])),
        )
        for row in rows("counties.csv")
    }
