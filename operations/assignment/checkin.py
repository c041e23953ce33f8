"""The leader's daily report."""

from collections.abc import Mapping

from operations.base.access import actor, require_leader
from operations.base.people import with_role
from operations.base.tx import CHANNEL, Tx
from operations.teams.dispatch import confirm
from operations.teams.undo import step
from rules.refusal import Refusal
from storage.tables import Request
from storage.tables.requests import OUT

TOPICS = ("personnel", "apparatus", "activities", "location")
LONGEST = 1000


def check_in(tx: Tx, request: Request, report: Mapping[str, str] | None) -> None:
    """`report` has the four topics, or free "words". With None, the last report is repeated."""
    require_reporting(tx, request)
    if report is None and not request.report:
        raise Refusal(
            f"There is no earlier report to repeat. Give one: /strike checkin {request.name}"
        )
    given = {topic: words for topic, words in (report or request.report).items() if words}
    if not given:
        raise Refusal("Say something about the team.", TOPICS[0])
    for topic, words in given.items():
        if len(words) > LONGEST:
            raise Refusal(f"That is {len(words)} characters; the limit is {LONGEST}.", topic)
    with step(tx, request, "the daily report") as record:
        request.report, request.reported_at, record["small"] = given, tx.now, True
        confirm(tx, [seat for seat in request.working if seat.post == "leader"])
    leader, rolling = request.holder("leader"), tx.profile.duties.report
    copies = [p for role in rolling.copy_to for p in with_role(tx, role)] if rolling else []
    tx.log(
        "checkin",
        f"{request.name} reports{' no change' if report is None else ''}: {describe(given)}",
        request,
        tell=[CHANNEL, request.coordinator, *copies] if rolling else [],
        on_behalf_of=leader.name if leader and leader is not actor(tx) else None,
        report=given,
    )


def require_reporting(tx: Tx, request: Request) -> None:
    require_leader(tx, request, "give its report")
    if request.state not in OUT:
        raise Refusal(f"{request.title} is {request.standing}, so no report is due.")


def describe(report: Mapping[str, str]) -> str:
    parts = (
        said if topic == "words" else f"{topic.title()}: {said}" for topic, said in report.items()
    )
    return " | ".join(parts)
