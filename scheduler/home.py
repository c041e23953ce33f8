"""The notice that draws a Home."""

from operations.base.tx import Tx
from operations.overview import home
from storage.tables import Outbox, Subject
from views import home as views
from views.content import Home


def draw(tx: Tx, centre: Subject, row: Outbox) -> Home:
    person = row.person
    # The row keeps the account that it was last drawn for, which may no longer be this person's.
    if person is None or not person.active or row.channel not in (None, person.slack_id):
        return views.stranger(tx.profile)
    return views.resting() if home.is_resting(row) else views.home(tx, home.page(tx, person))
