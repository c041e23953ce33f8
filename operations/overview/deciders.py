"""Whose words can still decide whether an engine goes."""

from datetime import datetime

from sqlalchemy import select

from operations.base.journal import can_come_back
from operations.base.people import may_answer
from operations.base.tx import Tx
from operations.teams.codes import latest_questions
from rules.events import Notice
from storage.tables import Outbox


def deciders(tx: Tx) -> dict[str, datetime]:
    """Each one's Slack id, and when they could first have answered.

    Coordinators are left out, since they enter again whatever an outage lost.
    """
    questions = [asked for request in tx.active_requests() for asked in request.approvals]
    questions += [asked for asked in latest_questions(tx) if can_come_back(tx, asked.request)]
    since = [(person, asked.asked_at) for asked in questions for person in may_answer(tx, asked)]
    codes = {asked.request.code for asked in questions}
    posted = select(Outbox).where(Outbox.notice == Notice.APPROVAL, Outbox.subject.in_(codes))
    # They may since have stopped acting for their chief.
    since += [(row.person, row.created_at) for row in tx.session.scalars(posted) if row.person]
    since.sort(key=lambda each: each[1], reverse=True)
    return {
        person.slack_id: at
        for person, at in since
        if person.slack_id and "coordinator" not in person.roles
    }
