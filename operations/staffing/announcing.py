"""What is said first in a dispatch, before the units."""

from rules.profile import Profile
from storage.tables import Request


def announced(profile: Profile, request: Request, text: str) -> str:
    if not (announcement := profile.need(request.need).announce):
        return text
    return f"{announcement} {profile.formation(request.formation).label}. {text}"
