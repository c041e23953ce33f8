"""The yeses whose chiefs have also written something that may take them back."""

from collections.abc import Iterable

from operations.staffing.answers import asked_about
from rules.lifecycle import OUT
from storage.tables import Approval, Request, Seat


def doubted(request: Request) -> list[Approval]:
    """A later yes on the same matter settles a doubt, and an objection takes its place."""
    latest = {(a.kind, a.agency, a.scope): a for a in request.approvals if a.is_yes}
    return [yes for yes in latest.values() if yes.doubt and not yes.objected_at]


def doubts_about(request: Request, going: Iterable[Seat], scope: str) -> list[Approval]:
    """At a place that an agency is not asked about, the doubt of its earlier yes still counts."""
    agencies = {seat.agency for seat in going}
    unasked = agencies - {each.agency for each in asked_about(request, scope)}
    return [
        yes
        for yes in doubted(request)
        if yes.agency in unasked or (yes.agency in ("", *agencies) and yes.scope == scope)
    ]


def held_back(request: Request) -> list[Seat]:
    """Replacements for a team that is out, which wait only for a doubt to be settled."""
    if request.state not in OUT or request.move:
        return []
    asked = {approval.agency for approval in request.pending}
    answered = (seat for seat in request.waiting if seat.agency not in asked)
    return [seat for seat in answered if doubts_about(request, [seat], request.scope)]
