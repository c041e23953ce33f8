"""When the reader is unsure: what it understood, and the likely readings as buttons."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from handlers.parsing.breakdowns import ways_out, with_only_the_breakdown
from handlers.parsing.doubts import Doubt
from handlers.parsing.named import (
    for_breakdowns,
    for_units,
    holding_a_name,
    leaving_behind,
    may_spare_them,
)
from handlers.parsing.readings import as_buttons, in_words
from handlers.parsing.said import ETA, WHOLE, Said
from handlers.parsing.some_units import ENDINGS, for_an_agency, for_the_rest
from handlers.parsing.sparing import SCANNED, after_a_pause, names_among
from handlers.parsing.tags import NAMES, Tag, Tagger, Token
from handlers.parsing.words import typed_time
from operations.alarms.lookup import CODE
from operations.base.access import may_report_for
from operations.base.lookup import find_request
from operations.base.people import everyone
from operations.teams.meant import open_questions
from operations.teams.objection import own_yeses
from rules.coverage.breakdowns import broken_among, is_a_breakdown
from rules.lifecycle import Step
from rules.refusal import Refusal, Unsure, did_you_mean
from rules.wording import listed, sentence
from storage.tables import Request

ARRIVALS = (Step.LEAVE, Step.ARRIVE, Step.RETURN)


class Spared(Unsure):
    """Words that keep a unit out of a step. The desk should hear them, whatever is pressed."""


def leftover(
    said: Said, tagger: Tagger, doubt: Doubt, for_a_unit: str, offers: Iterable[tuple[str, str]]
) -> Unsure:
    request, token = _request(said, tagger), doubt.token
    if request is None and for_a_unit:
        request = holding_a_name(tagger)
    if token and token.tag == Tag.TIME and (asked := _time_or_reason(said, tagger, token)):
        return asked
    choices = _other_commands(said, request, tagger, for_a_unit, offers)
    if for_a_unit and not said.values(*NAMES) and may_spare_them(said, tagger):
        said = with_only_the_breakdown(said, request)  # or those named would be told "except" them
    if said.step in ENDINGS and names_among(tagger) and not (said.names() or said.has(WHOLE)):
        said = said.for_the_whole_team(tagger.text(said.end).removeprefix("because "))
    choices |= as_buttons(request, said)
    return Unsure(
        f"{doubt.why}, so nothing was done.{_near(said, doubt)} {_understood(said, request)}",
        choices | _other_ways(said, request, tagger),
    )


def _other_commands(
    said: Said,
    request: Request | None,
    tagger: Tagger,
    for_a_unit: str,
    offers: Iterable[tuple[str, str]],
) -> dict[str, str]:
    """Those that the words left over may have been meant for."""
    choices: dict[str, str] = {}
    if request and said.step == Step.FILL and not said.values(*NAMES):
        choices |= leaving_behind(request, tagger)
    if request and for_a_unit:
        choices |= for_units(said, request, tagger, for_a_unit)
    if request and said.step == Step.RELEASE and not said.names():
        choices |= for_breakdowns(request, tagger, tagger.text(said.end))
    if request and not said.names():
        choices |= for_an_agency(said, request, tagger)
    if request:
        subject = f"{request.code} {said.agency or ''}".strip()
        choices |= _keeping_back(said, tagger, subject)
        choices |= {label: command.format(code=subject) for label, command in offers}
    if request and said.step in ARRIVALS and ETA in tagger.bare:
        choices |= _as_an_eta(said, request, _first(tagger, Tag.TIME))
    return choices


def _keeping_back(said: Said, tagger: Tagger, subject: str) -> dict[str, str]:
    """For "deny E22", after a yes."""
    units = [name.value for name in names_among(tagger) if name.tag == Tag.UNIT]
    if said.verb != "deny" or not units or open_questions(said.tx, said.agency):
        return {}
    return {f"Keep {listed(units)} back": f"approve {subject} without {' '.join(units)}"}


def _understood(said: Said, request: Request | None) -> str:
    if request and said.step == Step.CANCEL:
        return f"That would cancel all of {request.name}. For one unit, use drop."
    understood = f"I understood: {in_words(said, request)}."
    if said.step in ENDINGS and not said.names():
        understood += " For only some units, name each."
    if request and said.step in (Step.ARRIVE, Step.RELEASE):  # the words may be its former place
        return f"{understood} Its orders are for {request.where}."
    return understood


def spared(said: Said, tagger: Tagger, words: Token) -> Unsure:
    """No button acts on the names, since one of them may be the exception."""
    return Spared(
        f'"{tagger.text(words.start, words.end)[:100].strip(",.;:!")}" may be an exception, so '
        "nothing was done. Type it again with only the units or people that you mean.",
        _other_ways(said, _request(said, tagger), tagger),
    )


def spared_from_the_whole(said: Said, tagger: Tagger, words: Token) -> Unsure:
    """Where every name is in the exception, the rest of the team can be offered."""
    asked, request = spared(said, tagger, words), _request(said, tagger)
    rest = for_the_rest(said, request, tagger) if request else {}
    return Spared(str(asked), {**rest, **asked.choices})


def not_a_list(said: Said, tagger: Tagger, first: Token, last: Token) -> Unsure:
    return Unsure(
        f'"{tagger.text(first.start, last.end)}" may be a range, so nothing was done. '
        "Name each unit.",
        _other_ways(said, _request(said, tagger), tagger),
    )


def part_or_whole(said: Said, tagger: Tagger) -> Unsure:
    """For "released, E22 has a flat tire"."""
    request, named = said.request(), listed(said.values(*NAMES))
    whole = said.for_the_whole_team(tagger.text(said.loose_names[0].start))
    choices = as_buttons(request, said, whole)
    if not is_a_breakdown(said.reason):
        choices |= for_the_rest(said, request, tagger)
    return Unsure(
        f"That may be for all of {request.name}, or only for {named}, so nothing was done.",
        choices | _other_ways(said, request, tagger),
    )


def some_or_all(said: Said, tagger: Tagger, own: list[Token]) -> Unsure:
    """For "release E22, E27 mopping up". The `own` names may not be part of the list."""
    some, others = said.leaving_out(own), listed(name.value for name in own)
    remark = tagger.text(own[0].start)
    if said.reason and after_a_pause(tagger, said.loose_names):  # so it is said of them alone
        said = replace(said, reason=remark)
    if said.reason and broken_among(remark, some.names(), by_name=True):
        some = replace(some, reason=remark)
    asked = f"Is this only for {listed(some.names())}, or for {others} too?"
    return separate_remark([some, said], tagger, own, asked)


def only_some(said: Said, tagger: Tagger, own: list[Token]) -> Unsure:
    """For "release E22, E27 tomorrow"."""
    advice = f"Give {listed(name.value for name in own)} in a separate command."
    return separate_remark([said.leaving_out(own)], tagger, own, advice)


def separate_remark(readings: list[Said], tagger: Tagger, own: list[Token], then: str) -> Unsure:
    request, remark = _request(readings[-1], tagger), tagger.text(own[0].start)[:100]
    # A reading that leaves the remark out would otherwise lose a breakdown in it.
    choices = as_buttons(request, *readings) | ways_out(tagger.tx, tagger.text(own[0].start))
    return Unsure(
        f'"{remark}" may be a separate remark, so nothing was done. {then}',
        choices | _other_ways(readings[-1], request, tagger),
    )


def one_at_a_time(said: Said, tagger: Tagger, most: int) -> Unsure:
    """`said` has more names than the `most` that its command takes."""
    request, what = _request(said, tagger), "one" if most == 1 else "one pair"
    choices: dict[str, str] = {}
    for key, token in said.tokens if most == 1 else ():
        if token.tag in NAMES:
            choices |= as_buttons(request, _with_only(said, key, token))
    why = f"{sentence(said.verb.split()[0])} takes {what} at a time, so nothing was done."
    if most > 1:
        why += " Name who comes off, and then who goes on."
    return Unsure(why, choices | _other_ways(said, request, tagger))


def _with_only(said: Said, key: str, name: Token) -> Said:
    """Without the other names, or the key words that govern them."""

    def is_kept(token: Token) -> bool:
        if token.tag == Tag.KEY:
            return token.value == key
        return token is name or token.tag not in NAMES

    return replace(said, tokens=[each for each in said.tokens if is_kept(each[1])])


def future_time(said: Said, tagger: Tagger, at: datetime) -> Unsure:
    tx, request = said.tx, _request(said, tagger)
    now = said.without(Tag.TIME)
    choices: dict[str, str] = {}
    if request and said.step in ARRIVALS[1:]:
        choices |= _as_an_eta(said, request, _first(tagger, Tag.TIME))
    later = after_a_pause(tagger, said.loose_names)  # the time may be only theirs
    readings = [now.leaving_out(later), now] if later else [now]
    for label, command in as_buttons(request, *readings).items():
        choices[f"{label} now"] = command
    return Unsure(
        f"{tx.clock(at)} is still to come, so nothing was done. Say so when it happens. For a time "
        "that is past, give its day if that was not today: yesterday 1430",
        choices | _other_ways(said, request, tagger),
        "time",
    )


def unclear(why: str, choices: dict[str, str]) -> Unsure:
    """For a doubt that only the command itself can see."""
    return Unsure(f"{why} Nothing has changed yet.", choices)


def _request(said: Said, tagger: Tagger) -> Request | None:
    if said.step is None and not said.one(Tag.TEAM):
        return None
    with suppress(Refusal):
        if not said.one(Tag.TEAM) and (team := _first(tagger, Tag.TEAM)):
            return find_request(said.tx, team.value)
        return said.request(lambda: _asking_the_actor(said))
    return None


def _asking_the_actor(said: Said) -> list[Request]:
    """Failing an open question, a yes that they may want to change."""
    if said.step != Step.ANSWER:
        return []
    questions = open_questions(said.tx, said.agency) or own_yeses(said.tx)
    return list(dict.fromkeys(question.request for question in questions))


def _first(tagger: Tagger, tag: Tag) -> Token | None:
    find = tagger.team if tag == Tag.TEAM else tagger.time
    return next(filter(None, map(find, range(len(tagger.words[:SCANNED])))), None)


def _near(said: Said, doubt: Doubt) -> str:
    """A slip in an agency's or a person's name."""
    if doubt.token or not doubt.why.endswith("was not understood"):
        return ""
    agencies = said.tx.profile.agencies
    known = [*agencies, *(a.name for a in agencies.values()), *(p.name for p in everyone(said.tx))]
    typed = doubt.why.split('"')[1]
    return "" if typed in known else did_you_mean(typed, known)


def _as_an_eta(said: Said, request: Request, time: Token | None) -> dict[str, str]:
    """An ETA is the whole team's, so it is not offered for some of its units."""
    if time is None or said.loose_names:
        return {}
    return {f"It is an ETA: {time.value}": f"{ETA} {request.code} {time.value}"}


