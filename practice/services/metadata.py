"""The metadata that an app may attach to a message."""

import re

from practice.errors import SlackError
from practice.services.blocks import Json

_EVENT_TYPE = re.compile(r"\w{1,255}", re.ASCII)


def checked_metadata(metadata: object) -> Json | None:
    """What Slack keeps: nothing for an empty object, or for a type that it cannot read."""
    if metadata is None or metadata == {}:
        return None
    if not isinstance(metadata, dict):
        raise SlackError("invalid_metadata_format")
    kind, payload = metadata.get("event_type"), metadata.get("event_payload")
    if not isinstance(kind, str) or not isinstance(payload, dict):
        raise SlackError("invalid_metadata_schema", "it needs event_type and event_payload")
    return {"event_type": kind, "event_payload": payload} if _EVENT_TYPE.fullmatch(kind) else None


def warnings(metadata: object) -> Json:
    """The only sign, in an answer that is otherwise `ok`, that the metadata was dropped."""
    if not metadata or checked_metadata(metadata):
        return {}
    code = "invalid_metadata_schema"
    return {"warning": code, "response_metadata": {"warnings": [code]}}
