"""What is wrong with the radio channels that an order gives."""

import re
from collections.abc import Mapping

from rules.profile import Profile
from rules.profile.centre import DETAILS

CHANNELS = ("command", "tactical", "travel")
_BARE_NUMBER = re.compile(r"(?i)(?:ch(?:an(?:nel)?)?\.?)?[ #-]*\d{1,3}")


def channel_warnings(profile: Profile, details: Mapping[str, str], county: str | None) -> list[str]:
    rule, found = profile.channels, []
    for name in CHANNELS:
        channel = details.get(name, "")
        is_local = any(local.casefold() in channel.casefold() for local in rule.county_only)
        if is_local and county != profile.county:
            found.append(
                f"{DETAILS[name]} {channel} is for incidents in {profile.county} County only"
                f"{profile.cite('county_only')}."
            )
        if rule.by_name and _BARE_NUMBER.fullmatch(channel):
            found.append(
                f'{DETAILS[name]} "{channel}" is only a number. Give its name or frequency'
                f"{profile.cite('by_name')}."
            )
    return found
