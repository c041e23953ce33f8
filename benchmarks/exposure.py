"""How long stations are far from an engine in the busiest week, with move-up advice and without."""

from benchmarks.figures import Figure
from benchmarks.reading import offline_desk
from benchmarks.replay import DAY, LARGE, Fire, busiest_week
from benchmarks.site import Site
from bot.clock import MovableClock
from bot.training import drill
from handlers.hearing import act
from operations.coverage.advice import pressing_advice
from operations.coverage.stations import Coverage
from operations.desk import Desk
from rules.coverage.stations import gaps
from rules.refusal import Refusal
from trials.rig import DISPATCHER

FAR_MILES, HOURS = 3, 24


def measure(site: Site) -> list[Figure]:
    name = f"Station-hours over {FAR_MILES} miles from an engine, in the busiest week"
    if site.fires is None:
        return [Figure(name, "", "skipped: no file of fires")]
    days = list(busiest_week(site.fires).values())
    (ignored, _), (followed, moves) = (_week(days, follow) for follow in (False, True))
    shown = f"{followed:,} with {moves} move-ups, and {ignored:,} with none"
    return [Figure(name, "fewer with advice", shown, followed < ignored)]


def _week(days: list[list[Fire]], follow_advice: bool) -> tuple[int, int]:
    """As the replay, but nobody backfills. Returns the station-hours, and the move-ups made."""
    clock, hours, moves = MovableClock(), 0, 0
    homecomings: dict[int, list[str]] = {}
    with offline_desk(clock) as desk:
        for day, fires in enumerate([*days, []]):
            for code in homecomings.pop(day, ()):
                _do(desk, f"home {code}")
            drill.offer_everything(desk)
            for fire in fires:
                if sent := _send(desk, fire):
                    homecomings.setdefault(day + 1 + (fire.acres >= LARGE), []).append(sent)
                    moves += _follow_advice(desk) if follow_advice else 0
            moves += _follow_advice(desk) if follow_advice else 0
            with desk.read() as tx:
                miles = gaps(Coverage(tx).stations()).values()
            hours += HOURS * sum(each > FAR_MILES for each in miles)
            clock.move_to(clock() + DAY)
    return hours, moves


def _send(desk: Desk, fire: Fire) -> str | None:
    need = "planned" if fire.acres >= LARGE else "immediate"
    if not _do(desk, f'request {need} "{fire.name}" at {fire.place}'):
        return None
    while True:
        with desk.read() as tx:
            request = tx.active_requests()[-1]
            code, asked = request.code, [each.target for each in request.pending]
        if not asked:
            break
        _do(desk, f"approve {asked[0]}")
    if _do(desk, f"fill {code}") and _do(desk, f"arrived {code}"):
        return code
    _do(desk, f"cancel {code}")
    return None


def _follow_advice(desk: Desk) -> int:
    with desk.read() as tx:
        moves = pressing_advice(tx).moves
    commands = (f"moveup {m.mover.label} to {m.to.agency}-{m.to.name}" for m in moves)
    return sum(_do(desk, command) for command in commands)


def _do(desk: Desk, words: str) -> bool:
    try:
        with desk.change(DISPATCHER) as tx:
            act(tx, words)
    except Refusal:
        return False
    return True
