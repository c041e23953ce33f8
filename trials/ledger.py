"""Slack's side of the story: every post of an outbox row, and what became of it."""

import time
from collections import defaultdict
from dataclasses import dataclass, field

from practice.faults import Fault
from practice.services.blocks import Json
from practice.services.gateway import FaultPlan


@dataclass
class Post:
    row: int
    priority: int
    process: int
    to: str
    text: str
    cut: bool  # it was posted, and its sender never learnt so, or died before recording it
    at: float = field(default_factory=time.monotonic)


class Ledger:
    """The stand-in's fault plan. It passes each call to `trouble`, and notes what gets posted."""

    def __init__(self) -> None:
        self.trouble: FaultPlan = lambda method, args: None
        self.posts: list[Post] = []
        self.calls = self.faults = 0

    def __call__(self, method: str, args: Json) -> Fault | None:
        fault = self.trouble(method, args)
        fails = bool(fault and fault.fails)
        self.calls, self.faults = self.calls + 1, self.faults + fails
        if (label := label_of(args)) and (not fails or (fault and fault.after_effect)):
            self.posts.append(Post(**label, to=args["channel"], text=args["text"], cut=fails))
        return fault

    def killed(self, process: int, unrecorded: set[int]) -> None:
        for post in self.posts:
            post.cut |= post.process == process and post.row in unrecorded

    def rows(self) -> set[int]:
        return {post.row for post in self.posts}

    def repeated(self) -> list[Post]:
        """Each post that was followed by another of the same row."""
        by_row: dict[int, list[Post]] = defaultdict(list)
        for post in self.posts:
            by_row[post.row].append(post)
        return [post for posts in by_row.values() for post in posts[:-1]]


def label_of(args: Json) -> Json | None:
    """Only a trial's own process adds the priority and its id. `strikedesk run` does not."""
    if not args.get("metadata"):
        return None
    payload = args["metadata"]["event_payload"]
    return {name: payload.get(name, 0) for name in ("row", "priority", "process")}
