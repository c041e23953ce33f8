"""The benchmarks' own arithmetic and input. Nothing is timed here."""

from datetime import date

import pytest

from benchmarks.figures import percentile, ratio, under
from benchmarks.replay import busiest_week
from trials.ledger import Ledger

HEADER = "name,latitude,longitude,start_date,acres\n"


def test_a_percentile_is_a_sample_and_a_missed_target_is_marked():
    assert [percentile(range(200, 0, -1), rank) for rank in (50, 95, 99)] == [100, 190, 198]
    assert ratio("", 0.05, 0.01, 4).shown == "5.00× (50 ms to 10.0 ms) MISSED"
    assert under("", 0.05, 0.1).shown == "50 ms"


def test_the_busiest_week_is_any_seven_days(tmp_path):
    days = ["01-01", "01-01", "06-28", "07-01", "07-04", "07-12"]
    (file := tmp_path / "fires.csv").write_text(
        HEADER + "".join(f"A Fire,34,-118,2024-{day},10\n" for day in days)
    )
    week = busiest_week(file)
    assert min(week) == date(2024, 6, 28)
    assert [len(fires) for fires in week.values()] == [1, 0, 0, 1, 0, 0, 1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no rows"),
        ("name\nA Fire\n", "no latitude column"),
        (HEADER + "A Fire,34,-118,July,10\n", "July"),
        (HEADER + "A Fire,34,-118,2024-07-01,many\n", "many"),
    ],
)
def test_a_file_that_is_not_a_list_of_fires_is_refused(tmp_path, text, cause):
    (file := tmp_path / "fires.csv").write_text(text)
    with pytest.raises(ValueError, match=cause):
        busiest_week(file)


def test_the_ledger_takes_a_post_from_a_bot_that_is_not_a_trials_own():
    ledger, metadata = Ledger(), {"event_payload": {"row": 7}}
    ledger("chat.postMessage", {"channel": "C1", "text": "", "metadata": metadata})
    assert ledger.rows() == {7}
