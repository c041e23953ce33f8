"""A loopback HTTP server that starts and stops at once and can hang up without answering."""

import json
import socket
import socketserver
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from email.message import Message as Headers
from http.server import BaseHTTPRequestHandler
from urllib.parse import parse_qsl, urlsplit

from practice.services.blocks import Json

HOST = "127.0.0.1"


@dataclass(frozen=True)
class Request:
    verb: str
    path: str
    query: str
    headers: Headers
    body: bytes

    def arguments(self) -> Json:
        """The query and the body together. Raises ValueError for a body that cannot be read."""
        arguments: Json = dict(parse_qsl(self.query))
        if self.body and self.headers.get_content_type() == "application/json":
            if not isinstance(body := json.loads(self.body), dict):
                raise ValueError("the body is not a JSON object")
            return arguments | body
        return arguments | dict(parse_qsl(self.body.decode()))


@dataclass(frozen=True)
class Reply:
    status: int
    body: Json | str
    headers: dict[str, str] = field(default_factory=dict)

    def encoded(self) -> tuple[dict[str, str], bytes]:
        if isinstance(self.body, str):
            kind, content = "text/plain", self.body.encode()
        else:
            kind, content = "application/json", json.dumps(self.body).encode()
        headers = {"Content-Type": f"{kind}; charset=utf-8", "Content-Length": str(len(content))}
        return headers | self.headers, content


class Server(socketserver.ThreadingTCPServer):
    allow_reuse_address = True
    daemon_threads = True
    request_queue_size = 128

    def __init__(self, port: int) -> None:
        super().__init__((HOST, port), _Handler)
        self.port = self.server_address[1]
        self.stopping = threading.Event()
        self.answer: Callable[[Request], Reply | None]
        self._thread = threading.Thread(target=self._serve, name="stand-in", daemon=True)

    def start(self, answer: Callable[[Request], Reply | None]) -> None:
        self.answer = answer
        self._thread.start()

    def stop(self) -> None:
        self.stopping.set()
        if self._thread.is_alive():
            socket.create_connection((HOST, self.port)).close()  # wakes the accept loop
            self._thread.join()
        self.server_close()

    def _serve(self) -> None:
        while not self.stopping.is_set():
            self.handle_request()

    def handle_error(self, request: object, client_address: object) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # a caller may give up waiting
            sys.excepthook(*sys.exc_info())


class _Handler(BaseHTTPRequestHandler):
    server: Server
    disable_nagle_algorithm = True

    def do_POST(self) -> None:
        url = urlsplit(self.path)
        length = int(self.headers.get("Content-Length", 0))
        if len(body := self.rfile.read(length)) < length:
            return  # the caller died between its headers and its body, so it asked nothing
        reply = self.server.answer(Request(self.command, url.path, url.query, self.headers, body))
        if reply is None:
            return
        headers, content = reply.encoded()
        self.send_response(reply.status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def do_GET(self) -> None:
        self.do_POST()

    def log_message(self, format: str, *args: object) -> None:
        """Calls are recorded by the stand-in, not printed."""
