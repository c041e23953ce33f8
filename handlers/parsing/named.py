"""Buttons for the units that are named in a command for a whole team."""

from handlers.parsing.breakdowns import freeing_broken
from handlers.parsing.said import Said, quoted
from handlers.parsing.sparing import (
    SCANNED,
    follows_an_unknown_word,
    makes_an_exception,
    name_at,
    names_among,
)
from handlers.parsing.tags import Tag, Tagger, longest
from handlers.parsing.verbs import respelled
from handlers.parsing.vocabulary import PAUSES, filler_of, phrases
from operations.base.whereabouts import Whereabouts
from rules.coverage.breakdowns import is_a_breakdown
from rules.lifecycle import Step
from rules.wording import because, listed, sentence
from storage.tables import Request, Seat


def holding_a_name(tagger: Tagger) -> Request | None:
    """The one team that the units or people among the words are on."""
    names = named_in(tagger)
    held = Whereabouts(tagger.tx).seats.values()
    seats = (seat for seat in held if names & (names_of(seat) - {seat.post}))
    teams = {seat.request for seat in seats if seat.request}
    return teams.pop() if len(teams) == 1 else None


def for_units(said: Said, request: Request, tagger: Tagger, verb: str) -> dict[str, str]:
    """For a cancellation, only where the words can mean nothing but to call those off."""
    times, reason, words = list[str](), "", ""
    if said.step == Step.CANCEL:
        if may_spare_them(said, tagger):
            return {}
        times, reason = _besides_the_units(said, tagger)
        words = tagger.text(said.end)
    names, choices = named_in(tagger), dict[str, str]()
    for seat in (seat for seat in request.working if names & names_of(seat)):
        label = f"{sentence(verb)} {seat.label}"
        command = " ".join([verb, request.code, f'"{seat.typed}"', *times])
        choices |= freeing_broken(said.tx, seat, label, command, words)
        choices[label] = command if is_a_breakdown(reason) else f"{command} {reason}".strip()
    return choices


def for_breakdowns(request: Request, tagger: Tagger, words: str) -> dict[str, str]:
    """For "release R1 pump failed on E22"."""
    names, choices = named_in(tagger), dict[str, str]()
    for seat in (seat for seat in request.ordered if seat.name in names):
        command = f'release {request.code} "{seat.typed}"'
        choices |= freeing_broken(tagger.tx, seat, f"Release only {seat.label}", command, words)
    return choices


def leaving_behind(request: Request, tagger: Tagger) -> dict[str, str]:
    """For "fill R1 wihtout E21", or "without Glendale"."""
    places = range(len(tagger.words[:SCANNED]))
    after = (n + 1 for n in places if respelled(tagger.bare[n], phrases("sparing", "before")))
    names, end = _listed_from(tagger, next(after, len(tagger.words)))
    seats = [seat for seat in request.waiting if seat.unit and names & names_of(seat)]
    if not seats:
        return {}
    label = f"Fill {request.name} without {listed(seat.name for seat in seats)}"
    typed = quoted(seats)
    return {label: f"fill {request.code} without {typed} {because(tagger.text(end))}".strip()}


def _listed_from(tagger: Tagger, place: int) -> tuple[set[str], int]:
    """The names there, up to the first pause or other word, and the place after them."""
    names = set()
    while place < len(tagger.words) and (name := name_at(tagger, place)):
        names.add(name.value.rpartition("-")[2])
        if tagger.words[name.end - 1][-1] in PAUSES:
            return names, name.end
        place = name.end + (tagger.bare[name.end : name.end + 1] == ["and"])
    return names, place


def may_spare_them(said: Said, tagger: Tagger) -> bool:
    if not names_among(tagger):
        return False
    return makes_an_exception(tagger) or follows_an_unknown_word(tagger, said.verb, said.end)


def named_in(tagger: Tagger) -> set[str]:
    return {token.value.rpartition("-")[2] for token in names_among(tagger)}


def names_of(seat: Seat) -> set[str]:
    if seat.person:
        return {seat.name, seat.post, f"<@{seat.person.slack_id}>"}
    return {seat.name, seat.agency}


def _besides_the_units(said: Said, tagger: Tagger) -> tuple[list[str], str]:
    """The times and the reason, as typed. They are read again when the button is pressed."""
    times, place = said.values(Tag.TIME), said.end
    while place < len(tagger.words[:SCANNED]):
        passed = longest(
            name_at(tagger, place),
            tagger.team(place),
            tagger.time(place),
            tagger.phrase(place, Tag.HEDGE, phrases("hedges", "limit")),
            tagger.phrase(place, Tag.FILLER, filler_of(said.verb)),
        )
        if passed is None:
            break
        if passed.tag == Tag.TIME:
            times.append(passed.value)
        place = passed.end
    return times, tagger.text(place)
