"""The yeses whose chiefs have also written something that may take them back."""

from collections.abc import Iterable

from storage.tables import Approval, Request, Seat


def doubted(request: Request) -> list[Approval]:
    """A later yes on the same matter settles a doubt, and an objection takes its place."""
    latest = {(a.kind, a.agency, a.scope): a for a in request.approvals if a.is_yes}
    return [yes for yes in latest.values() if yes.doubt and not yes.objected_at]


def doubts_about(request: Request, going: Iterable[Seat], scope: str) -> list[Approval]:
    agencies = {"", *(seat.agency for seat in going)}
    return [yes for yes in doubted(request) if yes.agency in agencies and yes.scope == scope]
