"""The two ways the stand-in says no: to the bot, and to a person."""


class SlackError(Exception):
    """Slack would answer the bot with `ok: false` and this code."""

    def __init__(self, code: str, detail: str = "") -> None:
        super().__init__(f"{code}: {detail}" if detail else code)
        self.code = code
        self.detail = detail


class NotPossibleError(Exception):
    """A person could not do this in Slack: there is no such button, form or option."""
