"""Throwaway databases: SQLite files, or with TEST_DATABASE_URL, databases on that server."""

import os
import shutil
from uuid import uuid4

import psycopg
from sqlalchemy import make_url

SERVER = os.environ.get("TEST_DATABASE_URL")


class Databases:
    def __init__(self, folder):
        self.folder = folder

    def create(self, copy_of=None):
        name = f"strikedesk_{uuid4().hex}"
        if SERVER:
            template = f" TEMPLATE {make_url(copy_of).database}" if copy_of else ""
            _on_server(f"CREATE DATABASE {name}{template} STRATEGY FILE_COPY")
            return make_url(SERVER).set(database=name).render_as_string(hide_password=False)
        if copy_of:
            shutil.copy(make_url(copy_of).database, self.folder / name)
        return f"sqlite:///{self.folder / name}"

    def drop(self, url):
        if SERVER:
            _on_server(f"DROP DATABASE {make_url(url).database} WITH (FORCE)")


def _on_server(statement):
    with psycopg.connect(SERVER, autocommit=True) as connection:
        connection.execute(statement)
