"""How an order is named: first in a dispatch, and to whoever placed it."""

from rules.profile import Profile
from storage.tables import Request


def announced(profile: Profile, request: Request, text: str) -> str:
    if not (announcement := profile.need(request.need).announce):
        return text
    return f"{announcement} {profile.formation(request.formation).label}. {text}"


def order_name(profile: Profile, request: Request) -> str:
    """By the numbers that the ordering office knows it by."""
    label, details = profile.formation(request.formation).label, request.details
    numbers = [f", {name} {details[name]}" for name in ("order", "request") if name in details]
    return f"{request.code}: {label} for {request.incident}{''.join(numbers)}"
