"""The bot's public address, which Slack must be able to reach."""

import re
from ipaddress import ip_address
from urllib.parse import urlsplit

from rules.refusal import Refusal

HOST = re.compile(r"([\w-]+\.)+[\w-]+\.?")


def public_address(typed: str) -> str:
    """Without /slack/events, which the manifest adds."""
    address = typed.strip().rstrip("/").removesuffix("/slack/events")
    if why := _fault(address):
        raise Refusal(
            f"Slack cannot use that address: {why}. Give one like https://desk.example.org"
        )
    return address


def _fault(address: str) -> str | None:
    try:
        parts = urlsplit(address)
        host, port = parts.hostname or "", parts.port
    except ValueError:
        return "its host or port is malformed"
    if parts.scheme != "https":
        return "it must start with https://"
    if re.search(r"[\s?#]", address) or "@" in parts.netloc or port == 0:
        return "it may hold only a host, a port and a path"
    if not _is_public(host):
        return f'"{host}" is not a host on the internet'
    return None


def _is_public(host: str) -> bool:
    try:
        return ip_address(host).is_global
    except ValueError:
        return bool(HOST.fullmatch(host)) and not host.endswith((".local", ".localhost"))
