"""What is wrong with the phone, until something shows that it has been mended."""

from operations.base import dead_ends
from operations.base.people import at_number, at_the_desk
from operations.base.tx import Tx
from rules.events import Event
from storage.tables import Person

OPTED_OUT = "21610"
TOKEN, SENDER = "phone/token", "phone/sender"
_NUMBER = "phone/number/"
CAUSES = {"20003": TOKEN, "401": TOKEN, "30034": SENDER, "30032": SENDER}
FAULTS = {
    TOKEN: "Twilio refuses the account or its token, so no text or call goes out or is read. "
    "Check TWILIO_ACCOUNT_SID and TWILIO_AUTH_TOKEN.",
    SENDER: "Carriers are blocking Strike Desk's texts, because its number is not registered. "
    "Calls still go. Register the number in the Twilio console.",
}


def troubles(tx: Tx) -> set[str]:
    return {key for key in dead_ends.known(tx) if key.startswith("phone/")}


def faults(tx: Tx) -> list[str]:
    """Those that stop every text."""
    return [FAULTS[key] for key in sorted(troubles(tx)) if key in FAULTS]


def opted_out(tx: Tx) -> list[str]:
    numbers = (key.removeprefix(_NUMBER) for key in troubles(tx) if key.startswith(_NUMBER))
    return [_opt_out(person) for number in sorted(numbers) for person in at_number(tx, number)]


def is_closed_to_texts(tx: Tx, person: Person) -> bool:
    return not troubles(tx).isdisjoint({TOKEN, SENDER, f"{_NUMBER}{person.phone}"})


def note_error(tx: Tx, error: str | None, person: Person | None = None) -> None:
    """`error` ends in Twilio's code."""
    code = (error or "").rpartition(" ")[2]
    if code in CAUSES:
        _report(tx, CAUSES[code], FAULTS[CAUSES[code]])
    elif code == OPTED_OUT and person:
        _report(tx, f"{_NUMBER}{person.phone}", _opt_out(person))


def note_delivery(tx: Tx, person: Person) -> None:
    dead_ends.mend(tx, SENDER)
    opt_in(tx, person)


def opt_in(tx: Tx, person: Person) -> None:
    dead_ends.mend(tx, f"{_NUMBER}{person.phone}")


def _opt_out(person: Person) -> str:
    return (
        f"{person.contact} has opted out of texts, and gets only calls. "
        "They can opt back in from that phone, with the word START."
    )


def _report(tx: Tx, key: str, text: str) -> None:
    if key not in troubles(tx):
        dead_ends.add(tx, key)
        tx.log(Event.UNDELIVERED, text, tell=at_the_desk(tx), automatic=True)
