"""What the map says in words."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import inf

from rules.coverage.stations import Staffing, Station, gaps
from rules.wording import counted, some

STRAIGHT_LINES = "Distances are straight lines, not road miles."
LONGEST_ALT_TEXT = 1000


def alt_text(stations: Iterable[Station], when: str) -> str:
    roster = list(stations)
    counts = Counter(station.staffing for station in roster)
    tally = ", ".join(f"{counts[staffing]} {staffing}" for staffing in Staffing)
    sentences = [f"Coverage map, {when}.", f"{counted(len(roster), 'station')}: {tally}."]
    sentences += [headline(roster), STRAIGHT_LINES]
    for staffing in (Staffing.EMPTY, Staffing.COVERED):
        if found := [station for station in roster if station.staffing is staffing]:
            found.sort(key=lambda station: not station.key)
            sentences.append(f"{staffing.capitalize()}: {some([*map(_with_key, found)], 20)}.")
    return " ".join([*sentences, *notes(roster, [])])[:LONGEST_ALT_TEXT]


def headline(stations: Sequence[Station]) -> str:
    miles = gaps(stations)
    if all(station.engines for station in stations):
        return "Every station has an engine."
    if not miles:
        return "Only stations left off the map are empty."
    worst = max(miles, key=lambda station: (miles[station], station.key))
    if miles[worst] == inf:
        return "No station on the map has an engine."
    return f"Worst off: {worst.label}, {miles[worst]:.1f} miles from an engine."


def notes(stations: Sequence[Station], remote: Sequence[Station]) -> list[str]:
    """On those left off the map, the empty ones first."""
    unplaced = [station for station in stations if station.point is None]
    found = []
    for cause, missing in (("no coordinates", unplaced), ("too far away", remote)):
        if missing:
            ranked = sorted(missing, key=lambda station: station.engines)
            names = some([f"{station.label} ({station.staffing})" for station in ranked], 4)
            found.append(f"Not shown, {cause}: {names}.")
    return found


def _with_key(station: Station) -> str:
    return f"{station.label} (key)" if station.key else station.label
