"""Twilio's texts and calls, as far as the bot uses them."""

import base64
import re
from dataclasses import dataclass
from typing import Literal
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException, ElementTree  # type: ignore[import-untyped]

from practice.services.blocks import Json
from practice.services.workspace import Workspace

ACCOUNT_SID = "AC" + "0" * 32
AUTH_TOKEN = "practice-auth-token"
TEXT_CHARACTERS = 1600
TWIML_CHARACTERS = 4000

_E164 = re.compile(r"\+[1-9][0-9]{7,14}")


class TwilioError(Exception):
    def __init__(self, status: int, code: int, message: str) -> None:
        super().__init__(message)
        self.status = status
        self.body = {"status": status, "code": code, "message": message, "more_info": ""}


@dataclass(frozen=True)
class Contact:
    """One text or call, with the status it ends in."""

    kind: Literal["text", "call"]
    to: str
    body: str
    sid: str
    status: str
    at: float


class Twilio:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.contacts: list[Contact] = []
        self.unreachable: set[str] = set()

    def authorise(self, account: str, authorization: str) -> None:
        expected = base64.b64encode(f"{ACCOUNT_SID}:{AUTH_TOKEN}".encode()).decode()
        if account != ACCOUNT_SID or authorization != f"Basic {expected}":
            raise TwilioError(401, 20003, "Authenticate")

    def create(self, resource: str, args: Json) -> Json:
        to = args.get("To", "")
        if not _E164.fullmatch(to):
            raise TwilioError(400, 21211, f"The 'To' number {to} is not valid")
        by_service = resource == "Messages" and args.get("MessagingServiceSid")
        if not (by_service or _E164.fullmatch(args.get("From", ""))):
            raise TwilioError(400, 21606, "The 'From' number is not valid")
        reached, at = to not in self.unreachable, self._workspace.now().timestamp()
        serial = f"{len(self.contacts) + 1:032x}"
        if resource == "Messages":
            status = "delivered" if reached else "undelivered"
            contact = Contact("text", to, _text(args.get("Body", "")), f"SM{serial}", status, at)
        else:
            status = "completed" if reached else "no-answer"
            contact = Contact("call", to, _spoken(args.get("Twiml", "")), f"CA{serial}", status, at)
        self.contacts.append(contact)
        return {"sid": contact.sid, "to": to, "status": "queued", "error_code": None}

    def fetch(self, resource: str, sid: str) -> Json:
        for contact in self.contacts:
            if contact.sid == sid and (contact.kind == "text") == (resource == "Messages"):
                code = 30003 if contact.status == "undelivered" else None
                return {"sid": sid, "to": contact.to, "status": contact.status, "error_code": code}
        raise TwilioError(404, 20404, f"{sid} was not found")


def _text(body: str) -> str:
    if not body:
        raise TwilioError(400, 21602, "A message body is required")
    if len(body) > TEXT_CHARACTERS:
        raise TwilioError(400, 21617, f"The body is over {TEXT_CHARACTERS} characters")
    return body


def _spoken(twiml: str) -> str:
    if len(twiml) > TWIML_CHARACTERS:
        raise TwilioError(400, 32018, f"The TwiML is over {TWIML_CHARACTERS} characters")
    try:
        root = ElementTree.fromstring(twiml)
    except (ParseError, DefusedXmlException) as error:
        raise TwilioError(400, 12100, f"The TwiML is not well formed: {error}") from None
    if root.tag != "Response":
        raise TwilioError(400, 12100, "TwiML starts with <Response>")
    return " ".join("".join(say.itertext()) for say in root.iter("Say"))
