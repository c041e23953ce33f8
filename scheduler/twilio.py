"""Calls to Twilio, with each failure sorted by what should be done about it."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import httpx

TIMEOUT_SECONDS = 8
RING_SECONDS = 40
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
    def __init__(self, api_url: str, account: str, token: str, number: str) -> None:
        self._url = f"{api_url.rstrip('/')}/2010-04-01/Accounts/{account}/"
        self._auth, self._number = (account, token), number

    def place(self, kind: str, to: str, words: str) -> str:
        """`words` are a text's body or a call's TwiML. Returns Twilio's name for it."""
        what = {"Body": words, "ValidityPeriod": VALID_SECONDS}
        if kind == "call":
            what = {"Twiml": words, "Timeout": RING_SECONDS}
        form = {"To": to, "From": self._number, **what}
        return str(self._request("POST", f"{RESOURCES[kind]}.json", form)["sid"])

    def status(self, kind: str, sid: str) -> tuple[str, str | None]:
        """How it stands, and the reason if it failed."""
        found = self._request("GET", f"{RESOURCES[kind]}/{sid}.json")
        code = found.get("error_code")
        return str(found.get("status")), f"Twilio error {code}" if code else None

    @cached_property
    def _client(self) -> "httpx.Client":
        import httpx

        # With no connection kept, none goes stale between calls that are hours apart.
        limits = httpx.Limits(max_keepalive_connections=0)
        return httpx.Client(auth=self._auth, timeout=TIMEOUT_SECONDS, limits=limits)

    def _request(self, verb: str, path: str, form: dict[str, Any] | None = None) -> dict[str, Any]:
        import httpx

        try:
            response = self._client.request(verb, self._url + path, data=form)
        except (httpx.ConnectError, httpx.ConnectTimeout):
            raise Trouble("no connection to Twilio") from None
        except httpx.HTTPError:
            raise Trouble("no answer from Twilio", may_have_gone=True) from None
        try:
            body = dict(response.json())
        except (ValueError, TypeError):
            body = {}
        status, wait = response.status_code, response.headers.get("Retry-After", "")
        if response.is_success and body.get("sid"):
            return body
        raise Trouble(
            f"Twilio error {body.get('code') or status}",
            permanent=400 <= status < 500 and status not in (408, 429),
            may_have_gone=status not in (429, 503),
            retry_after=int(wait) if wait.isdecimal() else None,
        )
