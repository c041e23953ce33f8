"""The leader's daily report."""

from collections.abc import Mapping
from datetime import datetime

from operations.base.access import actor
from operations.base.guards import permit
from operations.base.journal import begin_step
from operations.base.people import at_the_desk, with_role
from operations.base.timing import as_of, happened
from operations.base.tx import CHANNEL, Recipient, Tx
from operations.teams.acknowledging import confirm_dispatch
from rules.events import Event
from rules.injuries import speaks_of_an_injury
from rules.lifecycle import Step
from rules.refusal import Refusal
from storage.tables import Request

TOPICS = ("personnel", "apparatus", "activities", "location")
LONGEST = 1000


def check_in(
    tx: Tx, request: Request, report: Mapping[str, str] | None, at: datetime | None = None
) -> None:
    """`report` has the four topics, or free "words". With None, the last report is repeated."""
    require_reporting(tx, request)
    given = _given(request, report)
    when = happened(tx, at, {"dispatched": request.dispatched_at})
    begin_step(tx, request, Step.CHECK_IN, "the daily report", small=True)
    if when >= (request.reported_at or when):
        request.report, request.reported_at = given, when
    confirm_dispatch(tx, [seat for seat in request.working if seat.leads], when)
    leader, tell = request.holder("leader"), _readers(tx)
    if report and speaks_of_an_injury(describe(given)):
        tell += at_the_desk(tx)
    same = " no change" if report is None else ""
    tx.log(
        Event.CHECKIN,
        f"{request.name} reports{same}{as_of(tx, when)[:-1]}: {describe(given)}",
        request,
        tell=tell,
        on_behalf_of=leader.name if leader and leader is not actor(tx) else None,
        report=given,
        when=when.isoformat(),
    )


def _given(request: Request, report: Mapping[str, str] | None) -> dict[str, str]:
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
    return given


def _readers(tx: Tx) -> list[Recipient]:
    """Only a profile's rolling report is passed on. A daily check-in stays in the thread."""
    if (rolling := tx.profile.duties.report) is None:
        return []
    copies = (person for role in rolling.copy_to for person in with_role(tx, role))
    return [CHANNEL, *at_the_desk(tx), *copies]


def require_reporting(tx: Tx, request: Request) -> None:
    permit(tx, request, Step.CHECK_IN)


def describe(report: Mapping[str, str]) -> str:
    parts = (
        said if topic == "words" else f"{topic.title()}: {said}" for topic, said in report.items()
    )
    return " | ".join(parts)
