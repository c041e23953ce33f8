"""Buttons that take a unit out of service. Each says so in its label, and no other does it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from handlers.parsing.said import WHOLE, Said, because
from handlers.parsing.sparing import names_among
from handlers.parsing.tags import Tag, Tagger
from handlers.parsing.typed import apart
from operations.alarms.lookup import find_alarm
from operations.base.access import may_act_for
from operations.base.lookup import find_unit, is_unique
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.coverage.service import LONGEST_REASON, broken_by
from rules.coverage.breakdowns import broken_among, is_a_breakdown
from rules.lifecycle import Step
from rules.refusal import Unsure
from rules.wording import listed
from storage.tables import Request, Seat, Unit

FREES_UNITS = ("cancel", "clear", "drop", "home", "release", "swap")
OUT = "out of service"


def warning_of(said: Said, request: Request | None) -> str:
    """What a button for this reading adds to its label. Empty if no unit would go out."""
    if said.verb.split()[0] not in FREES_UNITS or not is_a_breakdown(said.reason):
        return ""
    seats, named = _seats_in_reach(said, request), _coming_off(said)
    if named:
        seats = [seat for seat in seats if seat.name in named]
    is_its_only_unit = request and said.step == Step.CANCEL and len(request.engines) == 1
    broken = broken_by(said.tx, seats, said.reason, whole=not (named or is_its_only_unit))
    if broken and len(said.values(Tag.UNIT)) == 1:
        return f", {OUT}"
    return f", with {listed(_names(broken))} {OUT}" if broken else ""


def _seats_in_reach(said: Said, request: Request | None) -> Sequence[Seat]:
    if request:
        return request.working if said.step in (Step.CANCEL, Step.SWAP) else request.lineup
    if alarm := said.verb.partition(" ")[2]:
        return find_alarm(said.tx, alarm).lineup
    return list(Whereabouts(said.tx).seats.values())


def _coming_off(said: Said) -> list[str]:
    named = [name.rpartition("-")[2] for name in said.values(Tag.UNIT)]
    if said.verb.startswith("swap"):
        return named[-1:] if said.names("instead of") else named[:1]
    return named


def _names(seats: Sequence[Seat]) -> list[str]:
    return sorted({seat.name for seat in seats})


def freeing_broken(tx: Tx, seat: Seat, label: str, command: str, words: str) -> dict[str, str]:
    """For a `command` that frees one unit, if the words say that it cannot run."""
    if not broken_by(tx, [seat], words[:LONGEST_REASON]):
        return {}
    return {f"{label}, {OUT}": f"{command} {_as_a_reason(words)}"}


def taking_out(unit: Unit, words: str) -> dict[str, str]:
    return {f"{unit.name} is {OUT}": f'oos "{unit.code}" {_as_a_reason(words)}'.strip()}


def _as_a_reason(words: str) -> str:
    return because(words.removeprefix("because ").strip('"')[:LONGEST_REASON])


@contextmanager
def keeping_the_breakdown(said: Said, request: Request) -> Iterator[None]:
    """Through a further question about the whole team, such as whether it arrived."""
    try:
        yield
    except Unsure as asked:
        if warning := warning_of(said, request):
            asked.choices = {
                label + warning: f"{command} {WHOLE} {because(said.reason)}"
                for label, command in asked.choices.items()
            }
        raise


@contextmanager
def minding_breakdowns(tx: Tx, text: str) -> Iterator[None]:
    """Whatever else is in doubt, there is a way to keep a broken unit from being sent."""
    try:
        yield
    except Unsure as asked:
        for unit in _said_to_be_broken(tx, text):
            if not any(_settles(unit, *choice) for choice in asked.choices.items()):
                asked.choices = {**asked.choices, **taking_out(unit, text)}
        raise


def _settles(unit: Unit, label: str, command: str) -> bool:
    """The button takes the unit out of service, or sends it in place of the broken one."""
    is_named = unit.name in label.replace(",", "").split()
    return is_named and (label.endswith(OUT) or command.startswith(("oos ", "add ")))


def _said_to_be_broken(tx: Tx, text: str) -> list[Unit]:
    """Those that the actor may take out of service."""
    if not is_a_breakdown(text):
        return []
    names = (token.value for token in names_among(Tagger(tx, apart(text.split()))))
    units = {unit.name: unit for unit in (find_unit(tx, n) for n in names if is_unique(tx, n))}
    broken = (units[name] for name in sorted(broken_among(text, units, by_name=True)))
    return [unit for unit in broken if not unit.out_of_service and may_act_for(tx, unit.agency)]
