"""Twilio's requests to the bot, and their signature."""

import base64
import hmac
import http.client
from collections.abc import Callable, Mapping
from contextlib import closing
from urllib.parse import urlencode, urlsplit

from practice.errors import NotPossibleError
from practice.services.server import HOST

ANSWER_SECONDS = 15

# Takes the URL, the body and the headers. Returns the status and the body.
Webhook = Callable[[str, str, dict[str, str]], tuple[int, str]]


def signature(token: str, url: str, fields: Mapping[str, str]) -> str:
    signed = url + "".join(name + fields[name] for name in sorted(fields))
    return base64.b64encode(hmac.digest(token.encode(), signed.encode(), "sha1")).decode()


def signed(token: str, url: str, fields: Mapping[str, str]) -> tuple[str, dict[str, str]]:
    return urlencode(fields), {
        "Content-Type": "application/x-www-form-urlencoded",
        "X-Twilio-Signature": signature(token, url, fields),
    }


def over_loopback(url: str, body: str, headers: dict[str, str]) -> tuple[int, str]:
    address = urlsplit(url)
    if address.scheme != "http" or address.hostname not in (HOST, "localhost"):
        raise NotPossibleError(f"A practice call reaches only this computer, not {url}.")
    target = (address.path or "/") + (f"?{address.query}" if address.query else "")
    with closing(http.client.HTTPConnection(HOST, address.port, ANSWER_SECONDS)) as link:
        link.request("POST", target, body.encode(), headers | {"Host": address.netloc})
        response = link.getresponse()
        return response.status, response.read().decode()
