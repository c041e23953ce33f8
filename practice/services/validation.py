"""`blocks.validate`: the same checks as a post or a view gets, with nothing shown to anyone."""

from practice.errors import SlackError
from practice.services.blocks import Home, Json, Modal, checked_blocks, checked_view

_KINDS = ("blocks", "message", "view")


def validate(args: Json) -> Json:
    given = [kind for kind in _KINDS if kind in args]
    if len(given) != 1 or not isinstance(args[given[0]], list if "blocks" in given else dict):
        raise SlackError("invalid_arguments", "give just one of blocks, message and view, as JSON")
    [kind] = given
    try:
        if kind == "view":
            checked_view(args[kind], Home if args[kind].get("type") == "home" else Modal)
        else:
            checked_blocks(args[kind] if kind == "blocks" else args[kind].get("blocks", []))
    except SlackError as error:
        pointer, _, message = (
            error.detail.partition(": ") if ": " in error.detail else ("/", "", "")
        )
        found = {"code": "failed_constraint", "pointer": pointer, "message": message or str(error)}
        return {"ok": False, "error": f"invalid_{kind}", "errors": [found]}
    return {}
