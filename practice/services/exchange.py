"""Everything the stand-in remembers of the phone: the account, its numbers, texts and calls."""

import itertools
import re
from dataclasses import dataclass
from typing import Literal

from practice.services.segments import segments

ACCOUNT_SID = "AC" + "0" * 32
AUTH_TOKEN = "practice-auth-token"
NUMBER = "+15005550006"
DEMO_WEBHOOK = "https://demo.twilio.com/welcome/sms/reply/"

_E164 = re.compile(r"\+[1-9][0-9]{7,14}")
_TOLL_FREE = re.compile(r"\+18(00|33|44|55|66|77|88)\d{7}")

# "network" is a keyword or its stock answer, which the account's own log never shows.
Direction = Literal["outbound-api", "outbound-reply", "inbound", "network"]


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
    sender: str = NUMBER
    direction: Direction = "outbound-api"
    error_code: int | None = None
    answered_by: str | None = None

    @property
    def segments(self) -> int:
        return segments(self.body)


@dataclass
class Number:
    """One that the account owns. A newly bought one has `DEMO_WEBHOOK`, and is not registered."""

    number: str
    sms: bool = True
    voice: bool = True
    sms_url: str = ""
    registered: bool = True

    @property
    def toll_free(self) -> bool:
        return bool(_TOLL_FREE.fullmatch(self.number))


class Exchange:
    """Tests change these in place."""

    def __init__(self) -> None:
        self.token = AUTH_TOKEN
        self.trial = False
        self.verified: set[str] = set()  # all that a trial account may reach
        self.numbers = {NUMBER: Number(NUMBER)}
        self.unreachable: set[str] = set()
        self.voicemail: set[str] = set()
        self.undetected: set[str] = set()  # where Twilio cannot tell a person from a machine
        self.opted_out: set[tuple[str, str]] = set()  # their number, and the account's
        self.log: list[Contact] = []
        self.placed: list[Contact] = []  # the part of the log that the bot asked for
        self._serial = itertools.count(1)

    def new_sid(self, prefix: str) -> str:
        return f"{prefix}{next(self._serial):032x}"

    def record(self, contact: Contact) -> Contact:
        self.log.append(contact)
        if contact.direction == "outbound-api":
            self.placed.append(contact)
        return contact

    def check_recipient(self, to: str, unverified_code: int) -> None:
        if not _E164.fullmatch(to):
            raise TwilioError(400, 21211, f"The 'To' number {to} is not valid")
        if self.trial and to not in self.verified:
            raise TwilioError(400, unverified_code, f"A trial account has not verified {to}")
