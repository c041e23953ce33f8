"""Whether a release or a return that names nobody is for the whole team."""

from collections.abc import Iterator
from contextlib import contextmanager

from handlers.parsing.asking import unclear
from handlers.parsing.said import WHOLE, Said
from handlers.parsing.words import Words
from operations.base.access import actor, is_coordinator
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from rules.lifecycle import State, Step
from rules.refusal import Unsure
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
            only = for_the_writer(seat.request, Said(tx, verb), step)
            asked.choices = {**only, **asked.choices}
        raise


def require_it_is_for_all(tx: Tx, request: Request, said: Said, words: Words) -> None:
    if said.step is None or said.step not in DONE or said.has(WHOLE):
        return
    whole = for_all(request, said, said.step)
    only = for_the_writer(request, said, said.step)
    if said.step == Step.RETURN and _came_away_alone(tx, request):
        is_due = bool(request.away[1:]) and not request.ordered
        may_speak_for_all = is_due and request.holder("leader") is actor(tx)
        choices = only | whole if may_speak_for_all else only
        raise unclear(f"You came off {request.name} before the rest. Is that only you?", choices)
    if words.is_of_the_writer and _is_out_with_units(tx, request):
        raise unclear(f"Is that only you, or all of {request.name}?", only | whole)


def for_all(request: Request, said: Said, step: Step) -> dict[str, str]:
    return {f"All of {request.name} is {DONE[step]}": f"{said.typed(request.code)} {WHOLE}"}


def for_the_writer(request: Request, said: Said, step: Step) -> dict[str, str]:
    return {f"Only I am {DONE[step]}": f"{said.typed(request.code)} me"}


def _came_away_alone(tx: Tx, request: Request) -> bool:
    left_early = any(seat.person is actor(tx) and seat.left_early for seat in request.returning)
    is_with_a_team = len(request.away) > 1 or request.state == State.HOME
    return left_early and is_with_a_team and not is_coordinator(tx)


def _is_out_with_units(tx: Tx, request: Request) -> bool:
    """An officer's car gets home before the engines, which would then be sent again."""
    is_on_it = any(seat.person is actor(tx) for seat in request.away)
    return is_on_it and any(seat.unit for seat in request.away)
