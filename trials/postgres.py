"""A throwaway PostgreSQL cluster on loopback.

`python -m trials.postgres COMMAND...` runs a command with TEST_DATABASE_URL set to one.
"""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Self

import psycopg

OWNER = "nobody"  # when started by root, whom PostgreSQL refuses
# Nothing here has to outlive a power cut, and a test suite makes a database for each test.
TUNING = {
    "listen_addresses": "127.0.0.1",
    "unix_socket_directories": "",
    "max_connections": "300",
    "fsync": "off",
    "full_page_writes": "off",
    "wal_level": "minimal",
    "max_wal_senders": "0",
    "autovacuum": "off",
    "jit": "off",
}


def program(name: str) -> str | None:
    """Debian keeps the server's programs off the PATH."""
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    return str(debian[-1]) if debian else shutil.which(name)


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


class Cluster:
    def __init__(self) -> None:
        self._folder = Path(tempfile.mkdtemp(prefix="strikedesk-postgres-"))
        self._owner = OWNER if os.getuid() == 0 else None
        self._port = free_port()
        self.url = f"postgresql://strikedesk@127.0.0.1:{self._port}/postgres"

    def __enter__(self) -> Self:
        if self._owner:
            shutil.chown(self._folder, self._owner)
        # A collation other than C, as hosted databases have, so that tests meet its sort order.
        english = ("--locale=C", "--locale-provider=icu", "--icu-locale=en-US")
        self._run("initdb", "-U", "strikedesk", "-A", "trust", "-E", "UTF8", "--no-sync", *english)
        with (self._folder / "data/postgresql.conf").open("a") as settings:
            for name, value in (TUNING | {"port": str(self._port)}).items():
                print(f"{name} = '{value}'", file=settings)
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        if (self._folder / "data/postmaster.pid").exists():
            self.stop()
        shutil.rmtree(self._folder)

    def start(self) -> None:
        self._run("pg_ctl", "start", "--wait", "--log", "server.log")

    def stop(self) -> None:
        """As a crash does: no checkpoint, and every connection cut."""
        self._run("pg_ctl", "stop", "--wait", "--mode", "immediate")

    def create_database(self, name: str) -> str:
        with psycopg.connect(self.url, autocommit=True) as server:
            server.execute(f"CREATE DATABASE {name}")
        return self.url.removesuffix("postgres") + name

    def _run(self, name: str, *arguments: str) -> None:
        if (path := program(name)) is None:
            raise SystemExit("PostgreSQL 15 or later is needed: apt-get install postgresql")
        done = subprocess.run(
            [path, "-D", "data", *arguments],
            cwd=self._folder, user=self._owner, capture_output=True, text=True,
        )  # fmt: skip
        if done.returncode:
            raise SystemExit(f"{name} failed:\n{done.stderr}")


if __name__ == "__main__":
    with Cluster() as cluster:
        sys.exit(subprocess.call(sys.argv[1:], env=os.environ | {"TEST_DATABASE_URL": cluster.url}))
