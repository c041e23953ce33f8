"""What someone may have wanted, when their words hold no command."""

import re
from collections.abc import Mapping
from contextlib import suppress

from handlers.parsing.breakdowns import freeing_broken, taking_out
from handlers.parsing.said import Said
from handlers.parsing.sparing import names_among, sparing_after
from handlers.parsing.tags import Tag, Tagger
from handlers.parsing.vocabulary import bare
from handlers.parsing.words import Words
from operations.base.access import actor, is_coordinator, may_act_for, may_report_for
from operations.base.lookup import find_request, find_unit, is_unique
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.overview.asked import open_asks
from operations.teams.doubted import doubted_yes, stands
from operations.teams.meant import own_questions
from operations.teams.objection import own_objections, own_yeses
from operations.teams.yeses import can_be_taken_back, incident_of, open_to_fewer, withdrawal
from rules.coverage.breakdowns import is_a_breakdown
from rules.injuries import speaks_of_an_injury
from rules.lifecycle import Step
from rules.refusal import Refusal, Unsure
from storage.tables import Approval, Request, Seat, Unit

LOOKED_THROUGH = 40  # words
_AN_ANSWER = re.compile(r"(?:approve|deny) (R\d+)\b")
OBJECTING = ("object", "objects", "objecting", "objection")


def suggestions(tx: Tx, text: str) -> dict[str, str]:
    """Buttons' labels, and their commands. The most harmless come first."""
    unit, request = _subject(tx, text)
    seat = Whereabouts(tx).seats.get(unit) if unit else None
    choices = _answers(tx) | second_thoughts(tx)
    if seat and seat.alarm:
        return choices | _for_an_alarm(tx, seat, seat.alarm.code, text)
    request = request or _team_of(seat) or _team_of(Whereabouts(tx).seats.get(actor(tx)))
    if speaks_of_an_injury(text):
        choices["Send as urgent"] = f"urgent {request.code if request else ''} {text[:1000]}"
    if request and may_report_for(tx, request):
        choices["Add it as a note"] = f"note {request.code} {text}"
    if unit and (is_a_breakdown(text) or not _may_be_kept(tx, text)):
        choices |= _for_a_unit(tx, unit, seat, text)
    if request:
        choices[f"Show {request.name}"] = f"status {request.code}"
    return choices or {"Help": "help"}


def speaks_of_objecting(text: str) -> bool:
    """Never acted on, since "I object to the hotel" and "object in the road" say it too."""
    return any(bare(word) in OBJECTING for word in text.split()[:LOOKED_THROUGH])


def _may_be_kept(tx: Tx, text: str) -> bool:
    """As in "E22 stays" or "only E21 now", where a button that removes it does the opposite."""
    tagger = Tagger(tx, text.split()[:LOOKED_THROUGH])
    is_picked = any(word == "only" and tagger.unit(n) for n, word in enumerate(tagger.bare[:-1], 1))
    return is_picked or any(
        sparing_after(tagger, name.end, or_negation=False) for name in names_among(tagger)
    )


def second_thoughts(tx: Tx) -> dict[str, str]:
    """For each yes of the actor's post that still stands, and each objection."""
    choices = withdrawals(tx)
    for yes in (each for each in own_yeses(tx) if not each.objected_at):
        incident = which_team(tx, yes)
        label = "Take the yes back" if can_be_taken_back(yes) else "Object"
        choices[f"{label}: {incident}"] = f"deny {yes.target} instead"
        if open_to_fewer(yes):
            choices[f"Send fewer: {incident}"] = f"approve {yes.target} part"
    return choices


def confirmations(tx: Tx) -> dict[str, str]:
    """For each yes that the actor's own words have put in doubt."""
    return {
        f"{stands(yes)}: {which_team(tx, yes)}": f"approve {yes.target} reinstated"
        for yes in own_yeses(tx)
        if yes is doubted_yes(yes)
    }


def which_team(tx: Tx, asked: Approval) -> str:
    """By its incident, and by its number too if another team is going there."""
    incident = incident_of(asked)
    others = (each for each in tx.active_requests() if each is not asked.request)
    is_shared = any(each.incident == incident for each in others)
    return f"{incident} ({asked.request.name})" if is_shared else incident


def with_incidents(tx: Tx, choices: dict[str, str]) -> dict[str, str]:
    """For a chief who is asked about several teams, no "Deny" leaves out which."""
    open_ones = own_questions(tx)
    asked = {each.request.code: each for each in (*own_yeses(tx), *open_ones)}
    if len(asked) < 2:
        return choices
    named, unoffered = dict[str, str](), {each.request.code for each in open_ones}
    for label, command in choices.items():
        found = _AN_ANSWER.match(command)
        if found and (about := asked.get(found[1])):
            unoffered.discard(found[1])
            if incident_of(about) not in label and about.request.incident not in label:
                label = f"{label}: {which_team(tx, about)}"
        named.setdefault(label, command)
    return named | (_answers(tx) if unoffered and open_ones[1:] else {})


