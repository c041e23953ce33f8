"""Throwaway databases: SQLite files, or with TEST_DATABASE_URL, databases on that server."""

import os
import shutil
from functools import cache
from pathlib import Path
from uuid import uuid4

import psycopg
from sqlalchemy import make_url

from storage.database import Database

SERVER = os.environ.get("TEST_DATABASE_URL")


class Databases:
    def __init__(self, folder):
        self.folder = folder
        self._free_names = []
        # An engine compiles each statement once, which is most of a short test's time.
        self.opened = cache(Database)

    def create(self, copy_of=None):
        name = self._free_names.pop() if self._free_names else f"strikedesk_{uuid4().hex}"
        if SERVER:
            template = f" TEMPLATE {make_url(copy_of).database}" if copy_of else ""
            _on_server(f"CREATE DATABASE {name}{template} STRATEGY FILE_COPY")
            return make_url(SERVER).set(database=name).render_as_string(hide_password=False)
        if copy_of:
            shutil.copy(make_url(copy_of).database, self.folder / name)
        return f"sqlite:///{self.folder / name}"

    def drop(self, url):
        name = Path(make_url(url).database).name
        if SERVER:
            _on_server(f"DROP DATABASE {name} WITH (FORCE)")
        for file in self.folder.glob(f"{name}*"):
            file.unlink()
        self._free_names.append(name)


def _on_server(statement):
    with psycopg.connect(SERVER, autocommit=True) as connection:
        connection.execute(statement)
