"""Calls to Twilio, with each failure sorted by what should be done about it."""

import hmac
from base64 import b64encode
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any
from urllib.parse import urlencode, urljoin, urlsplit

from rules.phone import Text, call_result

if TYPE_CHECKING:
    import httpx

TIMEOUT_SECONDS = 8
RING_SECONDS = 40
PAGE = 50
VALID_SECONDS = 900  # Twilio would otherwise keep trying a text for ten hours
RESOURCES = {"text": "Messages", "call": "Calls"}


@dataclass
class Trouble(Exception):  # noqa: N818
    error: str
    permanent: bool = False
    may_have_gone: bool = False
    retry_after: int | None = None

    def __str__(self) -> str:
        return self.error


class Twilio:
    def __init__(
        self,
        api_url: str,
        account: str,
        token: str,
        number: str,
        transport: "httpx.BaseTransport | None" = None,
    ) -> None:
        self._url = f"{api_url.rstrip('/')}/2010-04-01/Accounts/{account}/"
        self._auth, self._number, self._transport = (account, token), number, transport

    def place(self, kind: str, to: str, words: str) -> str:
        """`words` are a text's body or a call's TwiML. Returns Twilio's name for it."""
        what = {"Body": words, "ValidityPeriod": VALID_SECONDS}
        if kind == "call":
            what = {"Twiml": words, "Timeout": RING_SECONDS, "MachineDetection": "DetectMessageEnd"}
        form = {"To": to, "From": self._number, **what}
        return str(self._request("POST", f"{RESOURCES[kind]}.json", form)["sid"])

    def status(self, kind: str, sid: str) -> tuple[str, str | None]:
        """How it stands, and the reason if it failed."""
        found = self._request("GET", f"{RESOURCES[kind]}/{sid}.json")
        code = found.get("error_code")
        status = call_result(str(found.get("status")), found.get("answered_by"))
        return status, f"Twilio error {code}" if code else None

    def texts(self, since: datetime) -> Iterator[list[Text]]:
        """Those sent to our number, newest first, a page at a time. Twilio counts whole days."""
        query = {
            "To": self._number,
            "DateSent>": f"{since.astimezone(UTC):%Y-%m-%d}",
            "PageSize": PAGE,
        }
        path: str | None = f"Messages.json?{urlencode(query)}"
        while path:
            page = self._request("GET", path, expect="messages")
            yield [_text(each) for each in page["messages"] if each.get("direction") == "inbound"]
            following = page.get("next_page_uri")
            path = following and f"Messages.json?{urlsplit(following).query}"

    def last_text(self, to: str) -> Text | None:
        """The newest that we sent to that number."""
        query = urlencode({"To": to, "From": self._number, "PageSize": 1})
        found = self._request("GET", f"Messages.json?{query}", expect="messages")["messages"]
        return _text(found[0]) if found else None

    def account(self) -> dict[str, Any]:
        return self._request("GET", self._url.removesuffix("/") + ".json")

    def own_number(self) -> dict[str, Any] | None:
        path = f"IncomingPhoneNumbers.json?{urlencode({'PhoneNumber': self._number})}"
        found = self._request("GET", path, expect="incoming_phone_numbers")
        return next(iter(found["incoming_phone_numbers"]), None)

    @cached_property
    def _client(self) -> "httpx.Client":
        import httpx

        # With no connection kept, none goes stale between calls that are hours apart.
        limits = httpx.Limits(max_keepalive_connections=0)
        return httpx.Client(
            auth=self._auth, timeout=TIMEOUT_SECONDS, limits=limits, transport=self._transport
        )

    def _request(
        self, verb: str, path: str, form: dict[str, Any] | None = None, expect: str = "sid"
    ) -> dict[str, Any]:
        import httpx

        try:
            response = self._client.request(verb, urljoin(self._url, path), data=form)
        except (httpx.ConnectError, httpx.ConnectTimeout):
            raise Trouble("no connection to Twilio") from None
        except httpx.HTTPError:
            raise Trouble("no answer from Twilio", may_have_gone=True) from None
        try:
            body = dict(response.json())
        except (ValueError, TypeError):
            body = {}
        status, wait = response.status_code, response.headers.get("Retry-After", "")
        if response.is_success and body.get(expect) is not None:
            return body
        raise Trouble(
            f"Twilio error {body.get('code') or status}",
            permanent=400 <= status < 500 and status not in (408, 429),
            may_have_gone=status not in (429, 503),
            retry_after=int(wait) if wait.isdecimal() else None,
        )


def _text(listed: dict[str, Any]) -> Text:
    sent = parsedate_to_datetime(listed.get("date_sent") or listed["date_created"])
    return Text(listed["sid"], listed["from"], listed.get("body") or "", sent)


def is_signed(token: str, url: str, fields: Iterable[tuple[str, str]], signature: str) -> bool:
    """Twilio signs the exact address, followed by each field's name and value in order."""
    signed = url + "".join(name + value for name, value in sorted(fields))
    expected = b64encode(hmac.digest(token.encode(), signed.encode(), "sha1"))
    return hmac.compare_digest(expected, signature.encode())
