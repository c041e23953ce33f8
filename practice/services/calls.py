"""Calls: who picks up, what they hear, and what a key press sends to the bot."""

import http.client
import re
from dataclasses import dataclass, field, replace

from practice.errors import NotPossibleError
from practice.services import twiml, webhooks
from practice.services.blocks import Json
from practice.services.exchange import ACCOUNT_SID, Contact, Exchange, TwilioError
from practice.services.workspace import Refused, Workspace

TWIML_CHARACTERS = 4000
APPLICATION_ERROR = "The call ends with Twilio's message about an application error."

_MACHINE = {"Enable": "machine_start", "DetectMessageEnd": "machine_end_beep"}
_KEYS = re.compile(r"[0-9*#]+")


@dataclass
class Conversation:
    """How a call goes on after it is placed."""

    call: Contact
    gather: twiml.Gather | None  # what is listening for a key, if a person is there to press one
    ends: float
    turns: list[tuple[str, str]] = field(default_factory=list)  # the keys, and what was heard


class Calls:
    def __init__(self, exchange: Exchange, workspace: Workspace) -> None:
        self._exchange = exchange
        self._workspace = workspace
        self.webhook: webhooks.Webhook = webhooks.over_loopback
        self.conversations: dict[str, Conversation] = {}

    def place(self, args: Json) -> Contact:
        exchange, to = self._exchange, args.get("To", "")
        exchange.check_recipient(to, unverified_code=21219)
        number = exchange.numbers.get(args.get("From", ""))
        if number is None or not number.voice:
            raise TwilioError(400, 21210, "The 'From' number cannot call for this account")
        if len(args.get("Twiml", "")) > TWIML_CHARACTERS:
            raise TwilioError(400, 32018, f"The TwiML is over {TWIML_CHARACTERS} characters")
        script, answered_by = twiml.read(args.get("Twiml", "")), self._detected(to, args)
        sid, now = exchange.new_sid("CA"), self._now()
        call = Contact("call", to, script.spoken, sid, "no-answer", now, number.number)
        if to not in exchange.unreachable:
            call = replace(call, status="completed", answered_by=answered_by)
        gather = None if to in exchange.unreachable | exchange.voicemail else script.gather
        self.conversations[sid] = Conversation(call, gather, now + script.seconds)
        return exchange.record(call)

    def resource(self, call: Contact) -> Json:
        return {
            "sid": call.sid,
            "account_sid": ACCOUNT_SID,
            "from": call.sender,
            "to": call.to,
            "direction": call.direction,
            "status": "in-progress" if self._is_listening(call.sid) else call.status,
            "answered_by": call.answered_by,
        }

    def press(self, sid: str, keys: str, late: bool) -> str:
        """What the caller then hears. The workspace is not locked while the bot is asked."""
        with self._workspace.changed:
            conversation = self.conversations.get(sid)
            if conversation is None or (gather := conversation.gather) is None:
                raise NotPossibleError("That call is not waiting for a key.")
            if not (late or self._is_listening(sid)):
                raise NotPossibleError("That call has ended.")
            if not _KEYS.fullmatch(keys):
                raise NotPossibleError("A keypad has only digits, * and #.")
            if not (digits := gather.digits(keys)):
                return ""
        script = self._ask_bot(gather.action, _fields(conversation.call, digits))
        with self._workspace.changed:
            conversation.gather, conversation.ends = script.gather, self._now() + script.seconds
            conversation.turns.append((digits, script.spoken))
            self._workspace.touch()
        return script.spoken

    def _ask_bot(self, url: str, fields: dict[str, str]) -> twiml.Script:
        try:
            status, answer = self.webhook(url, *webhooks.signed(self._exchange.token, url, fields))
            if status != 200:
                raise TwilioError(502, 11200, f"{url} answered {status}")
            return twiml.read(answer)
        except TwilioError as error:
            refused = Refused("twilio.Gather", str(error.body["code"]), str(error))
        except (OSError, http.client.HTTPException) as error:
            refused = Refused("twilio.Gather", "11200", f"{url}: {type(error).__name__}")
        self._workspace.refused.append(refused)
        return twiml.Script(APPLICATION_ERROR, None, 0)

    def _detected(self, to: str, args: Json) -> str | None:
        """Unless detection is asked for, voicemail looks just like a person."""
        if (detection := args.get("MachineDetection")) is None:
            return None
        if detection not in _MACHINE:
            raise TwilioError(400, 20001, f"MachineDetection cannot be {detection}")
        if to in self._exchange.undetected:
            return "unknown"
        return _MACHINE[detection] if to in self._exchange.voicemail else "human"

    def _is_listening(self, sid: str) -> bool:
        conversation = self.conversations[sid]
        return conversation.gather is not None and self._now() < conversation.ends

    def _now(self) -> float:
        return self._workspace.now().timestamp()


def _fields(call: Contact, digits: str) -> dict[str, str]:
    return {
        "AccountSid": ACCOUNT_SID,
        "ApiVersion": "2010-04-01",
        "CallSid": call.sid,
        "CallStatus": "in-progress",
        "Called": call.to,
        "Caller": call.sender,
        "CallerCity": "",  # Twilio sends empty fields, and signs them too
        "Digits": digits,
        "Direction": call.direction,
        "From": call.sender,
        "To": call.to,
    }
