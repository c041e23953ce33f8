from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.refusal import Refusal
from rules.times import clock_text, local_instant, looks_like_time, read_time, span_text

ZONE = ZoneInfo("America/Los_Angeles")
quick = settings(derandomize=True, max_examples=150, deadline=None, database=None)


def at(text):
    moment = datetime.fromisoformat(text)
    return (moment if moment.tzinfo else moment.replace(tzinfo=ZONE)).astimezone(UTC)


TUESDAY = at("2026-09-08 14:00")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *((t, "09-08 15:30") for t in ("1530", "15:30", "1530h", "1530 HRS", "3:30pm", "by 1530")),
        *((t, "09-08 15:30") for t in ("in 1h30", "in 1 h 30 min", "in 1.5 hours", "in 90 mins")),
        *((t, "09-08 15:00") for t in ("3 pm", "3 P.M.", "in an hour")),
        *((t, "09-09 00:00") for t in ("2400", "0000", "midnight", "12am", "today 2400")),
        *((t, "09-09 06:00") for t in ("tomorrow 0600", "0600 tomorrow", "Wednesday at 6am")),
        *((t, "09-12 06:00") for t in ("9/12 0600", "9/12/26 0600", "Sat 0600", "Sept 12, 6am")),
        *((t, "09-12 06:00") for t in ("2026-09-12 06:00", "2026-09-12T06:00", "Sat 12 Sep 0600")),
        ("930", "09-09 09:30"),
        ("noon", "09-09 12:00"),
        ("12pm", "09-09 12:00"),
        ("now", "09-08 14:00"),
        ("in 45m", "09-08 14:45"),
        ("in 2 hours", "09-08 16:00"),
        ("Tue 0600", "09-15 06:00"),
        ("Tue 1800", "09-08 18:00"),
        ("20m ago", "09-08 13:40"),
        ("yesterday 1430", "09-07 14:30"),
        ("9/7 0600", "09-07 06:00"),
    ],
)
def test_times_as_people_type_them(typed, meant):
    read = read_time(typed, TUESDAY, ZONE, "future")
    assert (read, read.tzinfo) == (at(f"2026-{meant}"), UTC)
    assert looks_like_time(typed)


@pytest.mark.parametrize(
    ("now", "typed", "lean", "meant"),
    [
        ("2026-09-08 23:00", "0100", "future", "2026-09-09 01:00"),
        ("2026-09-09 00:10", "2330", "past", "2026-09-08 23:30"),
        ("2026-09-09 00:10", "2400", "past", "2026-09-09 00:00"),
        ("2026-09-08 14:00", "Wed 0600", "past", "2026-09-02 06:00"),
        ("2026-12-31 22:00", "1/1 0600", "future", "2027-01-01 06:00"),
        ("2027-01-01 02:00", "12/31 2300", "past", "2026-12-31 23:00"),
        ("2026-09-08 14:30:40", "1430", "future", "2026-09-08 14:30:40"),
        ("2026-09-08 14:30:40", "1430", "past", "2026-09-08 14:30:40"),
        # The clocks go forward on 8 March and back on 1 November.
        ("2026-03-07 23:00", "0600", "future", "2026-03-08 06:00-07:00"),
        ("2026-03-08 01:00", "0230", "future", "2026-03-08 03:30-07:00"),
        ("2026-03-08 01:30", "in 1h", "future", "2026-03-08 03:30-07:00"),
        ("2026-11-01 00:30", "0130", "future", "2026-11-01 01:30-07:00"),
        ("2026-11-01 01:45-07:00", "0130", "future", "2026-11-01 01:30-08:00"),
        ("2026-11-01 01:15-08:00", "0130", "past", "2026-11-01 01:30-07:00"),
        ("2026-11-01 01:45-08:00", "0130", "past", "2026-11-01 01:30-08:00"),
        ("2026-11-01 01:10-08:00", "20m ago", "past", "2026-11-01 01:50-07:00"),
    ],
)
def test_the_day_is_settled_by_the_lean(now, typed, lean, meant):
    assert read_time(typed, at(now).astimezone(ZONE), ZONE, lean) == at(meant)


@pytest.mark.parametrize(
    "typed", ["", "soon", "6", "in", "in 5", "ago", "tomorrow", "1201A", "E21", "1530 hrs x", "45m"]
)
def test_other_words_are_not_times(typed):
    assert not looks_like_time(typed)
    with pytest.raises(Refusal, match="Try 1530") as refusal:
        read_time(typed, TUESDAY, ZONE, "future")
    assert refusal.value.field == "time"


@pytest.mark.parametrize("typed", ["2575", "2401", "1260", "13pm", "0am", "2/30 0600", "13/1 0600"])
def test_an_impossible_time_has_the_shape_but_is_refused(typed):
    assert looks_like_time(typed)
    with pytest.raises(Refusal, match="20m ago"):
        read_time(typed, TUESDAY, ZONE, "past")


def test_a_weekday_that_contradicts_its_date_is_refused():
    with pytest.raises(Refusal, match="September 8, 2026 is a Tuesday"):
        read_time("Mon 8 Sep 1430", TUESDAY, ZONE, "past")


def test_a_skipped_time_moves_forward_and_a_repeated_one_is_the_first():
    assert local_instant(date(2026, 3, 8), time(2, 30), ZONE) == at("2026-03-08 03:30-07:00")
    assert local_instant(date(2026, 11, 1), time(1, 30), ZONE) == at("2026-11-01 01:30-07:00")


def test_the_day_is_written_only_when_it_is_not_the_local_today():
    assert clock_text(at("2026-09-08 23:30"), TUESDAY, ZONE) == "23:30"
    assert clock_text(at("2026-09-09 06:00"), TUESDAY, ZONE) == "Wed Sep 9 06:00"
    assert clock_text(at("2025-09-09 06:00"), TUESDAY, ZONE) == "Tue Sep 9 2025 06:00"


@quick
@given(st.integers(0, 525_600), st.integers(-2000, 2000) | st.integers(-900_000, 900_000))
def test_a_written_time_reads_back(into_year, ahead):
    now = at("2026-01-01 00:00") + timedelta(minutes=into_year)
    moment = now + timedelta(minutes=ahead)
    read = read_time(clock_text(moment, now, ZONE), now, ZONE, "future" if ahead > 0 else "past")
    assert read.astimezone(ZONE) == moment.astimezone(ZONE)


@pytest.mark.parametrize(
    ("minutes", "text"),
    [(0, "0 min"), (-45, "45 min"), (59.9, "1 h"), (130, "2 h 10 min"), (4400, "3 days")],
)
def test_spans(minutes, text):
    assert span_text(timedelta(minutes=minutes)) == text
