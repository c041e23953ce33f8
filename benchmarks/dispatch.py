"""The two waits that a coordinator feels: for the recommendation, and for the leader's DM."""

from benchmarks.bare import bare_app
from benchmarks.figures import Figure, percentile, ratio, under
from benchmarks.site import Bench, Site
from trials.rig import DISPATCHER, check

WARM_UP, ROUNDS = 2, 40
REQUESTS = ("planned Canyon Fire at Malibu", "immediate Ridge Fire at Santa Clarita")


def measure(site: Site) -> list[Figure]:
    baseline, answers, call_outs = [], [], []
    with site.centre() as bench, bare_app() as bare:
        bench.start()
        slack = bench.rig.slack
        for number in range(WARM_UP + ROUNDS):
            slack.deliver_to_url(bare)
            baseline.append(bench.types("status", "One fixed line")[0])
            slack.deliver_to_url(bench.events_url)
            answers.append(request(bench, REQUESTS[number % len(REQUESTS)]))
            call_outs.append(_fill_and_cancel(bench))
    bare_answer, answer, call_out = (
        percentile(seconds[WARM_UP:], 95) for seconds in (baseline, answers, call_outs)
    )
    return [
        ratio("`request` to its recommendation, p95, to the bare app's", answer, bare_answer, 4),
        under("The same, by the clock", answer, 0.05),
        under("`fill` to the leader's DM, p95", call_out, 0.1),
    ]


def request(bench: Bench, words: str) -> float:
    seconds, _ = bench.types(f"request {words}", "ready to dispatch")
    bench.rig.settle()
    return seconds


def _fill_and_cancel(bench: Bench) -> float:
    with bench.rig.desk.read() as tx:
        (team,) = tx.active_requests()
        code, leader = team.code, team.holder("leader")
    check(leader, f"{code} has no leader")
    seconds, orders = bench.time(
        lambda: bench.rig.slack.command(DISPATCHER, f"fill {code}"),
        "chat.postMessage",
        channel=leader and leader.slack_id,
    )
    check(orders["text"].startswith("Dispatch"), f"the leader was sent: {orders['text']}")
    bench.rig.settle()
    bench.types(f"cancel {code}", "is canceled")
    bench.rig.settle()
    return seconds
