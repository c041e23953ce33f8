"""How many more engines could go on teams, under the exclusions."""

from collections.abc import Iterable, Mapping

from rules.limits import excluded
from rules.profile import Profile
from rules.selection import best_shares


def most_engines(
    profile: Profile, free: Mapping[str, int], elsewhere: Mapping[str, str], team_size: int
) -> int:
    """`elsewhere` maps an agency to the team that already has its engine."""
    barred = excluded(profile, elsewhere)
    counts = {agency: count for agency, count in free.items() if count and agency not in barred}
    for agency in counts.keys() & profile.limits.one_team_only:
        counts[agency] = min(counts[agency], team_size)
    apart = [pair for pair in profile.limits.never_together if counts.keys() >= set(pair)]
    for rivals in _groups(apart):
        going = best_shares(len(rivals), {agency: [counts[agency]] for agency in rivals}, apart)
        counts |= dict.fromkeys(rivals - going.keys(), 0)
    return sum(counts.values())


def _groups(pairs: Iterable[tuple[str, str]]) -> list[set[str]]:
    """The agencies that exclusions link, since each such group can be settled by itself."""
    groups: list[set[str]] = []
    for pair in pairs:
        linked = [group for group in groups if not group.isdisjoint(pair)]
        groups = [*(group for group in groups if group not in linked), set(pair).union(*linked)]
    return groups
