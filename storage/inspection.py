"""Looking at a database without creating, upgrading or otherwise changing it."""

import os
from pathlib import Path
from typing import Literal

from sqlalchemy import create_engine

from storage.database import Database, latest_revision

Schema = Literal["absent", "older", "current", "later"]


class Inspection(Database):
    def __init__(self, url: str) -> None:
        super().__init__(url)
        if self.file:  # the usual engine would switch the file's journal mode
            self.engine = create_engine(self.url, connect_args={"isolation_level": None})

    def schema(self) -> Schema:
        if (self.file and not self.file.exists()) or (revision := self._revision()) is None:
            return "absent"
        if revision == latest_revision():
            return "current"
        return "older" if revision < latest_revision() else "later"

    def unwritable(self) -> Path | None:
        """SQLite keeps its journal beside the file, so the folder must be writable too."""
        if self.file is None:
            return None
        needed = [self.file.absolute().parent, *[self.file] * self.file.exists()]
        return next((path for path in needed if not os.access(path, os.W_OK)), None)


def describe(database: Database) -> str:
    """Which database it is, with no user name or password."""
    if database.file:
        return f"SQLite file {database.file.absolute()}"
    url = database.url
    host = url.host or url.query.get("host") or "this machine"
    port = f":{url.port}" if url.port else ""
    return f"PostgreSQL database {url.database or '(default)'} on {host}{port}"
