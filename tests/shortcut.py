"""Hands requests for Slack and Twilio straight to the stand-in, sparing a socket and a thread each.

Whenever a fault is planned they go over the socket, since a fault may be a hang or a hang-up.
"""

from contextlib import contextmanager
from functools import cache
from http.client import HTTPMessage
from io import BytesIO
from urllib.parse import urlsplit
from urllib.request import BaseHandler, build_opener, install_opener
from urllib.response import addinfourl

import httpx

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


class TwilioShortcut(httpx.BaseTransport):
    def __init__(self, slack):
        self.slack = slack

    def handle_request(self, sent):
        if self.slack.fault or not str(sent.url).startswith(self.slack.twilio_url):
            return _over_the_socket().handle_request(sent)
        query, headers = sent.url.query.decode(), _headers(sent.headers.items())
        reply = self.slack.answer(Request(sent.method, sent.url.path, query, headers, sent.read()))
        headers, content = reply.encoded()
        return httpx.Response(reply.status, headers=headers, content=content)


@cache
def _over_the_socket():
    return httpx.HTTPTransport(limits=httpx.Limits(max_keepalive_connections=0))


def _headers(items):
    headers = HTTPMessage()
    for name, value in items:
        headers[name] = value
    return headers
