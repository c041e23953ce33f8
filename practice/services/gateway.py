"""Takes each HTTP request from the bot to its service, recording it and applying any fault."""

import re
import threading
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from practice.errors import SlackError
from practice.faults import Fault
from practice.services.blocks import Json
from practice.services.server import Reply, Request
from practice.services.twilio import Twilio, TwilioError
from practice.services.web_api import WebApi, parse_arguments
from practice.services.workspace import Refused, Workspace

FaultPlan = Callable[[str, Json], Fault | None]

_TWILIO = re.compile(
    r"/2010-04-01/Accounts/(\w+)(?:/(Messages|Calls|IncomingPhoneNumbers)(?:/(\w+))?)?\.json"
)


class Call(NamedTuple):
    method: str
    args: Json


class Gateway:
    def __init__(
        self, workspace: Workspace, api: WebApi, twilio: Twilio, stopping: threading.Event
    ) -> None:
        self._workspace = workspace
        self._api = api
        self._twilio = twilio
        self._stopping = stopping
        self.calls: list[Call] = []

    def answer(self, request: Request, plan: FaultPlan | None) -> Reply | None:
        try:
            call, perform = self._route(request)
        except (ValueError, SlackError) as error:
            with self._workspace.changed:
                self._workspace.refused.append(Refused(request.path, "bad_request", str(error)))
                self._workspace.touch()
            return Reply(400, {"ok": False, "error": "bad_request"})
        fault = (plan(*call) if plan else None) or Fault()
        if fault.after_effect or not (fault.fails or fault.delay):
            reply = self._perform(call, perform)
            self._stopping.wait(fault.delay)
        else:
            self._perform(call, lambda: Reply(200, ""))
            self._stopping.wait(fault.delay)
            reply = _failure(call, fault) if fault.fails else self._perform(None, perform)
        if fault.drop:
            return None
        return _failure(call, fault) if fault.fails else reply

    def _perform(self, call: Call | None, perform: Callable[[], Reply]) -> Reply:
        """Record and act under one lock, so that whoever sees the call also sees its effect."""
        with self._workspace.changed:
            if call:
                self.calls.append(call)
            reply = perform()
            self._workspace.touch()
            return reply

    def _route(self, request: Request) -> tuple[Call, Callable[[], Reply]]:
        service, _, name = request.path[1:].partition("/")
        if service == "upload":
            upload = Call("upload", {"file_id": name, "length": len(request.body)})
            return upload, lambda: self._plain(upload, self._api.receive_upload, name, request.body)
        args = parse_arguments(request.arguments())
        if service == "api":
            return Call(name, args), lambda: self._web_api(name, request, args)
        if service == "respond":
            call = Call("response_url", args)
            return call, lambda: self._plain(call, self._workspace.respond, name, args)
        if match := _TWILIO.fullmatch(request.path):
            account, resource, sid = match[1], match[2] or "Account", match[3]
            listing = ".list" if request.verb == "GET" and match[2] and not sid else ""
            call = Call(f"twilio.{resource}{listing}", {"Sid": sid} if sid else args)
            return call, lambda: self._phone(call, request, account, resource, sid)
        raise ValueError("no such address")

    def _web_api(self, method: str, request: Request, args: Json) -> Reply:
        bearer = request.headers.get("Authorization", "").removeprefix("Bearer ")
        token = bearer or args.get("token", "")
        granted = ",".join(self._api.granted(token))
        try:
            body = self._api.call(method, token, args)
        except SlackError as error:
            self._workspace.refuse(method, error)
            body = {"ok": False, "error": error.code}
            if error.code == "missing_scope":
                body |= {"needed": error.detail, "provided": granted}
            elif error.detail:
                body["response_metadata"] = {"messages": [error.detail]}
        return Reply(200, body, {"x-oauth-scopes": granted})

    def _plain(self, call: Call, action: Callable[..., None], *arguments: object) -> Reply:
        try:
            action(*arguments)
        except SlackError as error:
            self._workspace.refuse(call.method, error)
            return Reply(404 if error.code.endswith("_url") else 400, error.code)
        return Reply(200, "ok")

    def _phone(
        self, call: Call, request: Request, account: str, resource: str, sid: str | None
    ) -> Reply:
        try:
            self._twilio.authorise(account, request.headers.get("Authorization", ""))
            if request.verb == "GET" and sid:
                return Reply(200, self._twilio.fetch(resource, sid))
            if request.verb == "GET":
                return Reply(200, self._twilio.read(resource, request.path, call.args))
            if sid:
                raise TwilioError(405, 20004, "Method not allowed")
            return Reply(201, self._twilio.create(resource, call.args))
        except TwilioError as error:
            refused = Refused(call.method, str(error.body["code"]), str(error))
            self._workspace.refused.append(refused)
            return Reply(error.status, error.body)


def _failure(call: Call, fault: Fault) -> Reply:
    if call.method.startswith("twilio."):
        status = 400 if fault.status == 200 else fault.status
        code = int(fault.error) if fault.error and fault.error.isdecimal() else 20000 + status
        reply = Reply(status, TwilioError(status, code, fault.error or "Failed").body)
    elif fault.error or fault.status == 429:
        reply = Reply(fault.status, {"ok": False, "error": fault.error or "ratelimited"})
    else:
        reply = Reply(fault.status, "Something went wrong")
    if fault.retry_after is None:
        return reply
    return replace(reply, headers={"Retry-After": str(fault.retry_after)})
