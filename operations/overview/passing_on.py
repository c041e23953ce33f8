"""Words that the bot could not act on, passed to someone who can."""

from collections.abc import Sequence
from datetime import timedelta

from operations.base.access import actor
from operations.base.people import at_the_desk
from operations.base.tx import Tx
from operations.teams.doubted import names_any, put_in_doubt
from operations.teams.meant import own_questions
from operations.teams.objection import dormant_yeses
from operations.teams.verdicts import accepted, objection_stands
from operations.teams.yeses import objected_yeses, objections_among
from rules.events import Event
from rules.wording import phone_text
from storage.tables import Alarm, Approval, Request, Subject

LONGEST = 600
LATE = timedelta(minutes=1)


def pass_to_the_desk(
    tx: Tx,
    words: str,
    subject: Subject | None = None,
    yeses: Sequence[Approval] = (),
    is_too_late: bool = False,
) -> None:
    """`yeses` are theirs, which the words may be meant to take back."""
    person = actor(tx)
    how = "texted" if tx.heard.by_phone else "wrote"
    if (at := tx.heard.written_at) and tx.now - at > LATE:
        how += f" at {tx.clock(at)}"
    said = [f'{tx.heard.signed or person.name} {how}: "{words[:LONGEST]}"']
    said += ["That came too late to count."] if is_too_late else []
    said += dict.fromkeys(_how_it_stands(tx, yes) for yes in yeses)
    limited = [asked for asked in own_questions(tx) if _may_limit(words, asked)]
    put_in_doubt(tx, [*yeses, *dormant_yeses(tx), *limited], words)
    reach = f"phone them: {phone_text(person.phone)}" if person.phone else "message them"
    about = subject if isinstance(subject, Request | Alarm) else None
    tx.log(Event.PASSED_ON, " ".join([*said, f"Please {reach}."]), about, tell=at_the_desk(tx))


def _may_limit(words: str, asked: Approval) -> bool:
    """ "Keep 28" counts as much before a yes as after it, and anything does while they object."""
    objected = objections_among(asked.request.approvals)
    return names_any(words, asked.asked_slots) or any(map(asked.is_asked_of_the_same, objected))


def _how_it_stands(tx: Tx, yes: Approval) -> str:
    if objected := objected_yeses(yes):
        return objection_stands(tx, objected[-1])
    part = f" for only {accepted(yes)}" if yes.declined else ""
    return f"Nothing more goes until you or they confirm the yes{part}: {yes.question}"
