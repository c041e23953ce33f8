"""Running the `strikedesk` command, and asking Linux what it has used."""

import os
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from benchmarks.site import Bench

CAN_INSPECT = Path("/proc/self/status").exists()


@contextmanager
def strikedesk(bench: Bench, command: str) -> Iterator[tuple[int, IO[bytes]]]:
    """Gives its id and its output. It runs outside the project, where it finds no `.env`."""
    with (
        bench.rig.log.open("a") as log,
        subprocess.Popen(
            [sys.executable, "-m", "bot", command],
            env=bench.environment(), cwd=bench.rig.log.parent, stdout=subprocess.PIPE, stderr=log,
        ) as process,
    ):  # fmt: skip
        assert process.stdout
        try:
            yield process.pid, process.stdout
        finally:
            process.terminate()


def peak_megabytes(pid: int) -> float:
    """Resident memory at its highest so far. Nought once the process has ended."""
    found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(found[1]) * 1024 / 1e6 if found else 0


def cpu_seconds(pid: int) -> float:
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")
