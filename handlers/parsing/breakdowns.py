"""Buttons that take a unit out of service. Each says so in its label, and no other does it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from handlers.parsing.said import WHOLE, Said
from handlers.parsing.sparing import names_among
from handlers.parsing.tags import NAMES, Tag, Tagger, Token
from handlers.parsing.typed import apart
from handlers.parsing.vocabulary import PAUSES
from operations.alarms.lookup import find_alarm
from operations.assignment.breakdowns import may_take_out
from operations.base.lookup import find_unit, is_unique
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.coverage.service import LONGEST_REASON, broken_by
from rules.coverage.breakdowns import broken_among, is_a_breakdown
from rules.lifecycle import Step
from rules.profile.teams import POSTS
from rules.refusal import Refusal, Unsure
from rules.wording import because, listed
from storage.tables import Request, Seat, Unit

FREES_UNITS = ("cancel", "clear", "drop", "home", "release", "swap")
OUT = "out of service"
# A button quotes each name, and gives a post or "me" bare.
_REPORTS_SOME = re.compile(rf'(home|release) .*("|\b(me|{"|".join(POSTS)})\b)')
_QUESTIONS_MARK = re.compile(r"^(\w+ )?R\d+ #[\d.]+ ")  # which a text's code is turned into


def warning_of(said: Said, request: Request | None) -> str:
    """What a button for this reading adds to its label. Empty if no unit would go out."""
    broken = going_out(said, request)
    if broken and len(said.values(*NAMES)) == 1:
        return f", {OUT}"
    return f", with {listed(broken)} {OUT}" if broken else ""


def with_only_the_breakdown(said: Said, request: Request | None) -> Said:
    """For a reason that must not be passed on as it was typed."""
    broken = going_out(said, request)
    return replace(said, reason=f"{listed(broken)} {OUT}" if broken else "")


def going_out(said: Said, request: Request | None) -> list[str]:
    if said.verb.split()[0] not in FREES_UNITS or not is_a_breakdown(said.reason):
        return []
    seats, named = _seats_in_reach(said, request), _coming_off(said)
    if named:
        seats = [seat for seat in seats if seat.name in named]
    must_name = not (named or _cancels_one_unit(said, request))
    return sorted({seat.name for seat in broken_by(said.tx, seats, said.reason, must_name)})


def _cancels_one_unit(said: Said, request: Request | None) -> bool:
    if request is None or said.step != Step.CANCEL:
        return False
    return request.allows(Step.CANCEL) and len(request.engines) == 1


def _seats_in_reach(said: Said, request: Request | None) -> Sequence[Seat]:
    if request:
        return request.working if said.step in (Step.CANCEL, Step.SWAP) else request.lineup
    if alarm := said.verb.partition(" ")[2]:
        return find_alarm(said.tx, alarm).lineup
    return list(Whereabouts(said.tx).seats.values())


def _coming_off(said: Said) -> list[str]:
    named = said.off_then_on[:1] if said.verb.startswith("swap") else said.values(*NAMES)
    return [name.rpartition("-")[2] for name in named]


def freeing_broken(tx: Tx, seat: Seat, label: str, command: str, words: str) -> dict[str, str]:
    """For a `command` that frees one unit, if the words say that it cannot run."""
    if not broken_by(tx, [seat], words[:LONGEST_REASON]):
        return {}
    return {f"{label}, {OUT}": f"{command} {_as_a_reason(words)}"}


def taking_out(unit: Unit, words: str) -> dict[str, str]:
    return {f"{unit.name} is {OUT}": f'oos "{unit.code}" {_as_a_reason(words)}'.strip()}


def _as_a_reason(words: str) -> str:
    words = _QUESTIONS_MARK.sub("", words)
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
    """Whatever else is doubted or refused, there is a way to keep a broken unit from being sent."""
    broken = said_to_be_broken(tx, text)  # now, as a step may take one out and then be refused
    try:
        yield
    except Unsure as asked:
        choices = {label: _with_a_reminder(each, broken) for label, each in asked.choices.items()}
        asked.choices = choices | _unsettled(tx, broken, text, choices)
        raise
    except Refusal as refused:
        if choices := _unsettled(tx, broken, text, {}):
            raise Unsure(str(refused), choices, refused.field) from None
        raise


def ways_out(tx: Tx, text: str) -> dict[str, str]:
    """One for each unit that the text says is broken."""
    return _unsettled(tx, said_to_be_broken(tx, text), text, {})


def _with_a_reminder(command: str, broken: list[Unit]) -> str:
    """A button that reports other units carries the breakdown, so that its answer raises it."""
    has_a_reason = " because " in command or is_a_breakdown(command)
    others = [unit.name for unit in broken if not _is_named_in(command, unit)]
    if has_a_reason or not (others and _REPORTS_SOME.match(command)):
        return command
    return f"{command} {because(f'{listed(others)} {OUT}')}"


def _is_named_in(command: str, unit: Unit) -> bool:
    return f'"{unit.name}"' in command or f'"{unit.code}"' in command


def _unsettled(tx: Tx, broken: list[Unit], text: str, offered: Mapping[str, str]) -> dict[str, str]:
    choices: dict[str, str] = {}
    for unit in broken:
        is_settled = any(_settles(unit, *choice) for choice in offered.items())
        if may_take_out(tx, unit) and not is_settled:
            choices |= taking_out(unit, text)
    return choices


def _settles(unit: Unit, label: str, command: str) -> bool:
    """The button takes the unit out of service, or sends it in place of the broken one."""
    is_named = unit.name in label.replace(",", "").split()
    return is_named and (label.endswith(OUT) or command.startswith(("oos ", "add ")))


def said_to_be_broken(tx: Tx, text: str) -> list[Unit]:
    """Of those that are still shown in service."""
    if not is_a_breakdown(text):
        return []
    words = _without_the_replacement(Tagger(tx, apart(text.replace('"', " ").split())))
    names = (token.value for token in names_among(Tagger(tx, words)))
    units = {unit.name: unit for unit in (find_unit(tx, n) for n in names if is_unique(tx, n))}
    broken = (units[name] for name in sorted(broken_among(" ".join(words), units, by_name=True)))
    return [unit for unit in broken if not unit.out_of_service]


def _without_the_replacement(tagger: Tagger) -> list[str]:
    """In "swap E26 E28 pump failed", the pump is that of E26."""
    units = [token for token in names_among(tagger) if token.tag == Tag.UNIT]
    if tagger.bare[:1] not in (["swap"], ["replace"]) or len(units) < 2:
        return tagger.words
    off, on = units[:2]
    is_a_pair = tagger.bare[off.end : on.start] in ([], ["for"], ["with"])
    if not is_a_pair or tagger.words[off.end - 1][-1] in PAUSES:
        return tagger.words
    if _is_back_to_front(tagger, off, on):
        return [*tagger.words[: off.start], *tagger.words[on.start :]]
    return [*tagger.words[: off.end], *tagger.words[on.end :]]


def _is_back_to_front(tagger: Tagger, first: Token, second: Token) -> bool:
    """As in "swap E28 for E26" with only E26 on a team, unless it has already replaced E28."""
    one, other = (
        find_unit(tagger.tx, name.value) if is_unique(tagger.tx, name.value) else None
        for name in (first, second)
    )
    seat = tagger.held.get(other) if other else None
    if seat is None or one in tagger.held:
        return False
    return not (one and seat.request and any(each.unit is one for each in seat.request.seats))
