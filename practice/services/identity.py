"""The ids by which Slack knows the workspace, its neighbors and the apps in it."""

from typing import Literal

TEAM_ID = "T0PRACTICE"
APP_ID = "A0PRACTICE"
BOT_ID = "B0PRACTICE"
BOT_USER_ID = "U0PRACTICEBOT"
OTHER_BOT_ID = "B0OTHER"

ENTERPRISE_ID = "E0PRACTICE"
SIBLING_TEAM_ID = "T0SIBLING"
OUTSIDE_TEAM_ID = "T0OUTSIDE"

# The last two belong to the workspace, but their clicks name the organization, or nothing.
Origin = Literal["member", "sibling", "connect", "enterprise", "unstated"]
TEAMS: dict[Origin, str] = {"sibling": SIBLING_TEAM_ID, "connect": OUTSIDE_TEAM_ID}
