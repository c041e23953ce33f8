"""The exact search behind every recommendation: how many seats each agency fills."""

import heapq
from collections.abc import Collection, Mapping, Sequence
from itertools import accumulate, islice

Shares = dict[str, int]


def best_shares(
    seats: int, offers: Mapping[str, Sequence[int]], apart: Collection[tuple[str, str]]
) -> Shares:
    """The shares of greatest worth in which no two agencies that are kept apart both appear.

    `offers` gives the positive worth of each agency's units, in the order it would send them.
    Ignoring exclusions can only overrate a team, so the first legal team met in order of
    worth is the best. An illegal one is split in two: without one agency, or without its rivals.
    """
    totals = {agency: list(accumulate(worths[:seats])) for agency, worths in offers.items()}
    ranked = [
        sorted((a for a in totals if len(totals[a]) > size), key=lambda a: -totals[a][size])
        for size in range(seats)
    ]
    rivals: dict[str, set[str]] = {}
    for one, other in apart:
        rivals.setdefault(one, set()).add(other)
        rivals.setdefault(other, set()).add(one)

    queue: list[tuple[int, int, Shares, frozenset[str]]] = []
    tried: set[frozenset[str]] = set()

    def consider(without: frozenset[str]) -> None:
        if without in tried:
            return
        tried.add(without)
        # A team has room for few agencies, so only the best few at each size can be on it.
        contenders = {
            agency: totals[agency]
            for size, agencies in enumerate(ranked)
            for agency in islice((a for a in agencies if a not in without), seats - size)
        }
        worth, shares = _pack(seats, contenders)
        heapq.heappush(queue, (-worth, len(tried), shares, without))

    consider(frozenset())
    while True:
        _, _, shares, without = heapq.heappop(queue)
        clash = next((a for a in shares if not rivals.get(a, set()).isdisjoint(shares)), None)
        if clash is None:
            return shares
        consider(without | rivals[clash])
        consider(without | {clash})


def _pack(seats: int, totals: Mapping[str, Sequence[int]]) -> tuple[int, Shares]:
    """A knapsack: each agency sends its first few units, or none."""
    best: list[tuple[int, Shares]] = [(0, {})] * (seats + 1)
    for agency, worths in totals.items():
        for room in range(seats, 0, -1):
            for size, worth in enumerate(worths[:room], start=1):
                rest, shares = best[room - size]
                if rest + worth > best[room][0]:
                    best[room] = (rest + worth, {**shares, agency: size})
    return best[seats]
