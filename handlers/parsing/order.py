"""Reading a request as it is typed: `planned Bridge Fire at Wrightwood order CA-ANF-003687`."""

import re
from dataclasses import replace

from handlers.parsing.words import Words, report_time
from operations.base.tx import Tx
from operations.teams.request import Order
from rules.profile import Profile
from rules.profile.centre import DETAILS
from rules.refusal import Refusal
from rules.resource_types import find_kind, kind_named, types_of
from storage.tables.base import Json

NUMBERS = {"a": 1, "an": 1, "one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6}
_COUNT = rf"(?:\d{{1,4}}|{'|'.join(NUMBERS)})"
_LINE = re.compile(rf"({_COUNT}) (?:type (\d) )?(.+?)(?: type (\d))?", re.IGNORECASE)
_TEAMS = re.compile(rf"({_COUNT}) (?:strike )?teams?,?(?= |$)", re.IGNORECASE)
_REQUEST_NUMBER = re.compile(r"(?:^| )([EOCSA]-?\d+(?:\.\d+)?)$", re.IGNORECASE)
_WITH_VALUES = ("county", "report", "briefing", "send", "units", *DETAILS)


def read_order(tx: Tx, words: Words, needs_name: bool = True) -> Order:
    """Options are looked for only after `at`, so that a fire may be named anything."""
    order, profile = Order(), tx.profile
    if needs_name:
        order.need = words.take(*profile.needs) or ""
        words.take("need")
        while len(words.rest) > 1 and not _is_a_name(words) and _switch(profile, words, order):
            pass
    lowered = [word.casefold() for word in words.rest]
    if "at" not in lowered and needs_name:
        order.incident = _incident(profile, order, words.text().split())
        return order
    if needs_name:
        start = lowered.index("at") + 2
        end = next(
            (i for i in range(start, len(lowered)) if _is_option(profile, lowered[i:])),
            len(lowered),
        )
        at = max(i for i in range(end) if lowered[i] == "at")
        order.incident = _incident(profile, order, words.rest[:at])
        del words.rest[: at + 1]
        order.place = _value(profile, words)
    while words:
        _option(tx, words, order)
    settle_formation(profile, order)
    return order


def read_wanted(text: str) -> list[Json]:
    """`3 engines and a water tender`"""
    counts: dict[tuple[str, int | None], int] = {}
    text = re.sub(r"\b(with|and) a leader$", "", text.strip(), flags=re.IGNORECASE)
    for part in filter(None, map(str.strip, re.split(r",|\band\b|\+", text, flags=re.IGNORECASE))):
        if not (match := _LINE.fullmatch(part)):
            raise Refusal(f'"{part}" needs a number and a kind, as in 2 water tenders.', "wanted")
        line = kind_named(match[3]), int(match[2] or match[4] or 0) or None
        if line[1] and line[1] not in types_of(line[0]):
            raise Refusal(f"There is no Type {line[1]} {line[0]}. See: /strike type", "wanted")
        counts[line] = counts.get(line, 0) + _number(match[1])
    if 0 in counts.values():
        raise Refusal("Leave out what is not wanted.", "wanted")
    if len({kind for kind, _ in counts}) < len(counts):
        raise Refusal("One request takes one type of each kind. Request the other apart.", "wanted")
    return [{"kind": kind, "type": type, "count": n} for (kind, type), n in counts.items()]


def is_wanted(text: str) -> bool:
    return bool(re.match(rf"{_COUNT} ", text, re.IGNORECASE))


def is_led(text: str) -> bool:
    return text.strip().lower().endswith("leader")


def settle_formation(profile: Profile, order: Order, led: bool = False) -> None:
    """A list of units is a task force if it is mixed or led, and otherwise single resources."""
    open_ended = {n: f for n, f in profile.formations.items() if f.type is None and not f.named}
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


def _incident(profile: Profile, order: Order, name: list[str]) -> str:
    """Options or units typed in the name's place would otherwise get the usual team."""
    for start in range(1, len(name)) if not name[-1:] or name[-1][-1] != '"' else ():
        tail, trial = Words(" ".join(name[start:])), replace(order)
        while tail and _switch(profile, tail, trial):
            pass
        if not tail:
            order.formation, order.method, order.teams = trial.formation, trial.method, trial.teams
            name = name[:start]
            break
    text = " ".join(name)
    listing = re.match(rf"(?:send )?{_COUNT} (?:type \d )?(\S+)( \S+)?", text, re.IGNORECASE)
    if listing and (find_kind(listing[1]) or find_kind(listing[1] + (listing[2] or ""))):
        raise Refusal(
            "Units go after the place, as in: Bridge Fire at Acton send 2 water tenders. "
            "If that was the incident's name, put it in quotes. Nothing was requested."
        )
    return text.strip('"')


def _option(tx: Tx, words: Words, order: Order) -> None:
    profile = tx.profile
    if _switch(profile, words, order):
        return
    if _REQUEST_NUMBER.fullmatch(words.rest[0]):
        order.details["request"] = words.rest.pop(0)
        return
    key = words.take("at", "name", *_WITH_VALUES)
    if key is None:
        if words.take("type"):
            known = ", ".join(w for f in profile.formations.values() for w in f.words)
            raise Refusal(f"There is no team of type {words.text()} here. There is: {known}.")
        raise Refusal(
            f'"{words.text()}" was not understood. After the place come options, such as: '
            "order CA-ANF-003687 E-12, county Kern, type 3, 2 teams, closest, report 0600."
        )
    key = "report" if key == "briefing" else key
    words.take("at" if key == "report" else "number")
    if key == "county" and (county := _county_with_a_reason(profile, words)):
        order.county, order.county_reason = county, words.text()
        return
    value = _value(profile, words, key)
    if not value:
        raise Refusal(f'"{key}" needs something after it.')
    if key == "report":
        order.report_at = report_time(tx, value)
    elif key == "send":
        order.wanted = read_wanted(value)
        settle_formation(profile, order, led=is_led(value))
    elif key == "units":
        order.units = Words(value).names(tx)
    elif key in DETAILS:
        order.details[key] = "" if value.lower() == "none" else value
    else:
        setattr(order, {"at": "place", "name": "incident"}.get(key, key), value)


def _county_with_a_reason(profile: Profile, words: Words) -> str | None:
    """In `county Ventura because ...`, all the rest is the reason."""
    lowered = [word.casefold() for word in words.rest]
    if "because" not in lowered[1:]:
        return None
    end = lowered.index("because")
    if any(_is_option(profile, lowered[place:]) for place in range(1, end)):
        return None
    county, words.rest = " ".join(words.rest[:end]).rstrip(",;"), words.rest[end + 1 :]
    return county


def _switch(profile: Profile, words: Words, order: Order) -> bool:
    """An option with no value."""
    formations = _formation_words(profile)
    if method := words.take("closest", "rotation"):
        if order.method not in ("", method):
            raise Refusal("Give closest or rotation, not both. Nothing was requested.")
        order.method = method
    elif phrase := words.take(*formations):
        if order.formation not in ("", formations[phrase]) and not order.wanted:
            raise Refusal("That is two kinds of team. Request each apart. Nothing was requested.")
        order.formation = formations[phrase]
    elif count := _TEAMS.match(" ".join(words.rest[:3])):
        order.teams = _number(count[1])
        del words.rest[: len(count[0].split())]
    else:
        return False
    return True


def _value(profile: Profile, words: Words, key: str = "at") -> str:
    """Up to the next option. Quotes keep a value whole."""
    text = " ".join(words.rest)
    if quoted := re.match(r'"([^"]+)"', text):
        words.rest = text[quoted.end() :].split()
        return quoted[1]
    lowered = [word.casefold() for word in words.rest]
    ends = (i for i in range(1, len(lowered)) if _ends_value(profile, key, lowered, i))
    size = len(lowered) if key == "note" else next(ends, len(lowered))
    value, words.rest = " ".join(words.rest[:size]), words.rest[size:]
    return value.rstrip(",;")


def _ends_value(profile: Profile, key: str, lowered: list[str], place: int) -> bool:
    word = lowered[place].rstrip(",")
    # E-12 ends these; E12, which could be a unit or part of a name, ends only an order number.
    ended_by_it = ("at", "county", "order", "report") if "-" in word else ("order",)
    if key in ended_by_it and _REQUEST_NUMBER.fullmatch(word):
        return True
    if word == "county" and key not in ("at", "order", "request", "report"):
        return False  # as in: agency Kern County Fire
    own_words = {"send": ("type",), "units": ("oes",)}.get(key, ())
    return word not in own_words and _is_option(profile, lowered[place:])


def _is_option(profile: Profile, lowered: list[str]) -> bool:
    first = lowered[0].rstrip(":")
    if first == "county":  # unless it ends a place's name, as in Kern County
        return len(lowered) > 1 and not _is_option(profile, lowered[1:]) and "-" not in lowered[1]
    if first in _WITH_VALUES:
        return len(lowered) > 1
    phrases = (*_formation_words(profile), "closest", "rotation")
    ahead = " ".join(lowered[:4])
    is_type = first == "type" and lowered[1:2] != [] and lowered[1].isdigit()
    return is_type or bool(_TEAMS.match(ahead) or Words(ahead).take(*phrases))


def _is_a_name(words: Words) -> bool:
    return words.rest[1].casefold() in ("fire", "incident", "complex", "at")


def _number(count: str) -> int:
    return NUMBERS.get(count.lower()) or int(count)


def _formation_words(profile: Profile) -> dict[str, str]:
    return {
        word: name for name, formation in profile.formations.items() for word in formation.words
    }
