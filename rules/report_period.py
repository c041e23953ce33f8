"""The days that a report covers, as people type them."""

import calendar
import re
from datetime import date
from typing import NamedTuple

from rules.days import DAY
from rules.refusal import Refusal

EARLIEST = date(2000, 1, 1)
MONTHS = {
    spelling.lower(): number
    for number in range(1, 13)
    for name in [calendar.month_name[number]]
    for spelling in (name, name[:3], name[:4])
}
EXAMPLES = "2026, September, 2026-09, 30 days, last month, last year, 2026-06-01 to 2026-10-31, all"


class Days(NamedTuple):
    first: date
    last: date

    def __str__(self) -> str:
        return f"{self.first} to {self.last}"


def read_period(typed: str, today: date) -> Days:
    """With nothing typed, this year so far. A period never runs past today."""
    ends = re.split(r" to | ?\.\. ?", " ".join(typed.lower().split()).removeprefix("from "))
    try:
        if len(ends) > 2:
            raise ValueError(typed)
        first, last = _span(ends[0], today).first, _span(ends[-1], today).last
        if last < first and MONTHS.get(ends[-1], 0) >= first.month:  # a season still under way
            last = _month(first.year, MONTHS[ends[-1]]).last
    except (ValueError, OverflowError):
        raise Refusal(f'"{typed[:60]}" is not a period. Try one like: {EXAMPLES}.') from None
    if first > today:
        raise Refusal(f"{first} is still to come, so there is nothing to report.")
    if last < first:
        raise Refusal(f"That period ends on {last}, before it starts on {first}.")
    if last < EARLIEST:
        raise Refusal(f"Reports go back no further than {EARLIEST}.")
    return Days(max(first, EARLIEST), min(last, today))


def _span(text: str, today: date) -> Days:
    match text.removeprefix("this ").split():
        case [] | ["year" | "season"]:
            return _year(today.year)
        case ["last", "year" | "season"]:
            return _year(today.year - 1)
        case ["month"]:
            return _month(today.year, today.month)
        case ["last", "month"]:
            before = today.replace(day=1) - DAY
            return _month(before.year, before.month)
        case ["today"]:
            return Days(today, today)
        case ["week"]:
            return Days(today - DAY * 6, today)
        case ["all"]:
            return Days(EARLIEST, today)
        case [count, "day" | "days"] | ["last", count, "day" | "days"] if int(count) > 0:
            return Days(today - DAY * (int(count) - 1), today)
        case [name] if name in MONTHS:
            return _month(today.year - (MONTHS[name] > today.month), MONTHS[name])
        case [name, year] if name in MONTHS and len(year) == 4:
            return _month(int(year), MONTHS[name])
        case [year] if len(year) == 4:
            return _year(int(year))
        case [month] if re.fullmatch(r"\d{4}-\d\d?", month):
            return _month(int(month[:4]), int(month[5:]))
    return Days(date.fromisoformat(text), date.fromisoformat(text))


def _year(year: int) -> Days:
    return Days(date(year, 1, 1), date(year, 12, 31))


def _month(year: int, month: int) -> Days:
    return Days(date(year, month, 1), date(year, month, calendar.monthrange(year, month)[1]))
