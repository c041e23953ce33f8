"""Texts in both directions, the keywords that the network acts on, and the account's list."""

from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, date, datetime
from email.utils import format_datetime
from urllib.parse import urlencode

from practice.errors import NotPossibleError
from practice.services.blocks import Json
from practice.services.exchange import (
    ACCOUNT_SID,
    DEMO_WEBHOOK,
    NUMBER,
    Contact,
    Direction,
    Exchange,
    Number,
    TwilioError,
)

TEXT_CHARACTERS = 1600
USUAL_PAGE, LARGEST_PAGE = 50, 1000

STOP_WORDS = {"STOP", "STOPALL", "UNSUBSCRIBE", "CANCEL", "END", "QUIT", "REVOKE", "OPTOUT"}
START_WORDS = {"START", "UNSTOP", "YES"}
HELP_WORDS = {"HELP", "INFO"}

_STOPPED = "This number will send you no more texts. To get them again, reply START."
_STARTED = "This number can text you again. To end its texts, reply STOP."
_HELP = "To end texts from this number, reply STOP."
_DEMO = "This number still has Twilio's demo webhook, which sent this answer."


class Texts:
    def __init__(self, exchange: Exchange, now: Callable[[], datetime]) -> None:
        self._exchange = exchange
        self._now = now

    def send(self, args: Json) -> Contact:
        to, body = args.get("To", ""), args.get("Body", "")
        self._exchange.check_recipient(to, unverified_code=21608)
        sender = args.get("From") or (NUMBER if args.get("MessagingServiceSid") else "")
        number = self._exchange.numbers.get(sender)
        if number is None or not number.sms:
            raise TwilioError(400, 21606, "The 'From' number cannot text for this account")
        if not body:
            raise TwilioError(400, 21602, "A message body is required")
        if len(body) > TEXT_CHARACTERS:
            raise TwilioError(400, 21617, f"The body is over {TEXT_CHARACTERS} characters")
        if (to, sender) in self._exchange.opted_out:
            raise TwilioError(400, 21610, f"{to} has opted out of texts from this number")
        return self._outbound(number, to, body, "outbound-api")

    def receive(self, sender: str, to: str, body: str) -> Contact:
        number = self._exchange.numbers.get(to)
        if number is None or not number.sms:
            raise NotPossibleError(f"{to} does not take texts.")
        if not 0 < len(body.strip()) <= TEXT_CHARACTERS:
            raise NotPossibleError(f"A text has from 1 to {TEXT_CHARACTERS} characters.")
        word = body.strip().upper()
        direction: Direction = "network" if word in HELP_WORDS else "inbound"
        text = self._exchange.record(self._text(sender, to, body, "received", direction))
        if stock := self._obey(word, (sender, to)):
            self._exchange.record(self._text(to, sender, stock, "delivered", "network"))
        elif number.sms_url == DEMO_WEBHOOK and (sender, to) not in self._exchange.opted_out:
            self._outbound(number, sender, _DEMO, "outbound-reply")
        return text

    def listed(self, path: str, args: Json) -> Json:
        """Newest first. A page token names a text, so that a new one shifts nothing."""
        size = min(_whole_number(args, "PageSize") or USUAL_PAGE, LARGEST_PAGE)
        page = _whole_number(args, "Page")
        found = _matching(self._exchange.log, args)
        if token := args.get("PageToken"):
            found = [text for text in found if text.sid < token.removeprefix("PA")]
        following = None
        if len(found) > size:
            place = {"PageSize": size, "Page": page + 1, "PageToken": f"PA{found[size - 1].sid}"}
            following = f"{path}?{urlencode(args | place)}"
        messages = [resource(text) for text in found[:size]]
        return {"messages": messages, "page": page, "page_size": size, "next_page_uri": following}

    def _obey(self, word: str, pair: tuple[str, str]) -> str | None:
        """A keyword counts only when it is the whole text. Returns the network's own answer."""
        opted_out = self._exchange.opted_out
        if word in STOP_WORDS:
            opted_out.add(pair)
            return _STOPPED
        if word in START_WORDS and pair in opted_out:
            opted_out.remove(pair)
            return _STARTED
        return _HELP if word in HELP_WORDS else None

    def _outbound(self, number: Number, to: str, body: str, direction: Direction) -> Contact:
        text = self._text(number.number, to, body, "delivered", direction)
        if code := self._why_undelivered(number, to):
            text = replace(text, status="undelivered", error_code=code)
        return self._exchange.record(text)

    def _why_undelivered(self, number: Number, to: str) -> int | None:
        if not number.registered and to.startswith("+1"):
            return 30032 if number.toll_free else 30034
        return 30003 if to in self._exchange.unreachable else None

    def _text(self, sender: str, to: str, body: str, status: str, direction: Direction) -> Contact:
        sid, at = self._exchange.new_sid("SM"), self._now().timestamp()
        return Contact("text", to, body, sid, status, at, sender, direction)


def resource(text: Contact) -> Json:
    sent = format_datetime(datetime.fromtimestamp(text.at, UTC))
    return {
        "sid": text.sid,
        "account_sid": ACCOUNT_SID,
        "from": text.sender,
        "to": text.to,
        "body": text.body,
        "direction": text.direction,
        "status": text.status,
        "error_code": text.error_code,
        "num_segments": str(text.segments),
        "num_media": "0",
        "date_created": sent,
        "date_sent": sent,
    }


def _matching(log: list[Contact], args: Json) -> list[Contact]:
    first = _day(args, "DateSent>") or _day(args, "DateSent") or date.min
    last = _day(args, "DateSent<") or _day(args, "DateSent") or date.max
    return [
        text
        for text in reversed(log)
        if text.kind == "text"
        and text.direction != "network"
        and args.get("To", text.to) == text.to
        and args.get("From", text.sender) == text.sender
        and first <= datetime.fromtimestamp(text.at, UTC).date() <= last
    ]


def _day(args: Json, name: str) -> date | None:
    """Twilio promises only whole days, in GMT, so a time of day narrows nothing here."""
    try:
        return datetime.fromisoformat(args[name]).date() if name in args else None
    except ValueError:
        raise TwilioError(400, 20001, f"{name} is not a date") from None


def _whole_number(args: Json, name: str) -> int:
    if not (text := str(args.get(name, 0))).isdecimal():
        raise TwilioError(400, 20001, f"{name} is not a whole number")
    return int(text)
