"""A desk with 50 requests waiting for units, against one with none."""

from collections import Counter
from collections.abc import Callable
from statistics import median

from benchmarks.figures import Figure, ratio
from benchmarks.site import Bench, Site
from operations.base.lookup import all_units
from trials.rig import check

WAITING, WARM_UP, ROUNDS = 50, 2, 15
TEAM = "planned Canyon Fire at Malibu"
# Type 3 engines, so that the waiting requests want the same kind of unit as the team does.
BRUSH = "planned Brush {} Fire at Malibu send 1 type 3 engine"
Times = dict[str, float]  # by command


def measure(site: Site) -> list[Figure]:
    with site.centre() as busy, site.centre() as quiet:
        for bench in (busy, quiet):
            bench.start()
        spare = _a_lone_brush_engine(busy)
        for bench in (busy, quiet):
            _offer_no_brush_engine(bench)
        for number in range(WAITING):
            _step(busy, f"request {BRUSH.format(number)}", "needs 1 more engine")
        return [
            *_compare("none can use the change", 1.5, _of_no_use, busy, quiet),
            *_compare("one can", 4, lambda bench: _of_use(bench, *spare), busy, quiet),
        ]


def _compare(
    case: str, most: float, play: Callable[[Bench], Times], busy: Bench, quiet: Bench
) -> list[Figure]:
    rounds = [(play(busy), play(quiet)) for _ in range(WARM_UP + ROUNDS)][WARM_UP:]
    return [
        ratio(
            f"`{command}` with {WAITING} waiting, to none: {case}",
            median(with_many[command] for with_many, _ in rounds),
            median(with_none[command] for _, with_none in rounds),
            most,
        )
        for command in rounds[0][0]
    ]


def _of_no_use(bench: Bench) -> Times:
    times = {"request": _step(bench, f"request {TEAM}", "ready to dispatch")}
    times["cancel"] = _step(bench, f"cancel {bench.newest().code}", "is canceled")
    _step(bench, "available ALH none", "can send")
    times["available"] = _step(bench, "available ALH all", "can send")
    return times


def _of_use(bench: Bench, agency: str, engine: str) -> Times:
    """One Type 3 engine is offered, taken for a more urgent request, and given up again."""
    times = {"available": _step(bench, f"available {agency} all", "can send")}
    urgent = "request immediate Ridge Fire at Malibu send 1 type 3 engine"
    times["request"] = _step(bench, urgent, "ready to dispatch")
    times["cancel"] = _step(bench, f"cancel {bench.newest().code}", "is canceled")
    with bench.rig.desk.read() as tx:
        requests = tx.active_requests()
        check(not requests or any(r.engines for r in requests), "no waiting request took it")
    _step(bench, f"unavailable {agency}-{engine}", "is withdrawn")
    return times


def _brush_engines(bench: Bench) -> list[tuple[str, str]]:
    with bench.rig.desk.read() as tx:
        return [(u.agency, u.name) for u in all_units(tx) if (u.kind, u.type) == ("engine", 3)]


def _a_lone_brush_engine(bench: Bench) -> tuple[str, str]:
    """That of an agency which has only one."""
    engines = _brush_engines(bench)
    owners = Counter(agency for agency, _ in engines)
    return next(engine for engine in engines if owners[engine[0]] == 1)


def _offer_no_brush_engine(bench: Bench) -> None:
    for agency, engine in _brush_engines(bench):
        _step(bench, f"unavailable {agency}-{engine}", "is withdrawn")


def _step(bench: Bench, text: str, expecting: str) -> float:
    seconds, _ = bench.types(text, expecting)
    bench.rig.settle()
    return seconds
