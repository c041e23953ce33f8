"""Slack in. Each listener acks at once and hands the work to a pool."""

import json
import logging
import re
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from typing import Any

from slack_bolt import Ack, App

from handlers.catalogue import FORMS, MENUS
from handlers.hearing import act, look, require_short
from handlers.kit import Submission
from handlers.parsing.typed import plain, printable
from handlers.passing_on import refusal_in_words
from handlers.replies import Caller, Replies, explain, refusal
from operations.base import receipts
from operations.base.access import is_coordinator
from operations.base.tx import Tx
from operations.desk import Desk
from operations.overview import home
from operations.overview.stamps import require_stamp
from operations.teams.objection import own_yeses
from rules.refusal import NotAllowed, Refusal, Unsure
from rules.roster.records import Faults
from scheduler.stamps import stamp_in, stamped
from storage.database import DatabaseAway
from views.blocks import Message, answer, clip, unescape
from views.forms import Modal, options
from views.home import POP_UP, REFRESH, pop_up, stranger

log = logging.getLogger(__name__)

Body = dict[str, Any]
ANYTHING = re.compile("")
FORM_SECONDS = 2.5  # Slack waits three for a form's errors
STALE = "That belongs to an older version of Strike Desk, so nothing was done. See /strike help."


@dataclass(frozen=True)
class Listeners:
    desk: Desk
    replies: Replies
    reads: Executor
    changes: Executor  # one thread, so that changes are made in the order they arrive
    # Not consulted: the roster's ids admit people, whichever workspace Slack says they are in.
    is_our_workspace: Callable[[str | None], bool] | None = None

    def register(self, app: App) -> None:
        app.command(ANYTHING)(self.command)
        app.action(ANYTHING)(self.click)
        app.view(ANYTHING)(self.submit)
        app.options(ANYTHING)(self.suggest)
        app.event("app_home_opened")(self.home_opened)

    def command(self, ack: Ack, body: Body) -> None:
        ack()
        caller = Caller(
            body["user_id"], body.get("team_id"), body["response_url"], body["trigger_id"]
        )
        self.reads.submit(self._perform, caller, body.get("text", ""), is_typed=True)

    def click(self, ack: Ack, body: Body) -> None:
        ack()
        action, caller = body["actions"][0], _caller(body, body.get("response_url"))
        kind = action.get("action_id", "").partition(":")[0]
        if body.get("view", {}).get("type") == "home":
            self.changes.submit(self._follow_home, caller)  # a press shows that it is still open
            if action.get("value") == REFRESH:
                return
        if kind == "command" and action.get("value"):
            caller = replace(caller, stamp=stamp_in(action["action_id"]))
            self.reads.submit(self._perform, caller, unescape(action["value"]), is_typed=False)
        elif kind != "link":
            self.replies.say(caller, answer(STALE))

    def submit(self, ack: Ack, body: Body) -> None:
        view, state = body["view"], _state(body["view"])
        caller = _caller(body, state.get("response_url"))
        values = {
            name: _chosen(*inputs.values()) for name, inputs in view["state"]["values"].items()
        }
        submission = Submission(state.get("subject", ""), values)

        def save(tx: Tx) -> Message:
            if view["callback_id"] not in FORMS:
                raise Refusal(STALE)
            return FORMS[view["callback_id"]](tx, submission)

        saving = self.changes.submit(self._change, caller, save)
        try:
            error = saving.exception(FORM_SECONDS)
        except TimeoutError:
            error = None
        if isinstance(error, Exception) and values:
            ack(response_action="errors", errors=_beside_fields(error, list(values)))
        elif not caller.response_url and saving.done() and not saving.exception():
            ack(
                response_action="update", view=pop_up(saving.result() or answer("Already saved."))
            )  # it was opened from Home
        else:
            ack()
            saving.add_done_callback(lambda done: self._answer(caller, done.result))

    def suggest(self, ack: Ack, body: Body) -> None:
        caller, subject = _caller(body, None), _state(body.get("view", {})).get("subject", "")
        try:
            with self.desk.glance(caller.user) as tx:
                menu = MENUS.get(body["action_id"])
                choices = menu(tx, subject, printable(body.get("value", ""))[:200]) if menu else []
        except Exception as error:
            log.info("No suggestions: %s", explain(error))
            choices = []
        ack({"options": options(choices)})

    def home_opened(self, body: Body) -> None:
        event = body["event"]
        if event.get("tab") == "home":
            caller = Caller(event["user"], event.get("user_team") or body.get("team_id"))
            self.changes.submit(self._follow_home, caller)

    def _follow_home(self, caller: Caller) -> None:
        try:
            with self.desk.change(caller.user) as tx:
                home.opened(tx)
            self.desk.wake_sender()
        except Refusal:
            self.replies.pool.submit(
                self.replies.draw_home, caller.user, stranger(self.desk.profile)
            )
        except Exception as error:
            log.warning("%s's Home was not drawn: %s", caller.user, explain(error))

    def _perform(self, caller: Caller, text: str, is_typed: bool) -> None:
        self._answer(caller, lambda: self._start(caller, text, is_typed))

    def _start(self, caller: Caller, text: str, is_typed: bool) -> Message | Modal | None:
        require_short(text)
        text = plain(text) if is_typed else printable(text)
        typed = text if is_typed else ""
        with self._passing_on(caller, typed), self.desk.glance(caller.user) as tx:
            require_stamp(tx, text, caller.stamp)
            if shown := look(tx, text):
                return stamped(tx, shown) if isinstance(shown, Message) else shown
        saving = self.changes.submit(self._act, caller, text, typed)
        saving.add_done_callback(lambda done: self._answer(caller, done.result))
        return None

    def _act(self, caller: Caller, text: str, typed: str) -> Message | None:
        with self._passing_on(caller, typed):
            return self._change(caller, lambda tx: act(tx, text))

    @contextmanager
    def _passing_on(self, caller: Caller, typed: str) -> Iterator[None]:
        """A chief's refused command may have been meant to take a yes back."""
        try:
            yield
        except Refusal as refused:
            if isinstance(refused, NotAllowed) or not (typed and self._has_said_yes(caller)):
                raise
            with self.desk.change(caller.user) as tx:
                said = refusal_in_words(tx, typed, refused)
            raise said from None

    def _has_said_yes(self, caller: Caller) -> bool:
        with self.desk.glance(caller.user) as tx:
            return not is_coordinator(tx) and bool(own_yeses(tx))

    def _change(self, caller: Caller, handler: Callable[[Tx], Message]) -> Message | None:
        """None if Slack has delivered it before."""
        with self.desk.change(caller.user) as tx:
            if caller.trigger_id and not receipts.is_first(tx, f"trigger/{caller.trigger_id}"):
                return None
            return stamped(tx, handler(tx))

    def _answer(self, caller: Caller, result: Callable[[], Message | Modal | None]) -> None:
        try:
            reply = result()
        except Exception as error:
            reply = self._refusal(error)
        if isinstance(reply, Modal):
            self.replies.open(caller, reply)
        elif reply:
            self.replies.say(caller, reply)

    def _refusal(self, error: Exception) -> Message:
        message = refusal(error)
        if isinstance(error, Unsure):
            with suppress(DatabaseAway), self.desk.glance() as tx:
                stamped(tx, message)
        return message


def _beside_fields(error: Exception, inputs: list[str]) -> dict[str, str]:
    """A cause that belongs to no input goes beside the first."""
    field = error.field if isinstance(error, Refusal) else None
    causes = error.by_field if isinstance(error, Faults) else {field or "": explain(error)}
    return {name if name in inputs else inputs[0]: clip(why, 1000) for name, why in causes.items()}


def _caller(body: Body, response_url: str | None) -> Caller:
    user, view = body["user"], body.get("view", {})
    answer_id = view["id"] if view.get("callback_id") == POP_UP else None
    at_home = view.get("type") == "home" or answer_id is not None
    trigger_id = body.get("trigger_id")
    return Caller(user["id"], user.get("team_id"), response_url, trigger_id, at_home, answer_id)


def _state(view: Body) -> Body:
    try:
        state = json.loads(view.get("private_metadata") or "{}")
    except ValueError:
        return {}
    return state if isinstance(state, dict) else {}


def _chosen(entered: Body) -> list[str]:
    picked = entered.get("selected_options") or [entered.get("selected_option") or entered]
    values = (printable(each.get("value") or "").strip() for each in picked)
    return [value for value in values if value]
