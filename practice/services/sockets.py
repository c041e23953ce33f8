"""Socket Mode: the websocket that the bot opens, and the envelopes sent down it."""

import contextlib
import json
import logging
import queue
import socket
import threading
import uuid

from websockets.exceptions import ConnectionClosed
from websockets.sync.server import ServerConnection, serve

from practice.services.blocks import Json
from practice.services.identity import APP_ID
from practice.services.server import HOST
from practice.services.workspace import Workspace

# Connections are cut on purpose here, which the library would report as errors.
_QUIET = logging.Logger(__name__, logging.CRITICAL)


class _Connection(ServerConnection):
    silent = False

    def send_data(self) -> None:
        # The library answers pings by itself; losing its output is the only way to go quiet.
        if self.silent:
            self.protocol.data_to_send()
        else:
            super().send_data()

    def cut(self) -> None:
        with contextlib.suppress(OSError):
            self.socket.shutdown(socket.SHUT_RDWR)


class Sockets:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._connections: list[_Connection] = []
        self._acks: dict[str, queue.SimpleQueue[Json]] = {}
        self._server = serve(
            self._attend,
            HOST,
            0,
            create_connection=_Connection,
            compression=None,
            ping_interval=None,
            close_timeout=0.1,
            logger=_QUIET,
        )
        self.url = f"ws://{HOST}:{self._server.socket.getsockname()[1]}/link"
        threading.Thread(target=self._server.serve_forever, name="sockets", daemon=True).start()

    def live(self) -> list[_Connection]:
        with self._workspace.changed:
            return [connection for connection in self._connections if not connection.silent]

    def send(
        self, kind: str, payload: Json, timeout: float, retry: tuple[int, str] | None = None
    ) -> Json | None:
        """The payload of the bot's ack, or None if none came in time."""
        envelope_id = str(uuid.uuid4())
        ack = self._acks[envelope_id] = queue.SimpleQueue()
        envelope: Json = {"envelope_id": envelope_id, "type": kind, "payload": payload}
        envelope["accepts_response_payload"] = kind != "events_api"
        if kind == "events_api":
            envelope["retry_attempt"], envelope["retry_reason"] = retry or (0, "")
        try:
            self.live()[-1].send(json.dumps(envelope))
            return ack.get(timeout=timeout)
        except (IndexError, ConnectionClosed, queue.Empty):
            return None
        finally:
            del self._acks[envelope_id]

    def drop(self) -> None:
        with self._workspace.changed:
            connections, self._connections = self._connections, []
        for connection in connections:
            connection.cut()

    def silence(self) -> None:
        for connection in self.live():
            connection.silent = True

    def refresh(self) -> None:
        for connection in self.live():
            connection.send(json.dumps({"type": "disconnect", "reason": "refresh_requested"}))
            connection.silent = True

    def stop(self) -> None:
        self.drop()
        self._server.shutdown()

    def _attend(self, connection: ServerConnection) -> None:
        assert isinstance(connection, _Connection)
        hello = {"type": "hello", "connection_info": {"app_id": APP_ID}}
        try:
            connection.send(json.dumps(hello | {"num_connections": len(self._connections) + 1}))
            with self._workspace.changed:
                self._connections.append(connection)
                self._workspace.touch()
            for frame in connection:
                answer = json.loads(frame)
                if ack := self._acks.get(answer.get("envelope_id")):
                    ack.put(answer.get("payload") or {})
        except ConnectionClosed:
            pass
        finally:
            with self._workspace.changed:
                self._connections = [each for each in self._connections if each is not connection]
                self._workspace.touch()
