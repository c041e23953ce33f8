"""How soon Slack gets its acknowledgment when many people type at once."""

import selectors
import socket
from itertools import cycle, islice
from time import perf_counter
from urllib.parse import urlsplit

from benchmarks.bare import bare_app
from benchmarks.figures import Figure, percentile, ratio, under
from benchmarks.site import ANSWER, Bench, Site
from trials.rig import DISPATCHER, PATIENCE, check

AT_ONCE, ROUNDS = 50, 10
SLOW_SLACK = 4  # seconds
COMMANDS = ("status", "next", "status R1", "log R1", "checkin R1 all well")


def measure(site: Site) -> list[Figure]:
    with site.centre() as bench, bare_app() as bare:
        bench.start()
        for step in ("request planned Canyon Fire at Malibu", "fill R1", "arrived R1"):
            bench.types(step)
        acks: dict[str, list[float]] = {bare: [], bench.events_url: []}
        for _ in range(1 + ROUNDS):
            for url, seconds in acks.items():
                bench.rig.settle()
                seen = len(bench.arrivals)
                seconds += _burst(bench, url)
                bench.wait_for(seen, ANSWER, AT_ONCE)
        bench.slack_takes = SLOW_SLACK
        slow = _burst(bench, bench.events_url)
        bench.wait_for(len(bench.arrivals), ANSWER)  # by now every thread that answers is stuck
        slow += _burst(bench, bench.events_url)
    baseline, own = (percentile(seconds[AT_ONCE:], 99) for seconds in acks.values())
    return [
        ratio(f"Ack, p99, {AT_ONCE} at once, to the bare app's", own, baseline, 2),
        under(f"Slowest ack, with each Slack call taking {SLOW_SLACK} s", max(slow), 3),
    ]


def _burst(bench: Bench, url: str) -> list[float]:
    """Every command is signed beforehand, and timed from when the first is sent."""
    address, requests, seconds = urlsplit(url), list[bytes](), list[float]()

    def keep(body: str, headers: dict[str, str]) -> tuple[int, str]:
        headers = headers | {"host": address.netloc, "content-length": str(len(body))}
        lines = [f"POST {address.path} HTTP/1.1", *(f"{k}: {v}" for k, v in headers.items())]
        requests.append("\r\n".join([*lines, "", body]).encode())
        return 200, ""

    bench.rig.slack.deliver_to(keep)
    for text in islice(cycle(COMMANDS), AT_ONCE):
        bench.rig.slack.command(DISPATCHER, text)
    links = {socket.create_connection((address.hostname, address.port)): r for r in requests}
    with selectors.DefaultSelector() as waiting:
        began = perf_counter()
        for link, request in links.items():
            link.sendall(request)
            waiting.register(link, selectors.EVENT_READ, link)
        while waiting.get_map():
            check(ready := waiting.select(PATIENCE), "a command was never acknowledged")
            seconds += [perf_counter() - began] * len(ready)
            for key, _ in ready:
                waiting.unregister(key.fileobj)
    for link in links:
        with link:
            check(link.recv(12).endswith(b"200"), "a command was turned away")
    return seconds