def withdrawals(tx: Tx) -> dict[str, str]:
    return {
        f"{label}: {yes.request.incident}": command
        for yes in own_objections(tx)
        for label, command in withdrawal(yes).items()
    }


def forms_for(tx: Tx, text: str, offered: Mapping[str, str]) -> dict[str, str]:
    """From a chief who is being asked for units, words with units in them may be the answer."""
    tagger = Tagger(tx, text.split()[:LOOKED_THROUGH])
    if not any(tagger.unit(n) or tagger.bare_unit(n) for n in range(len(tagger.words))):
        return {}
    asks = open_asks(tx, actor(tx))
    forms = {
        f"Give {agency}'s availability": f"available {agency}"
        for agency in actor(tx).agencies
        if f"availability/{agency}" in asks and "Open the form" not in offered
    }
    answers = (_answers(tx) or second_thoughts(tx)).items()
    return forms | {label: command for label, command in answers if command.endswith(" part")}


def _for_an_alarm(tx: Tx, seat: Seat, code: str, text: str) -> dict[str, str]:
    choices = {f"Show {code}": f"status {code}"}
    if is_coordinator(tx):
        choices |= {
            "Add it as a note": f"note {code} {text}",
            "Command": f"command {code}",
            "Assign": f"command {code} assign",
            **_freeing(tx, seat, "clear", code, text),
        }
    return choices


def require_no_open_question(tx: Tx, words: Words, said: Said) -> None:
    """ "OK" or "none" from someone who is being asked for an approval may be their answer."""
    is_bare = words.is_short_answer and not said.values(Tag.TEAM, Tag.UNIT)
    if is_bare and (answers := _answers(tx)):
        raise Unsure(
            "Is that your answer to the approval that you are asked for? Nothing was recorded.",
            answers | {f"No, I meant: {said.typed()}": said.typed()},
        )


def require_nothing_asked(tx: Tx) -> None:
    if answers := _answers(tx):
        raise Unsure("Is that your answer? Nothing was recorded yet.", answers)


def mentioned(tx: Tx, text: str) -> str | None:
    unit, request = _subject(tx, text)
    if unit:
        return unit.label
    return request.title if request else None


def _team_of(seat: Seat | None) -> Request | None:
    return seat.request if seat else None


def _subject(tx: Tx, text: str) -> tuple[Unit | None, Request | None]:
    tagger = Tagger(tx, text.split()[:LOOKED_THROUGH])
    places, request = range(len(tagger.words)), None
    names = (token.value for token in filter(None, map(tagger.unit, places)))
    unit = next((find_unit(tx, name) for name in names if is_unique(tx, name)), None)
    if team := next(filter(None, map(tagger.team, places)), None):
        with suppress(Refusal):
            request = find_request(tx, team.value)
    return unit, request


def _answers(tx: Tx) -> dict[str, str]:
    own = own_questions(tx)
    if len(own) != 1:
        return {"Show what I am asked": "approvals"} if own else {}
    return answer_buttons(own[0])


def answer_buttons(asked: Approval) -> dict[str, str]:
    incident, has_parts = incident_of(asked), len(asked.asked) > 1
    return {
        f"Approve{' all' if has_parts else ''}: {incident}": f"approve {asked.target}",
        **({"Approve part": f"approve {asked.target} part"} if has_parts else {}),
        f"Deny: {incident}": f"deny {asked.target}",
    }


def _freeing(tx: Tx, seat: Seat, verb: str, code: str, text: str) -> dict[str, str]:
    label, command = f"{verb.capitalize()} {seat.name}", f'{verb} {code} "{seat.typed}"'
    return freeing_broken(tx, seat, label, command, text) | {label: command}


def _for_a_unit(tx: Tx, unit: Unit, seat: Seat | None, text: str) -> dict[str, str]:
    request, name, choices = _team_of(seat), f'"{unit.code}"', dict[str, str]()
    speaks_for_it = may_act_for(tx, unit.agency)
    if request and seat and seat in request.working:
        if is_coordinator(tx) and request.allows(Step.SWAP):
            choices |= _freeing(tx, seat, "swap", request.code, text)
        if seat in request.ordered and may_report_for(tx, request):
            choices |= _freeing(tx, seat, "release", request.code, text)
    if speaks_for_it and request and seat in request.away and tx.profile.duties.backfill:
        choices[f"Backfill time for {unit.name}"] = f"backfill {request.code} {name}"
    elif speaks_for_it:
        choices |= taking_out(unit, text if is_a_breakdown(text) else "")
        choices[f"{unit.name} is unavailable"] = f"unavailable {name}"
    return choices
