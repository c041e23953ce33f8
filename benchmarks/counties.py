"""How often the county look-up agrees with a list of real incidents.

    python -m benchmarks.counties FILE

FILE is CSV with `county` (several split by `;`), `latitude` and `longitude`.
"""

import argparse
import csv
from pathlib import Path
from statistics import median
from time import perf_counter

from rules.geography import counties, locate, miles_to_line


def main() -> None:
    parser = argparse.ArgumentParser(description="Check the county look-up on real incidents.")
    parser.add_argument("file", type=Path)
    parser.add_argument("--region", default="I", choices=["I", "II", "III", "IV", "V", "VI"])
    arguments = parser.parse_args()
    with arguments.file.open(encoding="utf-8-sig", newline="") as file:
        fires = list(csv.DictReader(file))
    if not fires or not {"county", "latitude", "longitude"} <= fires[0].keys():
        parser.error(f"{arguments.file} needs rows with county, latitude and longitude")

    region = frozenset(c for c in counties() if locate(f"{c} County").region == arguments.region)
    same_county, wrong_side, locating, measuring = 0, [], [], []
    for fire in fires:
        listed = {name.strip() for name in fire["county"].split(";")}
        started = perf_counter()
        found = locate(f"{fire['latitude']},{fire['longitude']}")
        located = perf_counter()
        miles = miles_to_line(found.point, region)
        measuring.append(perf_counter() - located)
        locating.append(located - started)
        same_county += found.county in listed
        if (found.county in region) not in {name in region for name in listed}:
            wrong_side.append(miles)

    total, line = len(fires), f"the Region {arguments.region} line"
    print(f"In a listed county: {same_county:,} of {total:,}")
    print(f"On the right side of {line}: {total - len(wrong_side):,} of {total:,}")
    print("The others, in miles from it:", *(f"{miles:.1f}" for miles in sorted(wrong_side)))
    print(f"Median look-up: {median(locating) * 1000:.2f} ms")
    print(f"Median distance to the line: {median(measuring) * 1000:.2f} ms")


if __name__ == "__main__":
    main()
