"""Reading a list of what is wanted: `3 engines and a water tender`."""

import re

from handlers.parsing.tags import NUMBERS
from handlers.parsing.vocabulary import bare
from operations.teams.request import Order
from rules.profile import Profile
from rules.refusal import Refusal
from rules.resource_types import find_kind, kind_named, types_of
from rules.resource_types.catalogue import Type, catalogue, listed_as, named_types_joined
from rules.resource_types.specifics import specified_in, to_specify, without_specifics
from storage.tables.base import Json

COUNT = rf"(?:[0-9]{{1,4}}|{'|'.join(NUMBERS)})"
STRIKE_TEAM = "engine strike team"
LONGEST_LIST = 16  # words
_LINE = re.compile(rf"({COUNT}) (?:type (\d|2IA) )?(.+?)(?: type (\d|2IA))?", re.IGNORECASE)
_BRUSH = re.compile(r"(?i)(?<!type \d )\b(?:brush|wildland) (?:engine|rig|truck)(s?)\b")


def wanted_at(words: list[str]) -> int:
    """How many words at the front are such a list, if any are."""
    if not (words and re.fullmatch(COUNT, bare(words[0]))):
        return 0
    for size in range(min(len(words), LONGEST_LIST), 1, -1):
        lines = [_LINE.fullmatch(part) for part in _parts(" ".join(words[:size]))]
        is_whole = bare(words[size - 1]) not in ("and", "+")
        if is_whole and all(line and find_kind(line[3]) for line in lines):
            return size
    return 0


def _parts(text: str) -> list[str]:
    text = re.sub(r"\b(with|and) a leader$", "", text.strip(), flags=re.IGNORECASE)
    text = without_specifics(named_types_joined(text))
    parts = re.split(r",|\band\b|\+", _BRUSH.sub(r"type 3 engine\1", text), flags=re.IGNORECASE)
    return list(filter(None, map(str.strip, parts)))


def number(count: str) -> int:
    return NUMBERS.get(count.lower()) or int(count)


def read_wanted(text: str) -> list[Json]:
    """`3 engines and a water tender`"""
    counts: dict[tuple[str, Type | None], int] = {}
    for part in _parts(text):
        if not (match := _LINE.fullmatch(part)):
            raise Refusal(
                f'Could not tell what to send from "{part}". Give a '
                "number and a kind, as in 2 water tenders.",
                "wanted",
            )
        line = _kind_and_type(kind_named(match[3]), match[2] or match[4] or "0")
        counts[line] = counts.get(line, 0) + number(match[1])
    if 0 in counts.values():
        raise Refusal("Leave out what is not wanted.", "wanted")
    if len({kind for kind, _ in counts}) < len(counts):
        raise Refusal("One request takes one type of each kind. Request the other apart.", "wanted")
    return [{"kind": kind, "type": type, "count": n} for (kind, type), n in counts.items()]


def _kind_and_type(kind: str, typed: str) -> tuple[str, Type | None]:
    type = int(typed) if typed.isdecimal() else typed.upper()
    if type and type not in (*types_of(kind), *catalogue()[kind].types):
        raise Refusal(f"There is no Type {type} {kind}. See: /strike type", "wanted")
    return listed_as(kind, type or None)


def read_specifics(text: str, wanted: list[Json]) -> dict[str, str]:
    """The `diesel` of `1 diesel fuel tender`, as a detail."""
    given, asked = specified_in(text), to_specify(line["kind"] for line in wanted)
    for detail, value in given.items():
        if detail not in asked:
            raise Refusal(f'"{value}" is for a {detail} tender, and none is wanted.', "wanted")
    return given


def is_wanted(text: str) -> bool:
    return bool(re.match(rf"{COUNT} ", text, re.IGNORECASE))


def is_led(text: str) -> bool:
    return text.strip().lower().endswith("leader")


def settle_formation(profile: Profile, order: Order, led: bool = False) -> None:
    """A list of units is a task force if it is mixed or led, and otherwise single resources."""
    if any(line["kind"] == STRIKE_TEAM for line in order.wanted):
        _as_whole_teams(profile, order)
    open_ended = {
        name: each
        for name, each in profile.formations.items()
        if each.type is None and not (each.named or each.is_overhead)
    }
    if led and order.formation in open_ended and not open_ended[order.formation].posts:
        order.formation = ""
    if order.wanted and order.formation not in open_ended:
        if order.formation not in ("", profile.usual_formation):
            raise Refusal("Give either a kind of team or a list of units, not both.", "wanted")
        led = led or len(order.wanted) > 1
        order.formation = next((n for n, f in open_ended.items() if bool(f.posts) == led), "")
        if not order.formation:
            raise Refusal(f"{profile.name}'s procedure sends whole teams only.", "wanted")
    elif order.formation in open_ended and not order.wanted:
        raise Refusal("Say what is wanted, as in: send 3 engines and 1 water tender", "wanted")


def _as_whole_teams(profile: Profile, order: Order) -> None:
    """508-4 has the strike team as a kind of resource, but no roster has one as a unit."""
    line, *others = order.wanted
    if others:
        raise Refusal("Request the strike teams apart from the other units.", "wanted")
    if line["type"]:
        teams = (n for n, each in profile.formations.items() if each.type == line["type"])
        if (name := next(teams, None)) is None:
            raise Refusal(f"{profile.name} sends no Type {line['type']} strike team.", "wanted")
        order.formation = name
    order.teams, order.wanted = line["count"], []
