"""Whether a release or a return that names nobody is for the whole team."""

from collections.abc import Iterator
from contextlib import contextmanager

from handlers.parsing.asking import unclear
from handlers.parsing.said import WHOLE, Said, quoted
from handlers.parsing.words import Words
from operations.base.access import actor, is_coordinator
from operations.base.guards import authorize
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from rules.lifecycle import Step
from rules.refusal import Unsure
from rules.wording import listed
from storage.tables import Request

DONE = {Step.RELEASE: "released", Step.RETURN: "home"}


@contextmanager
def minding_the_writer(tx: Tx, words: Words, verb: str, step: Step | None) -> Iterator[None]:
    """Whatever else is doubted in "I'm home, the engines are behind me", the writer is home."""
    try:
        yield
    except Unsure as asked:
        seat = Whereabouts(tx).seats.get(actor(tx))
        if words.is_of_the_writer and step in DONE and seat and seat.request:
            only = {f"Only I am {DONE[step]}": f"{verb} {seat.request.code} me"}
            asked.choices = {**only, **asked.choices}
        raise


def require_it_is_for_all(tx: Tx, request: Request, said: Said, words: Words) -> None:
    if said.step is None or said.step not in DONE or said.has(WHOLE):
        return
    typed = said.typed(request.code)
    whole = {f"All of {request.name} is {DONE[said.step]}": f"{typed} {WHOLE}"}
    only = {f"Only I am {DONE[said.step]}": f"{typed} me"}
    if said.step == Step.RETURN and _came_away_alone(tx, request):
        may_speak_for_all = request.holder("leader") is actor(tx) and not request.ordered
        choices = only | whole if may_speak_for_all else only
        raise unclear(f"You came off {request.name} before the rest. Is that only you?", choices)
    if words.is_of_the_writer and _is_out_with_units(tx, request):
        raise unclear(f"Is that only you, or all of {request.name}?", only | whole)
    if said.step == Step.RETURN:
        _require_none_left_at_work(tx, request, said, whole)


def _came_away_alone(tx: Tx, request: Request) -> bool:
    left_early = any(seat.person is actor(tx) and seat.left_early for seat in request.returning)
    return left_early and len(request.away) > 1 and not is_coordinator(tx)


def _is_out_with_units(tx: Tx, request: Request) -> bool:
    """An officer's car gets home before the engines, which would then be sent again."""
    is_on_it = any(seat.person is actor(tx) for seat in request.away)
    return is_on_it and any(seat.unit for seat in request.away)


def _require_none_left_at_work(tx: Tx, request: Request, said: Said, whole: dict[str, str]) -> None:
    """A "we're home" may leave out the engines that stayed, or be about one that went early."""
    at_work = sorted(seat.name for seat in request.ordered if seat.unit)
    released = sorted((seat for seat in request.returning if seat.unit), key=lambda s: s.label)
    some_left = any(seat.released_at or seat.home_at for seat in request.seats)
    is_in_doubt = len(at_work) <= len(released) or (some_left and not said.names_the_team)
    if not (at_work and is_in_doubt):
        return
    authorize(tx, request, Step.RETURN)
    some = {}
    if released:
        label = f"Home: only {listed(seat.name for seat in released)}"
        some[label] = f"{said.typed(request.code)} {quoted(released)}"
    raise unclear(f"No release is recorded for {listed(at_work)}. Who is home?", some | whole)
