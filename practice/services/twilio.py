"""Twilio's REST API, as far as the bot uses it."""

import base64

from practice.services import texts
from practice.services.blocks import Json
from practice.services.calls import TWIML_CHARACTERS, Calls
from practice.services.exchange import (
    ACCOUNT_SID,
    AUTH_TOKEN,
    Contact,
    Exchange,
    Number,
    TwilioError,
)
from practice.services.texts import TEXT_CHARACTERS
from practice.services.workspace import Workspace

__all__ = [
    "ACCOUNT_SID",
    "AUTH_TOKEN",
    "TEXT_CHARACTERS",
    "TWIML_CHARACTERS",
    "Contact",
    "Twilio",
    "TwilioError",
]


class Twilio:
    def __init__(self, workspace: Workspace) -> None:
        self.exchange = Exchange()
        self.texts = texts.Texts(self.exchange, workspace.now)
        self.calls = Calls(self.exchange, workspace)
        self.contacts = self.exchange.placed
        self.unreachable = self.exchange.unreachable

    def authorise(self, account: str, authorization: str) -> None:
        expected = base64.b64encode(f"{ACCOUNT_SID}:{self.exchange.token}".encode()).decode()
        if account != ACCOUNT_SID or authorization != f"Basic {expected}":
            raise TwilioError(401, 20003, "Authenticate")

    def create(self, resource: str, args: Json) -> Json:
        """Accepted, which says nothing of how it will end."""
        if resource == "Messages":
            unknown = {"status": "queued", "error_code": None, "date_sent": None}
            return texts.resource(self.texts.send(args)) | unknown
        if resource == "Calls":
            unknown = {"status": "queued", "answered_by": None}
            return self.calls.resource(self.calls.place(args)) | unknown
        raise TwilioError(405, 20004, "Method not allowed")

    def fetch(self, resource: str, sid: str) -> Json:
        contact = next((each for each in self.exchange.log if each.sid == sid), None)
        if contact and (contact.kind, resource) == ("text", "Messages"):
            return texts.resource(contact)
        if contact and (contact.kind, resource) == ("call", "Calls"):
            return self.calls.resource(contact)
        raise TwilioError(404, 20404, f"{sid} was not found")

    def read(self, resource: str, path: str, args: Json) -> Json:
        if resource == "Account":
            kind = "Trial" if self.exchange.trial else "Full"
            return {
                "sid": ACCOUNT_SID,
                "friendly_name": "Practice",
                "status": "active",
                "type": kind,
            }
        if resource == "Messages":
            return self.texts.listed(path, args)
        if resource == "IncomingPhoneNumbers":
            numbers = [_number(place, n) for place, n in enumerate(self.exchange.numbers.values())]
            wanted = [n for n in numbers if args.get("PhoneNumber", "") in n["phone_number"]]
            return {"incoming_phone_numbers": wanted, "page": 0, "next_page_uri": None}
        raise TwilioError(405, 20004, "Method not allowed")


def _number(place: int, number: Number) -> Json:
    """Whether it is registered is not shown here: only a text that fails reveals that."""
    return {
        "sid": f"PN{place:032x}",
        "account_sid": ACCOUNT_SID,
        "phone_number": number.number,
        "capabilities": {"sms": number.sms, "mms": number.sms, "voice": number.voice, "fax": False},
        "sms_url": number.sms_url,
        "sms_method": "POST",
        "status": "in-use",
    }
