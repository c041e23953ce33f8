"""What `forms` gives for each kind of subject, in Slack and on the command line."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from operations.alarms.worksheet import may_have_worksheet
from operations.base.tx import Tx
from operations.overview.report import open_period, report
from operations.paperwork.access import share_of
from operations.paperwork.deployment import deployment
from rules.refusal import Refusal
from scheduler import alarms
from storage.tables import Outbox, Request, Subject
from views import report as figures
from views.blocks import Message, answer
from views.content import Files
from views.paperwork import packet


@dataclass(frozen=True)
class Kind:
    """Both are given the subject, and the agency that was typed after it, if any.

    `authorise` raises a Refusal. It runs when the files are asked for, and again when they are
    sent. On the command line `tx.actor` is None.
    """

    authorise: Callable[[Tx, Any, str | None], object]
    files: Callable[[Tx, Any, str | None], Files]


def _deployment(tx: Tx, request: Request, agency: str | None) -> Files:
    return packet(tx, deployment(tx, request, share_of(tx, request, agency)))


# By the first letter of the subject's code, as in `storage.tables.SUBJECTS`.
KINDS = {"R": Kind(share_of, _deployment), "A": Kind(may_have_worksheet, alarms.paperwork)}


def paperwork(tx: Tx, subject: Subject, agency: str | None) -> Files:
    kind = KINDS[subject.code[0]]
    kind.authorise(tx, subject, agency)
    return kind.files(tx, subject, agency)


def forms_notice(tx: Tx, subject: Subject, row: Outbox) -> Files | Message | None:
    return _as_asker(tx, row, lambda asker: paperwork(asker, subject, row.about["agency"]))


def figures_notice(tx: Tx, centre: Subject, row: Outbox) -> Files | Message | None:
    def draw(asker: Tx) -> Files:
        return figures.files(asker, report(asker, open_period(asker, row.about["period"])))

    return _as_asker(tx, row, draw)


def _as_asker(tx: Tx, row: Outbox, draw: Callable[[Tx], Files]) -> Files | Message | None:
    """They may have lost a role, or left the roster, since they asked."""
    if not (row.person and row.person.active):
        return None
    try:
        return draw(replace(tx, actor=row.person))
    except Refusal as refusal:
        return answer(f"The files you asked for were not sent. {refusal}")
