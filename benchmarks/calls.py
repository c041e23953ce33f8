"""Every call to Slack for one team, from the request to home."""

from collections import Counter

from benchmarks.figures import Figure
from benchmarks.site import ANSWER, Bench, Site
from bot.training.drill import CHANNEL
from storage.tables import Outbox
from trials.rig import DISPATCHER

MOST_CALLS, MOST_EDITS = 70, 25
NAMES = {"chat.postMessage": "posts", "chat.update": "edits", "views.publish": "Homes"}


def measure(site: Site) -> list[Figure]:
    with site.centre() as bench:
        bench.start()
        bench.time(lambda: bench.rig.slack.open_home(DISPATCHER), "views.publish")
        bench.rig.settle()
        bench.arrivals.clear()
        there_and_back(bench)
        idle = _edits_that_changed_nothing(bench)
    names = NAMES | {ANSWER: "answers"}
    calls = Counter(names.get(call.method, call.method) for call in bench.arrivals)
    in_channel = sum(
        (call.method, call.args.get("channel")) == ("chat.postMessage", CHANNEL)
        for call in bench.arrivals
    )
    counts = ", ".join(f"{times} {name}" for name, times in sorted(calls.items()))
    return [
        Figure(
            "Slack calls for one team, request to home",
            f"at most {MOST_CALLS}, with {MOST_EDITS} edits",
            f"{calls.total()}: {counts}",
            calls.total() <= MOST_CALLS and calls["edits"] <= MOST_EDITS,
        ),
        Figure("Of those, posts in the channel", "counted", str(in_channel)),
        Figure("Edits that change nothing", "none", str(idle), idle == 0),
    ]


def there_and_back(bench: Bench) -> None:
    """The first request of a center. Each step is sent in full before the next, so none merge."""

    def step(text: str, expecting: str) -> None:
        bench.types(text, expecting)
        bench.rig.settle()

    step("request planned Canyon Fire at Malibu", "ready to dispatch")
    step("fill R1", "is dispatched")
    with bench.rig.desk.read() as tx:
        (team,) = tx.active_requests()
        agencies, leader = sorted({seat.agency for seat in team.engines}), team.holder("leader")
    bench.types("ack R1", "cknowledged", user=str(leader and leader.slack_id))
    bench.rig.settle()
    for agency in agencies:
        step(f"ack R1 {agency}", "cknowledged")
        step(f"backfill R1 {agency} done", "backfilled")
    step("enroute R1", "is en route")
    step("arrived R1", "is checked in")
    step("checkin R1 all well", "Report received")
    step("release R1", "is released")
    step("home R1", "is home")


def _edits_that_changed_nothing(bench: Bench) -> int:
    shown, idle = {}, 0
    with bench.rig.desk.read() as tx:
        for _, method, args in bench.arrivals:
            if method == "chat.postMessage":
                row = tx.session.get_one(Outbox, args["metadata"]["event_payload"]["row"])
                shown[row.ts] = args["blocks"]
            elif method == "chat.update":
                idle += shown[args["ts"]] == args["blocks"]
                shown[args["ts"]] = args["blocks"]
    return idle
