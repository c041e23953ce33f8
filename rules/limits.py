"""Which agencies may not send an engine, given whose engines are already committed."""

from collections.abc import Collection, Mapping

from rules.profile import Profile


def excluded(
    profile: Profile, elsewhere: Mapping[str, str], here: Collection[str] = ()
) -> dict[str, str]:
    """Each barred agency, with the reason.

    `elsewhere` maps an agency to the other team that has its engine; `here` is this team's.
    """
    cite = profile.cite("exclusions")
    barred = {
        agency: f"already on {elsewhere[agency]}, and never on two teams at once{cite}"
        for agency in profile.limits.one_team_only
        if agency in elsewhere
    }
    committed = {**elsewhere, **dict.fromkeys(here, "this team")}
    for pair in profile.limits.never_together:
        for agency, rival in (pair, pair[::-1]):
            if rival in committed:
                name, team = profile.agency_name(rival), committed[rival]
                barred.setdefault(agency, f"never out with {name}, which is on {team}{cite}")
    return barred
