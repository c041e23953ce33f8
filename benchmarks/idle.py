"""`strikedesk run` in Socket Mode: how soon it is ready, and what it costs with nothing to do."""

import time
from statistics import median

from benchmarks.figures import Figure, ms, under
from benchmarks.processes import CAN_INSPECT, cpu_seconds, peak_megabytes, strikedesk
from benchmarks.site import Site
from bot.clock import utc_now
from bot.training import drill
from trials.rig import check

STARTS, SETTLE_SECONDS, WATCH_SECONDS = 3, 2, 15


def measure(site: Site) -> list[Figure]:
    if not CAN_INSPECT:
        return [Figure("Idle", "", "skipped: needs Linux")]
    starts = []
    with site.centre() as bench:
        rig = bench.rig
        rig.clock.ahead.value += (utc_now() - rig.clock()).total_seconds()  # it keeps real time
        drill.offer_everything(rig.desk)
        for _ in range(STARTS):
            began = time.perf_counter()
            with strikedesk(bench, "run") as (pid, output):
                check(b"is running" in output.readline(), rig.log.read_text())
                starts.append(time.perf_counter() - began)
                if len(starts) == STARTS:
                    rig.slack.wait_for_socket()
                    time.sleep(SETTLE_SECONDS)
                    first, _ = bench.types("request planned Canyon Fire at Malibu", "Requested by")
                    bench.types("fill R1", "is dispatched")
                    rig.settle()  # with a team out, so that there are deadlines to watch
                    share, memory = _share_of_a_core(pid), peak_megabytes(pid)
    return [
        Figure("Idle memory", "under 140 MB", f"{memory:.0f} MB", memory < 140),
        Figure("Idle processor", "under 1% of a core", f"{share:.2%}", share < 0.01),
        under("Start to ready", median(starts), 2.5),
        Figure(f"The first `request`, {SETTLE_SECONDS} s after that", "counted", ms(first)),
    ]


def _share_of_a_core(pid: int) -> float:
    time.sleep(SETTLE_SECONDS)
    before = cpu_seconds(pid)
    time.sleep(WATCH_SECONDS)
    return (cpu_seconds(pid) - before) / WATCH_SECONDS
