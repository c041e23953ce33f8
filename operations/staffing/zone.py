"""The limit on teams while the center works a wildland incident of its own."""

from collections.abc import Collection, Sequence

from operations.base.access import require
from operations.base.tx import CHANNEL, Tx
from rules.events import Event
from rules.refusal import Refusal
from rules.wording import counted, listed
from storage.tables import Request


def set_own_incident(tx: Tx, working: bool, words: str) -> str:
    require(tx, "say that the zone has an incident of its own")
    most = tx.profile.limits.teams_during_own_incident
    if most is None:
        raise Refusal(f"{tx.profile.name}'s procedure has no limit for an incident of its own.")
    text = "The zone's own wildland incident is over, and its limit on teams is lifted."
    if working:
        named = f" ({words})" if words else ""
        text = f"The zone is working a wildland incident of its own{named}: "
        text += f"{counted(most, 'team')} only."
    if working != bool(tx.centre.own_incident_since):
        tx.centre.own_incident_since = tx.now if working else None
        tx.log(Event.OWN_INCIDENT, text, tell=[CHANNEL], reason="" if working else words)
    return text


def over_zone_limit(
    tx: Tx, states: Collection[str], among: Sequence[Request] | None = None
) -> str | None:
    """Why one more team cannot go, counting the teams in these states."""
    most = tx.profile.limits.teams_during_own_incident
    if most is None or not tx.centre.own_incident_since:
        return None
    requests = tx.active_teams() if among is None else among
    teams = [r.name for r in requests if r.team and r.state in states]
    if len(teams) < most:
        return None
    return (
        f"The zone has a wildland incident of its own, so it sends {counted(most, 'team')} only "
        f"({listed(teams)}); other requests go through the "
        f"{tx.profile.title('area_coordinator')}{tx.profile.cite('own_incident')}."
    )
