"""Hands the Slack SDK's requests straight to the stand-in, sparing a socket and a thread each.

Whenever a fault is planned they go over the socket, since a fault may be a hang or a hang-up.
"""

from contextlib import contextmanager
from http.client import HTTPMessage
from io import BytesIO
from urllib.parse import urlsplit
from urllib.request import BaseHandler, build_opener, install_opener
from urllib.response import addinfourl

from practice.services.server import Request


class Shortcut(BaseHandler):
    handler_order = 0

    def __init__(self):
        self.standins = {}
        install_opener(build_opener(self))

    @contextmanager
    def to(self, slack):
        host = urlsplit(slack.url).netloc
        self.standins[host] = slack
        try:
            yield
        finally:
            del self.standins[host]

    def http_open(self, sent):
        url = urlsplit(sent.full_url)
        slack = self.standins.get(url.netloc)
        if slack is None or slack.fault:
            return None
        headers, body = _headers(sent.header_items()), sent.data or b""
        reply = slack.answer(Request(sent.get_method(), url.path, url.query, headers, body))
        headers, content = reply.encoded()
        response = addinfourl(
            BytesIO(content), _headers(headers.items()), sent.full_url, reply.status
        )
        response.msg = ""
        return response


def _headers(items):
    headers = HTTPMessage()
    for name, value in items:
        headers[name] = value
    return headers
