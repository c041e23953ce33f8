"""Twilio: the account, its number and, on request, one text."""

import time
from collections.abc import Iterator
from typing import Any

from bot.desk import open_twilio
from bot.settings import Settings
from operations.base import lines
from rules.phone import FINAL
from rules.refusal import Refusal
from rules.roster import cells
from rules.roster.health import Finding
from rules.wording import listed
from scheduler.twilio import Trouble

PATIENCE_SECONDS = 30


class Phone:
    def __init__(self, settings: Settings) -> None:
        self._settings, self._twilio = settings, open_twilio(settings)
        self._signed_in = False

    def check_account(self) -> Iterator[Finding]:
        if not self._settings.has_phones:
            yield Finding("ok", "Twilio is not set up, so there are no texts or calls.")
            return
        try:
            account, number = self._twilio.account(), self._twilio.own_number()
        except Trouble as trouble:
            yield _failed("The account could not be checked", trouble.error)
            return
        self._signed_in = True
        if account.get("status") != "active":
            text = f"The Twilio account is {account.get('status')}."
            yield Finding("fault", text, "Settle that in the Twilio console.")
        elif account.get("type") == "Trial":
            text = "It is a trial account, which reaches only numbers that it has verified."
            yield Finding("warning", text, "Upgrade it in the Twilio console.")
        else:
            yield Finding("ok", "The Twilio account and its token work.")
        yield from self._check_number(number)

    def _check_number(self, number: dict[str, Any] | None) -> Iterator[Finding]:
        own = self._settings.twilio_from
        if number is None:
            yield Finding("fault", f"{own} is not one of its numbers.", "Correct TWILIO_FROM.")
            return
        able = {name.lower() for name, can in number.get("capabilities", {}).items() if can}
        if lacking := [
            does for kind, does in {"sms": "text", "voice": "call"}.items() if kind not in able
        ]:
            text = f"{own} cannot {listed(lacking, 'or')}."
            yield Finding("fault", text, "Use a number that can do both.")
        else:
            yield Finding("ok", f"{own} can text and call. To try it: doctor --text NUMBER")
        if "demo.twilio.com" in (number.get("sms_url") or ""):
            text = "Twilio's demo still answers every text to that number."
            yield Finding("warning", text, "Clear the number's messaging webhook in the console.")

    def try_text(self, typed: str | None) -> Iterator[Finding]:
        if typed is None:
            return
        if not self._signed_in:
            yield Finding("fault", "No text was sent.", "Set up Twilio first.")
            return
        try:
            to = cells.phone(typed) or ""
            status, error = self._outcome(self._twilio.place("text", to, "Strike Desk: a test."))
        except Refusal:
            yield Finding("fault", f"{typed} is not a phone number.", "Type it as 818-555-0100.")
        except Trouble as trouble:
            yield _failed("The text was not sent", trouble.error)
        else:
            yield _result(to, status, error)

    def _outcome(self, sid: str) -> tuple[str, str | None]:
        give_up = time.monotonic() + PATIENCE_SECONDS
        while (found := self._twilio.status("text", sid))[0] not in FINAL:
            if time.monotonic() > give_up:
                break
            time.sleep(1)
        return found


def _result(to: str, status: str, error: str | None) -> Finding:
    if status == "delivered":
        return Finding("ok", f"The text to {to} was delivered.")
    if status in FINAL:
        return _failed(f"The text to {to} was not delivered", error or status)
    return Finding("warning", f"The text to {to} is still {status}.", "Look at that phone.")


def _failed(what: str, error: str) -> Finding:
    code = error.rpartition(" ")[2]
    mend = "Look the code up at Twilio, and check the network."
    if code in lines.CAUSES:
        mend = lines.FAULTS[lines.CAUSES[code]]
    elif code == lines.OPTED_OUT:
        mend = "That phone has opted out. Text START from it."
    return Finding("fault", f"{what} ({error}).", mend)
