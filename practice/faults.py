"""Trouble that a test can put between the bot and a service."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """What goes wrong with one call. With only a `delay`, the call is slow but succeeds."""

    status: int = 200
    error: str | None = None
    retry_after: int | None = None
    delay: float = 0
    drop: bool = False  # close the connection without answering
    after_effect: bool = False  # the call takes effect first

    @property
    def fails(self) -> bool:
        return self.drop or self.error is not None or self.status != 200


POSTED_BUT_FAILED = Fault(error="fatal_error", after_effect=True)
