"""Reading files back as the person who asked for them would."""

import csv
import io
from datetime import UTC, datetime

from pypdf import PdfReader

from operations.paperwork.deployment import deployment
from tests.harness import LOCAL
from views.paperwork.worksheets import as_csv


def local(text):
    return datetime.fromisoformat(text).replace(tzinfo=LOCAL)


def jump(desk, text):
    """Straight there, without stopping at each reminder on the way."""
    desk.clock.move_to(local(text).astimezone(UTC))


def offer_known_engines(desk):
    """So that 1201A is E11, E21, E22, E31 and E32, wherever it goes."""
    desk.offer(BRK="E11 leader Burbank BC A trainee Burbank BC B", GLN="E21 E22", PAS="E31 E32")


def pages(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


def rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def received(member):
    """The latest files in their DMs, by name."""
    return {file.name: file.bytes for file in [m for m in member.messages() if m.files][-1].files}


def fetch(member, words):
    assert "on its way" in member.types(f"/strike forms {words}")
    return received(member)


def only(found, *phrases):
    (page,) = [page for page in found if all(phrase in page for phrase in phrases)]
    return page


def f42_rows(desk, code="R1"):
    """For a story about the hours alone, which need not wait for five forms to be typeset."""
    with desk.bot.desk.glance() as tx:
        return rows(as_csv(tx, deployment(tx, tx.subject(code), None)))
