"""Naming a unit's crew, and changing one of it."""

import re

from handlers.kit import CHIEFS, Command, Handlers, Submission
from handlers.parsing.asking import unclear
from handlers.parsing.doubts import Doubt, doubt_of_a_name
from handlers.parsing.tags import Tag, Tagger
from handlers.parsing.vocabulary import bare, phrases
from handlers.parsing.words import Words, typed_time
from operations.assignment import crews
from operations.assignment.crews import Meaning
from operations.base.access import require_chief
from operations.base.examples import example
from operations.base.lookup import find_request, find_unit
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.teams.availability import latest_input
from rules.crews import read_crew
from rules.refusal import Refusal
from storage.tables import Request, Unit
from views.blocks import Message, answer
from views.crews import crew_form
from views.forms import Modal

CREWS_AT_ONCE = 50
_REPLACE = re.compile(r"(?i)(.+?) (?:with|by) (.+)")


def _request(tx: Tx, words: Words) -> Request | None:
    team = words.team(tx)
    words.take("on", "for", "of")
    return find_request(tx, team) if team else None


def _form(tx: Tx, words: Words) -> Modal | None:
    request, ahead = _request(tx, words), Words(" ".join(words.rest))
    if request and not ahead.units(tx):
        agency = words.own_agency(tx, f"crew {request.code} {{}}")
        words.end(f"crew {request.code} {agency}")
        seats = request.working or request.lineup
        units = [seat.unit for seat in seats if seat.unit and seat.agency == agency]
    else:
        units = [find_unit(tx, words.name(tx))] if words else []
    if not units:
        raise Refusal(f"Say which unit: /strike crew {example(tx, 'E21')}")
    if words:
        return None
    require_chief(tx, units[0].agency, "name its crews")
    subject, in_doubt = request.code if request else "", crews.may_be_in_doubt(tx, units)
    return crew_form(tx, units, Whereabouts(tx), subject, in_doubt)


def _todays_form(tx: Tx, words: Words) -> Modal:
    agency = words.own_agency(tx, "crews {}")
    words.end(f"crews {agency}")
    require_chief(tx, agency, "name its crews")
    if not (units := latest_input(tx, agency).units[:CREWS_AT_ONCE]):
        raise Refusal(
            f"{tx.profile.agency_name(agency)} has offered no units. "
            f"For any one: /strike crew {example(tx, 'E21')}"
        )
    where = Whereabouts(tx)
    any_away = any(where.status(unit).is_away for unit in units)
    return crew_form(tx, units, where, Meaning.TODAY, any_away)


def _typed(tx: Tx, words: Words) -> Message:
    request, unit = _request(tx, words), find_unit(tx, words.name(tx))
    words.take_last("thanks", "thx", "please")
    word = words.take(*Meaning)
    words.take("is", "are")
    meaning = Meaning(word) if word else None
    if words.take("replace"):
        return _replace(tx, words, unit, request, meaning)
    timed = Tagger(tx, words.rest).time(0) if words else None
    at = typed_time(tx, timed.value, "past") if timed else None
    del words.rest[: timed.end if timed else 0]
    _require_a_list(unit, " ".join(words.rest))
    _require_only_names(tx, unit, " ".join(words.rest))
    return answer(crews.name_crew(tx, unit, read_crew(words.text()), meaning, request, at))


def _replace(
    tx: Tx, words: Words, unit: Unit, request: Request | None, meaning: Meaning | None
) -> Message:
    at, names = words.time(tx, "past"), _REPLACE.fullmatch(words.text())
    if names is None:
        raise Refusal(
            f"Say who goes and who comes: /strike crew {unit.name} replace Name with Name"
        )
    _require_only_names(tx, unit, names[2])
    joining = read_crew(f"{names[2]};")
    if len(joining) != 1:
        raise Refusal("Replace one person at a time, or name the whole crew. Nothing was changed.")
    return answer(crews.replace_member(tx, unit, names[1], joining[0], at, request, meaning))


def _require_a_list(unit: Unit, text: str) -> None:
    """With no rank and no capital first, only a list of short names is not a remark."""
    crew = read_crew(text)
    if not text[:1].islower() or any(member["rank"] for member in crew):
        return
    if len(crew) == 1 or any(len(member["name"].split()) > 2 for member in crew):
        raise unclear(f'"{text[:100]}" may not be names.', {"Open the form": f"crew {unit.code}"})


def _require_only_names(tx: Tx, unit: Unit, text: str) -> None:
    for member in read_crew(text):
        doubt = doubt_of_a_name(tx, member["name"])
        is_a_surname = (
            doubt and doubt.token and member["name"].istitle() and doubt.token.tag == Tag.HEDGE
        )
        wary = phrases("wary", "not_a_name")
        lowered = [bare(word) for word in member["name"].split()]
        is_wary = any(wary.at(lowered, place) for place in range(len(lowered)))
        if is_wary or _runs_on(member["name"]):
            doubt, is_a_surname = Doubt(f'"{member["name"][:100]}" may not be a name'), False
        if doubt and not is_a_surname:
            raise unclear(f"{doubt.why}.", {"Open the form": f"crew {unit.code}"})


def _runs_on(name: str) -> bool:
    """It has a count or a date, or ends in a small letter after capitals: "Sample called in"."""
    words = name.split()
    has_a_figure = bool(re.search(r"^\d|\d/\d", name))
    return has_a_figure or (len(words) > 1 and name[0].isupper() and words[-1].islower())


def _submitted(tx: Tx, form: Submission) -> Message:
    lists = {code: form.one(code) for code in form.values if code != "meaning" and form.one(code)}
    if not lists:
        raise Refusal("Name at least one person.")
    is_todays, where = form.subject == Meaning.TODAY, Whereabouts(tx)
    request = form.request(tx) if form.subject and not is_todays else None
    chosen = next((each for each in Meaning if each == form.one("meaning")), None)
    said = []
    for code, text in lists.items():
        unit = find_unit(tx, code)
        meaning = Meaning.TODAY if is_todays and not where.status(unit).is_away else chosen
        said.append(crews.name_crew(tx, unit, read_crew(text), meaning, request))
    return answer("\n".join(said))


HANDLERS = Handlers(
    [
        Command(
            "crew",
            "crew E21",
            'Names the crew: a form, or type them with commas between. "early" flags early relief. '
            "For one person: crew E21 replace Sample with Firefighter Example 0800",
            CHIEFS,
            run=_typed,
            show=_form,
        ),
        Command(
            "crews", "crews GLN", "Names the crews of the units offered", CHIEFS, show=_todays_form
        ),
    ],
    forms={"crew": _submitted},
)
