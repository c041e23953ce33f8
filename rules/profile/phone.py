"""When silence goes on to a text and a call. A ladder left out is off."""

from typing import Self

from pydantic import NonNegativeInt, model_validator

from rules.profile.section import Minutes, Section


class Steps(Section):
    """Minutes from when the Slack message arrived."""

    text: NonNegativeInt
    call: Minutes

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.text >= self.call:
            raise ValueError("text must be less than call")
        return self


class PhoneLadder(Section):
    approval: Steps | None = None
    dispatch: Steps | None = None
    escalation: Steps | None = None
