"""The one error that is meant for a user's eyes."""

from collections.abc import Iterable, Mapping


class Refusal(Exception):  # noqa: N818
    """Says why nothing was done and what would work. `field` names the form input at fault."""

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


class NotAllowed(Refusal):
    """It is for someone in another post to do."""


class Unsure(Refusal):
    """Nothing is done until the person picks. Each choice is a button's label and its command."""

    def __init__(self, message: str, choices: Mapping[str, str], field: str | None = None) -> None:
        super().__init__(message, field)
        self.choices = choices


def did_you_mean(typed: str, choices: Iterable[str]) -> str:
    """A sentence, with a leading space, offering the nearest choice; empty if none is near."""
    from rapidfuzz import fuzz, process, utils

    match = process.extractOne(
        typed, list(choices), scorer=fuzz.ratio, processor=utils.default_process, score_cutoff=65
    )
    return f" Did you mean {match[0]}?" if match else ""
