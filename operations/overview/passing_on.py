"""Words that the bot could not act on, passed to someone who can."""

from operations.base.access import actor
from operations.base.people import at_the_desk
from operations.base.tx import Tx
from rules.events import Event
from storage.tables import Alarm, Request, Subject

LONGEST = 600


def pass_to_the_desk(tx: Tx, words: str, subject: Subject | None = None) -> None:
    person = actor(tx)
    how = "texted" if tx.heard.by_phone else "wrote"
    number = f" ({person.phone})" if person.phone else ""
    text = (
        f'{tx.heard.signed or person.name}{number} {how}: "{words[:LONGEST]}" Please answer them.'
    )
    about = subject if isinstance(subject, Request | Alarm) else None
    tx.log(Event.PASSED_ON, text, about, tell=at_the_desk(tx))
