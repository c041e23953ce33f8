"""The conditions under which someone's approval is needed."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import datetime

from rules.profile import Profile
from rules.timeline import Stage, Timeline, timeline


def beyond_region(profile: Profile, county: str | None, miles: float) -> str | None:
    """Why a place needs each agency's approval, if it does. Either condition is enough."""
    rule = profile.approvals.outside_region
    if rule is None:
        return None
    if county not in profile.region.counties:
        return f"outside {profile.region.name}{profile.cite('outside_region')}"
    if rule.miles and miles > rule.miles:
        return f"past {rule.miles} miles{profile.cite('outside_region')}"
    return None


def beyond_authority(profile: Profile, formations: Sequence[str]) -> str | None:
    """Why this mix of teams is more than the center may send by itself, if it is."""
    rule = profile.approvals.beyond_authority
    if rule is None:
        return None
    teams = Counter(rule.counts_as.get(name, name) for name in formations)
    if any(covered(teams, mix) for mix in rule.allowed):
        return None
    return f"beyond the teams that {profile.name} may send by itself{profile.cite('authority')}"


def covered(wanted: Mapping[str, int], granted: Mapping[str, int]) -> bool:
    return all(count <= granted.get(what, 0) for what, count in wanted.items())


def answer_window(opens: datetime, closes: datetime) -> Timeline:
    return timeline(Stage("remind", opens + (closes - opens) / 2), Stage("overdue", closes))
