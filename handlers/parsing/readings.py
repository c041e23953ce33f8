"""A reading of someone's words, as a button."""

from dataclasses import replace

from handlers.parsing.breakdowns import warning_of
from handlers.parsing.said import ETA, Said
from handlers.parsing.some_units import ENDINGS
from handlers.parsing.tags import NAMES, Tag
from operations.base.people import everyone
from operations.staffing.readiness import vacancies
from operations.teams.meant import open_questions
from rules.lifecycle import Step
from rules.wording import sentence
from storage.tables import Request

SPELLED_OUT = {"oos": "out of service:", "inservice": "in service:"}
IMPLIED = {("approve", "reinstated"): "Withdraw the objection"}


def as_buttons(request: Request | None, *readings: Said) -> dict[str, str]:
    code, choices = request.code if request else "", {}
    for each in (each for each in readings if _can_be_done(each, request)):
        label, plain = _label(each, request), each
        if warning := warning_of(each, request):
            choices[label + warning] = each.typed(code)
            plain = replace(each, reason="")
        choices[label] = plain.typed(code)
    return choices


def _can_be_done(said: Said, request: Request | None) -> bool:
    """Otherwise its button would only be refused."""
    if said.verb == ETA:
        return bool(said.one(Tag.TIME))
    if request and said.step in ENDINGS:
        return {seat.unit for seat in request.seats}.issuperset(said.units)
    if said.verb == "unavailable":
        return bool(said.values(*NAMES))
    return said.step != Step.ANSWER or bool(request or open_questions(said.tx, said.agency))


def _label(said: Said, request: Request | None) -> str:
    names_no_part = not said.values(*NAMES, Tag.COUNT)
    if names_no_part and (label := _for_the_whole(said, request)):
        return label
    if said.verb.startswith("cancel A"):
        return said.verb.replace("cancel", "Cancel all of")
    return as_a_label(in_words(said, request)) + _what_is_assumed(said, request)


def as_a_label(command: str) -> str:
    verb, space, rest = command.partition(" ")
    for word in rest.split():
        if plain := IMPLIED.get((verb, word)):
            return " ".join([plain, *(each for each in rest.split() if each != word)])
    return sentence(SPELLED_OUT.get(verb, verb) + space + rest)


def _for_the_whole(said: Said, request: Request | None) -> str | None:
    """Where the command's own words would not show how much it takes in."""
    if request and (said.verb in ("cancel", "release") or _fills_as_it_is(said, request)):
        return f"{sentence(said.verb)} all of {request.name}"
    if request and said.step == Step.RETURN:
        return f"All of {request.name} is home"
    if said.verb in ("cancel", "release"):
        return f"{sentence(said.verb)} a whole team"
    if said.verb == "approve" and not said.has("reinstated"):
        return f"Approve all{f' for {said.agency}' if said.agency else ''}, with no condition"
    if said.verb == "available" and not said.values(Tag.KEY):
        return "Open the form"
    return None


def _fills_as_it_is(said: Said, request: Request) -> bool:
    """Where no seat is empty, even "short" sends them all."""
    is_plain = said.step == Step.FILL and not (said.has("anyway") or said.one(Tag.TIME))
    return is_plain and not vacancies(said.tx.profile, request)


def _what_is_assumed(said: Said, request: Request | None) -> str:
    if request and said.step == Step.ARRIVE and not said.has("earlier"):
        return f" at {request.place}"
    if said.verb == "available" and not (said.has("all but") or said.has("without")):
        return ", with no exception"
    return ""


def in_words(said: Said, request: Request | None) -> str:
    hidden = (Tag.MARK, Tag.TEAM, Tag.INCIDENT) if request else (Tag.MARK,)
    words = [_shown(said, token.value) for _, token in said.tokens if token.tag not in hidden]
    return " ".join([said.verb, *([request.name] if request else []), *words])


def _shown(said: Said, word: str) -> str:
    """A mention is shown as a name, since Slack does not draw one in plain text."""
    people = everyone(said.tx) if word.startswith("<@") else ()
    return next((person.name for person in people if word == f"<@{person.slack_id}>"), word)
