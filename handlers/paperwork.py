"""Asking for paperwork and season figures."""

from handlers.kit import Command, Handlers
from handlers.parsing.words import Words
from operations.base.tx import Tx
from operations.overview.report import open_period, report
from operations.paperwork.access import find_by_code, send_files
from rules.events import Notice
from rules.report_period import EXAMPLES
from scheduler.paperwork import KINDS
from storage.tables import Subject
from views.blocks import Message, answer
from views.report import summary

BY_ROLE = "Chiefs and coordinators; leaders for their own team"


def _subject(tx: Tx, words: Words) -> Subject:
    if words and (subject := find_by_code(tx, words.rest[0], KINDS)):
        del words.rest[0]
        return subject
    return words.request(tx)


def _forms(tx: Tx, words: Words) -> Message:
    subject, agency = _subject(tx, words), words.agency(tx)
    words.end("forms R12")
    KINDS[subject.code[0]].authorise(tx, subject, agency)
    send_files(tx, Notice.FORMS, subject, {"agency": agency})
    return answer(f"The paperwork for {subject.code} is on its way to your direct messages.")


def _report(tx: Tx, words: Words) -> Message:
    days = open_period(tx, words.text())
    send_files(tx, Notice.FIGURES, tx.centre, {"period": str(days)})
    return summary(tx, report(tx, days))


HANDLERS = Handlers(
    [
        Command(
            "forms",
            "forms R12",
            "Sends you the manifest, ICS-214, F-42 worksheets, ICS-213 and ICS-225. "
            "Add an agency for only its people",
            BY_ROLE,
            run=_forms,
            aliases=("paperwork",),
        ),
        Command(
            "report",
            "report last month",
            f"Each agency's figures, with charts and a CSV. Alone, this year. Periods: {EXAMPLES}",
            BY_ROLE,
            run=_report,
        ),
    ]
)
