"""What Slack's own app does for a person: sends their commands, clicks and forms to the bot."""

from collections.abc import Callable
from dataclasses import replace

from practice.errors import NotPossibleError, SlackError
from practice.services import forms, markup
from practice.services.blocks import Json, checked_suggestions
from practice.services.delivery import Ack, Delivery
from practice.services.events import Events
from practice.services.identity import APP_ID, TEAM_ID
from practice.services.surfaces import Message, View
from practice.services.workspace import User, Workspace

COMMAND = "/strike"


class Client:
    """The workspace is never locked while the bot is called, because the bot calls back."""

    def __init__(self, workspace: Workspace, delivery: Delivery, url: str) -> None:
        self._workspace = workspace
        self._delivery = delivery
        self._url = url
        self.events = Events(workspace, delivery)

    def person(self, user: str) -> User:
        person = self._workspace.users.get(user)
        if person is None or not person.is_active:
            raise NotPossibleError(f"{user} is not an active user.")
        return person

    def open_form(self, user: str) -> View:
        with self._workspace.changed:
            if not (stack := self._workspace.modals.get(user)):
                raise NotPossibleError(f"{self.person(user).name} has no form open.")
            return stack[-1]

    def command(self, user: str, text: str, channel_id: str) -> Ack:
        with self._workspace.changed:
            person = self.person(user)
            if person.team_id != TEAM_ID:
                raise NotPossibleError(f"{COMMAND} is not offered to another workspace.")
            if person.guest:
                raise NotPossibleError(f"{COMMAND} is not offered to guests.")
            if channel_id not in self._workspace.channels:
                raise NotPossibleError(f"There is no channel {channel_id}.")
            payload = {
                "command": COMMAND,
                "text": text,
                "api_app_id": APP_ID,
                "team_id": TEAM_ID,
                "team_domain": "practice",
                "is_enterprise_install": "false",
                "channel_id": channel_id,
                "channel_name": self._workspace.channels[channel_id].name,
                "user_id": user,
                "user_name": person.name,
                "trigger_id": self._workspace.new_trigger(user),
                "response_url": self._response_url(user, channel_id, None),
            }
            if self._workspace.enterprise_id:
                payload["enterprise_id"] = self._workspace.enterprise_id
        ack = self._delivery.send("slash_commands", payload)
        if not (ack.body.get("text") or ack.body.get("blocks")):
            return ack
        return self._apply(
            ack, "command", lambda: self._workspace.answer(user, channel_id, ack.body)
        )

    def press(
        self, user: str, surface: Message | View, block: Json, element: Json, tick: Json | None
    ) -> Ack:
        """Press a button, or toggle the checkbox option `tick`."""
        with self._workspace.changed:
            action = {
                "block_id": block["block_id"],
                "action_id": element["action_id"],
                "action_ts": f"{self._workspace.now().timestamp():.6f}",
            }
            place = self._place(user, surface)
            entries = self._workspace.entries(user, surface)
            if tick is None:
                keys = ("type", "text", "value", "style", "url")
                action |= {key: element[key] for key in keys if key in element}
                action |= _escaped(element)
            else:
                before = list(forms.current(block, element, entries))
                ticked = [each for each in element["options"] if (each in before) != (each == tick)]
                entries[forms.address(block, element)] = ticked
                action |= forms.reported(element, ticked)
                self._workspace.touch()
            payload = self._interaction("block_actions", user, surface) | place
        return self._delivery.send("interactive", payload | {"actions": [action]})

    def suggest(self, user: str, view: View, block: Json, typed: str) -> list[Json]:
        """The options a menu offers once `typed` is in its search box."""
        element = block["element"]
        if "external" not in element["type"]:
            options = forms.offered(element)
            return [each for each in options if typed.lower() in each["text"]["text"].lower()]
        if len(typed) < element.get("min_query_length", 3):
            return []
        with self._workspace.changed:
            payload = self._interaction("block_suggestion", user, view) | self._place(user, view)
        del payload["trigger_id"]
        payload |= {
            "block_id": block["block_id"],
            "action_id": element["action_id"],
            "value": typed,
        }
        ack = self._delivery.send("interactive", payload)
        ack = self._apply(ack, "block_suggestion", lambda: checked_suggestions(ack.body))
        if not ack.ok:
            raise NotPossibleError(f"The bot's options could not be loaded: {ack.body}")
        return forms.offered(ack.body)

    def enter(self, user: str, view: View, entries: forms.Entries) -> None:
        with self._workspace.changed:
            self._workspace.entries(user, view).update(entries)

    def submit(self, user: str, view: View) -> Ack:
        with self._workspace.changed:
            if "submit" not in view.payload:
                raise NotPossibleError("This form has no submit button.")
            entries = self._workspace.entries(user, view)
            found = {block["block_id"]: forms.complaint(block, entries) for block in view.inputs}
            errors = {block_id: text for block_id, text in found.items() if text}
            self._workspace.swap_modal(user, replace(view, block_errors=errors))
            self._workspace.touch()
            if errors:
                return Ack(False, {"error": "incomplete", "errors": errors})
            payload = self._interaction("view_submission", user, view)
            payload["response_urls"] = []
        ack = self._delivery.send("interactive", payload)
        return self._apply(ack, "view_submission", lambda: self._after_submit(user, view, ack.body))

    def close(self, user: str, view: View) -> Ack:
        cleared = view.payload.get("clear_on_close", False)
        with self._workspace.changed:
            payload = self._interaction("view_closed", user, view) | {"is_cleared": cleared}
            del payload["trigger_id"]
            self._workspace.close_modal(user, view, whole_stack=cleared)
            self._workspace.touch()
        if view.payload.get("notify_on_close"):
            return self._delivery.send("interactive", payload)
        return Ack(True, {})

    def open_home(self, user: str) -> Ack:
        with self._workspace.changed:
            event: Json = {"type": "app_home_opened", "tab": "home", "user": user}
            event["channel"] = self.person(user).dm
            if home := self._workspace.homes.get(user):
                event["view"] = home.payload
            raised = self.events.new("app_home_opened", event)
        return self.events.attempt(raised[0]) if raised else Ack(True, {})

    def repeat(self) -> Ack:
        """The last command, click or form reaches the bot again. Nobody sees this ack."""
        if self._delivery.last_gesture is None:
            raise NotPossibleError("Nobody has sent a command, a click or a form yet.")
        return self._delivery.send(*self._delivery.last_gesture)

    def _after_submit(self, user: str, view: View, body: Json) -> None:
        match body.get("response_action"):
            case None if not body:
                self._workspace.close_modal(user, view, whole_stack=False)
            case "clear":
                self._workspace.close_modal(user, view, whole_stack=True)
            case "update":
                self._workspace.update_view(view.key, body.get("view"))
            case "push":
                self._workspace.push_modal(user, body.get("view"))
            case "errors":
                errors = body.get("errors") or {}
                if not errors or errors.keys() - {block["block_id"] for block in view.inputs}:
                    raise SlackError("invalid_errors", f"not keyed by input block_id: {errors}")
                self._workspace.swap_modal(user, replace(view, block_errors=errors))
            case _:
                raise SlackError("invalid_response_action", str(body))

    def _apply(self, ack: Ack, kind: str, effect: Callable[[], object]) -> Ack:
        """Act on what an ack carries, which Slack checks as strictly as a call."""
        if not ack.ok:
            return ack
        with self._workspace.changed:
            try:
                effect()
            except SlackError as error:
                self._workspace.refuse(f"ack.{kind}", error)
                return Ack(False, {"error": error.code, "detail": error.detail})
            finally:
                self._workspace.touch()
        return ack

    def _response_url(self, user: str, channel: str, source: Message | None) -> str:
        return f"{self._url}/respond/{self._workspace.new_response_url(user, channel, source)}"

    def _interaction(self, kind: str, user: str, surface: Message | View) -> Json:
        person = self.person(user)
        state = forms.state(surface.blocks, self._workspace.entries(user, surface))
        payload: Json = {
            "type": kind,
            "api_app_id": APP_ID,
            "team": {"id": TEAM_ID, "domain": "practice"},
            "enterprise": None,
            "is_enterprise_install": False,
            "user": {"id": user, "username": person.name, "name": person.name},
            "trigger_id": self._workspace.new_trigger(user),
        }
        if person.stated_team:
            payload["user"]["team_id"] = person.stated_team
        if self._workspace.enterprise_id:
            payload["enterprise"] = {"id": self._workspace.enterprise_id, "name": "Practice"}
        if isinstance(surface, View):
            return payload | {"view": surface.payload | {"state": state}}
        return payload | {"state": state}

    def _place(self, user: str, surface: Message | View) -> Json:
        if isinstance(surface, View):
            return {"container": {"type": "view", "view_id": surface.key}}
        channel = self._workspace.channels[surface.channel]
        place: Json = {
            "container": {
                "type": "message",
                "message_ts": surface.ts,
                "channel_id": channel.id,
                "is_ephemeral": surface.only_for is not None,
            },
            "channel": {"id": channel.id, "name": channel.name},
            "response_url": self._response_url(user, channel.id, surface),
        }
        return place if surface.only_for else place | {"message": surface.payload}


def _escaped(button: Json) -> Json:
    """A label is known to come back escaped. A value may, so here it does."""
    label = button["text"] | {"text": markup.escape(button["text"]["text"])}
    return {"text": label} | (
        {"value": markup.escape(button["value"])} if "value" in button else {}
    )
