"""What an outbox row can become: a message, a Home tab, or files."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from views.blocks import Block, Message, digest, fit


class Home:
    def __init__(self, *blocks: Block | None) -> None:
        self.view = {"type": "home", "blocks": fit(blocks, 100, 100_000)}
        self.digest = digest(self.view)


class File(NamedTuple):
    name: str
    title: str
    content: bytes
    alt_text: str = ""  # for a picture


@dataclass(frozen=True)
class Files:
    headline: str
    files: Iterable[File]
    digest: str = "files"  # sent once, and never edited


Content = Message | Home | Files
