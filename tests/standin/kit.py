"""Short ways to write Block Kit in these tests."""


def plain(text):
    return {"type": "plain_text", "text": text}


def mrkdwn(text, **more):
    return {"type": "mrkdwn", "text": text, **more}


def section(text, **more):
    return {"type": "section", "text": mrkdwn(text), **more}


def button(label, action_id="press", **more):
    return {"type": "button", "text": plain(label), "action_id": action_id, **more}


def actions(*elements, **more):
    return {"type": "actions", "elements": list(elements), **more}


def option(text):
    return {"text": plain(text), "value": text.lower()}


def choice(kind, *texts, **more):
    return {"type": kind, "action_id": "value", "options": [option(t) for t in texts], **more}


def field(label, element=None, **more):
    element = {"action_id": "value"} | (element or {"type": "plain_text_input"})
    block = {"type": "input", "block_id": label.lower(), "label": plain(label)}
    return block | {"element": element, **more}


def modal(*blocks, title="Request a team", **more):
    view = {"type": "modal", "callback_id": "form", "title": plain(title), "submit": plain("Send")}
    return view | {"blocks": list(blocks), **more}


def request_form():
    return modal(
        field("Incident"),
        field("Place", {"type": "external_select", "min_query_length": 2}),
        field(
            "Need",
            choice("radio_buttons", "Planned", "Immediate", initial_option=option("Planned")),
        ),
        field("Type", choice("static_select", "Type 1", "Type 3"), optional=True),
        field("Engines", choice("multi_static_select", "E11", "E21", "E31"), optional=True),
        field("Bring", choice("checkboxes", "Radios", "Water"), optional=True, hint=plain("Any.")),
    )


def rich(*elements):
    return {"type": "rich_text", "elements": [{"type": "rich_text_section", "elements": elements}]}


def manifest(scopes=("chat:write",), events=()):
    tabs = {"messages_tab_enabled": True, "messages_tab_read_only_enabled": False}
    return {
        "features": {"app_home": tabs},
        "oauth_config": {"scopes": {"bot": list(scopes)}},
        "settings": {"event_subscriptions": {"bot_events": list(events)}},
    }
