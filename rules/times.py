"""Times as dispatchers type and read them. Instants are aware and in UTC; clocks are local."""

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from typing import Literal

from rules.refusal import Refusal

Lean = Literal["past", "future"]

_DAY = timedelta(days=1)
_HALF_YEAR = timedelta(days=180)
_LONGEST = 60
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_NEAR_DAYS = {"yesterday": -1, "today": 0, "tomorrow": 1, "tmrw": 1, "tmr": 1}
_EXAMPLES = {
    "past": "1430, 2:30pm, 20m ago or yesterday 1430",
    "future": "1530, 3:30pm, in 45m or tomorrow 0600",
}


def _abbreviations(names: tuple[str, ...]) -> dict[str, int]:
    return {
        name[:length].lower(): index
        for index, name in enumerate(names)
        for length in range(3, len(name) + 1)
    }


_WEEKDAY_INDEX = _abbreviations(_WEEKDAYS)
_MONTH_INDEX = _abbreviations(_MONTHS)

_SPAN = (
    r"(?=\d)(?:(?P<days>\d{1,3}) ?(?:d|days?) ?)?"
    r"(?:(?P<hours>\d{1,3}(?:\.\d\d?)?) ?(?:h|hrs?|hours?) ?(?:(?P<odd>[0-5]\d)(?= ago|$))?)?"
    r"(?:(?P<minutes>\d{1,4}) ?(?:m|mins?|minutes?))?"
)
_CLOCK = (
    r"(?:(?P<named>noon|midnight)"
    r"|(?P<hour>\d\d?)(?:[:.]?(?P<minute>\d\d))?"
    r"(?: ?(?P<half>[ap])\.?m\.?|(?(minute)(?: ?(?:h|hrs?|hours))?|(?!))))"
)
_WEEKDAY = rf"(?P<weekday>{'|'.join(_WEEKDAY_INDEX)})"
_MONTH = rf"(?P<month>{'|'.join(_MONTH_INDEX)})"
_YEAR = r"(?P<year>20\d\d)"
_DATE = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_DAYS = (
    rf"(?P<near>{'|'.join(_NEAR_DAYS)})",
    _WEEKDAY,
    rf"(?:{_WEEKDAY} )?{_DATE} {_MONTH}(?: {_YEAR})?",
    rf"(?:{_WEEKDAY} )?{_MONTH} {_DATE}(?: {_YEAR})?",
    rf"(?:{_WEEKDAY} )?(?P<month>\d\d?)/{_DATE}(?:/(?P<year>(?:20)?\d\d))?",
    rf"(?P<month>\d\d?)-{_DATE}-(?P<year>(?:20)?\d\d)",
    rf"{_YEAR}-(?P<month>\d\d?)-{_DATE}",
)
_SHAPES = (
    r"(?P<now>now)",
    rf"(?P<ahead>in) {_SPAN}",
    rf"{_SPAN} (?P<behind>ago)",
    rf"(?:at |by )?{_CLOCK}",
    *(rf"{day}(?: at | |t){_CLOCK}" for day in _DAYS),
    *(rf"(?:at |by )?{_CLOCK} (?:on )?{day}" for day in _DAYS),
)
_OPENERS = {
    *("at", "@", "by", "in", "an", "half", "noon", "midnight", "tonight"),
    *(*_NEAR_DAYS, *_WEEKDAY_INDEX, *_MONTH_INDEX),
}
_FIGURE = re.compile(r"\d|^(?:noon|midnight|hour)$")
_EVENING = re.compile(r"\b(?:1[3-9]|2[0-3]):?\d\d|\b(?!12)\d\d?(?::?\d\d)? ?p\.?m")
_ZONE = re.compile(r"(?:(?<=[\dm])|(?<=hrs)|(?<=hours)) ?(?:p[ds]?t|local)\b")


@lru_cache(maxsize=256)
def looks_like_time(text: str) -> bool:
    """Whether the whole text has the shape of a time. `2575` has, though it cannot be read."""
    return _parts(text) is not None


def may_start_a_time(words: Sequence[str]) -> bool:
    """A quick test, on words in lower case, that spares most of them `looks_like_time`."""
    if not words or not any(_FIGURE.search(word) for word in words):
        return False
    if re.fullmatch(r"\d\d?", words[0]):
        return len(words) > 1 and words[1][:1].isalpha()
    return words[0][:1].isdigit() or words[0] in _OPENERS


def read_time(text: str, now: datetime, zone: tzinfo, lean: Lean) -> datetime:
    """The instant meant. `lean` settles a bare clock time or weekday: the last one or the next.

    A typed date, `in` or `ago` is taken at its word, even against the lean.
    """
    now = now.astimezone(UTC)
    try:
        parts = _parts(text)
        if parts is None:
            raise ValueError(text)
        if "now" in parts:
            return now
        if "ahead" in parts:
            return now + _span(parts)
        if "behind" in parts:
            return now - _span(parts)
        days = _days(parts, now.astimezone(zone).date())
        return _choose(_instants(days, _since_midnight(parts), zone), now, lean)
    except ValueError:
        shown = text.strip()[:_LONGEST]
        problem = f'"{shown}" is not a time I can read.' if shown else "A time is needed."
        raise Refusal(f"{problem} Try {_EXAMPLES[lean]}.", "time") from None