def _other_ways(said: Said, request: Request | None, tagger: Tagger) -> dict[str, str]:
    if said.verb == "available" or (said.verb == "unavailable" and not said.values(*NAMES)):
        return {"Open the form": f"available {said.agency or ''}".strip()}
    if request is None:
        alarms = filter(CODE.fullmatch, said.verb.split())
        return {f"Show {code}": f"status {code}" for code in alarms}
    choices = {}
    if said.verb == "approve":
        choices["Approve part"] = " ".join(
            filter(None, ["approve", request.code, said.agency, "part"])
        )
    if may_report_for(said.tx, request):
        words = " ".join(f"{said.verb} {tagger.text(0)}".split())
        choices["Only add it as a note"] = f"note {request.code} {words}"
    return choices | {f"Show {request.name}": f"status {request.code}"}


def _time_or_reason(said: Said, tagger: Tagger, time: Token) -> Unsure | None:
    """A past time at the end of a reason could be either."""
    tx = said.tx
    if time.end < len(tagger.words) or said.values(Tag.TIME) or not said.reason:
        return None
    try:
        at = typed_time(tx, time.value, "past")
    except Refusal:
        return None
    if at >= tx.now:
        return None
    before = said.reason.removesuffix(tagger.text(time.start)).rstrip(" ,;")
    head = replace(said, reason="").typed()
    return Unsure(
        f"Is {tx.clock(at)} when it happened, or part of the reason? Nothing has changed yet.",
        {
            f"It happened at {tx.clock(at)}": f"{head} {tx.clock(at, dated=True)} {before}",
            "It happens now": said.typed(),
        },
    )