def local_instant(day: date, at: time, zone: tzinfo) -> datetime:
    """When local clocks show `at`. A skipped time moves forward; a repeated one is the first."""
    return datetime.combine(day, at.replace(fold=0), zone).astimezone(UTC)


def clock_text(moment: datetime, now: datetime, zone: tzinfo) -> str:
    """`14:30` today, else `Tue Sep 8 14:30`: never "tomorrow", as messages are read later."""
    local, today = moment.astimezone(zone), now.astimezone(zone).date()
    if local.date() == today:
        return f"{local:%H:%M}"
    day = f"{_WEEKDAYS[local.weekday()][:3]} {_MONTHS[local.month - 1][:3]} {local.day}"
    year = f" {local.year}" if abs(local.date() - today) > _HALF_YEAR else ""
    return f"{day}{year} {local:%H:%M}"


def span_text(span: timedelta) -> str:
    """A length of time, whichever its sign: `45 min`, `2 h 10 min`, and whole days from two."""
    hours, minutes = divmod(round(abs(span).total_seconds() / 60), 60)
    if hours >= 48:
        return f"{hours // 24} days"
    if not hours:
        return f"{minutes} min"
    return f"{hours} h {minutes} min" if minutes else f"{hours} h"


def _parts(text: str) -> dict[str, str] | None:
    tidy = " ".join(text.lower().replace(",", " ").replace("@", " at ").split()).removesuffix(".")
    if len(tidy) > _LONGEST:
        return None
    tidy = _ZONE.sub("", tidy)  # as orders print it; every center's clock is Pacific
    tidy = re.sub(r"\ban hour\b", "1 hour", tidy.replace("half an hour", "30 min"))
    if _EVENING.search(tidy):  # 0200 tonight could be today's, or tomorrow's
        tidy = re.sub("tonight|this evening|this afternoon", "today", tidy)
    for shape in _SHAPES:
        if match := re.fullmatch(shape, tidy, re.ASCII):
            return {name: value for name, value in match.groupdict().items() if value}
    return None


def _span(parts: dict[str, str]) -> timedelta:
    return timedelta(
        days=int(parts.get("days", 0)),
        hours=float(parts.get("hours", 0)),
        minutes=int(parts.get("minutes", parts.get("odd", 0))),
    )


def _since_midnight(parts: dict[str, str]) -> timedelta:
    """The clock's reading, where 2400 and midnight are the end of their day."""
    if "named" in parts:
        return timedelta(hours=12 if parts["named"] == "noon" else 24)
    hour, minute = int(parts["hour"]), int(parts.get("minute", 0))
    if "half" in parts:
        if not 1 <= hour <= 12:
            raise ValueError(hour)
        hour = hour % 12 + (12 if parts["half"] == "p" else 0)
    if minute > 59 or (hour, minute) > (24, 0):
        raise ValueError(hour, minute)
    return timedelta(hours=hour, minutes=minute)


def _days(parts: dict[str, str], today: date) -> list[date]:
    """Every day that could be meant."""
    if "near" in parts:
        return [today + _NEAR_DAYS[parts["near"]] * _DAY]
    weekday = _WEEKDAY_INDEX.get(parts.get("weekday", ""))
    if "month" not in parts:
        around = (today + offset * _DAY for offset in range(-8, 9))
        return [day for day in around if weekday in (None, day.weekday())]
    day = _calendar_day(parts, today)
    if weekday not in (None, day.weekday()):
        raise Refusal(
            f"{_MONTHS[day.month - 1]} {day.day}, {day.year} is a {_WEEKDAYS[day.weekday()]}. "
            f"Give the date or the weekday alone, such as {day.month}/{day.day} 0600.",
            "time",
        )
    return [day]


def _calendar_day(parts: dict[str, str], today: date) -> date:
    """With no year, the nearest: a date just missed must not become one a year away."""
    name, day = parts["month"], int(parts["day"])
    month = int(name) if name.isdigit() else _MONTH_INDEX[name] + 1
    if "year" in parts:
        return date(2000 + int(parts["year"]) % 100, month, day)
    year = min(
        (today.year - 1, today.year, today.year + 1),
        key=lambda year: abs(date(year, month, 1) + (day - 1) * _DAY - today),
    )
    return date(year, month, day)


def _instants(days: list[date], since_midnight: timedelta, zone: tzinfo) -> list[datetime]:
    """In order. The hour that is repeated when the clocks go back gives two for its day."""
    instants = set()
    for day in days:
        wall = datetime.combine(day, time(), zone) + since_midnight
        first = wall.astimezone(UTC)
        instants |= {first, max(first, wall.replace(fold=1).astimezone(UTC))}
    return sorted(instants)


def _choose(instants: list[datetime], now: datetime, lean: Lean) -> datetime:
    if now.replace(second=0, microsecond=0) in instants:
        return now
    if lean == "future":
        return next((moment for moment in instants if moment > now), instants[-1])
    return next((moment for moment in reversed(instants) if moment < now), instants[0])
