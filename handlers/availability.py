"""An agency's availability, its crews, and who has its duty."""

import re

from handlers.kit import CHIEFS, Command, Handlers, Submission
from handlers.parsing.words import Words
from operations.assignment import crews
from operations.base.access import require_chief
from operations.base.lookup import find_request, find_unit
from operations.base.tx import Tx
from operations.teams import availability
from rules.refusal import Refusal
from storage.tables.base import Json
from views import availability as views
from views.blocks import Message, answer
from views.forms import Choice, Modal, matching

POST_WORDS = {
    **dict.fromkeys(("leader", "leaders", "sten"), "leader"),
    **dict.fromkeys(("trainee", "trainees"), "trainee"),
    **dict.fromkeys(("representative", "representatives", "arep", "rep"), "representative"),
}
_MEMBER = re.compile(
    r"(?:(?P<rank>captain|capt|engineer|firefighter|paramedic|ff)\.? )?(?P<name>.+?)"
    r"(?P<early> \(?early(?: relief)?\)?)?",
    re.IGNORECASE,
)
_RANKS = {"capt": "Captain", "ff": "Firefighter"}


def _form(tx: Tx, words: Words) -> Modal | None:
    agency = words.own_agency(tx, "available {} none")
    require_chief(tx, agency, "give its availability")
    if words:
        return None
    return views.form(
        tx, availability.whole_roster(tx, agency), availability.latest_input(tx, agency)
    )


def _available(tx: Tx, words: Words) -> Message:
    agency = words.own_agency(tx, "available {} none")
    if word := words.take("same", "same as yesterday", "all"):
        words.end(f"available {agency} {word}")
        report = availability.report_all if word == "all" else availability.report_same
        return views.recorded(tx, report(tx, agency))
    units = [] if words.take("none") else words.names(tx, until=POST_WORDS)
    people: dict[str, list[str]] = {}
    while word := words.take(*POST_WORDS):
        named = words.names(tx, until=POST_WORDS)
        if not named:
            raise Refusal(f"Say who: /strike available {agency} ... {word} @someone")
        people.setdefault(POST_WORDS[word], []).extend(n for n in named if n.lower() != "none")
    words.end(f"available {agency} none")
    return views.recorded(tx, availability.report(tx, agency, units, people))


def _submitted(tx: Tx, form: Submission) -> Message:
    people = {post: form.many(post) for post in form.values if post != "units"}
    agency = tx.profile.agency_code(form.subject)
    return views.recorded(tx, availability.report(tx, agency, form.many("units"), people))


def _units(tx: Tx, agency: str, typed: str) -> list[Choice]:
    require_chief(tx, agency, "give its availability")
    return matching(views.unit_choices(availability.whole_roster(tx, agency).units), typed)


def _people(tx: Tx, agency: str, typed: str) -> list[Choice]:
    require_chief(tx, agency, "give its availability")
    names = {p.name for who in availability.whole_roster(tx, agency).people.values() for p in who}
    return matching([(name, name) for name in sorted(names)], typed)


def _hand_over(tx: Tx, words: Words) -> Message:
    agency = words.own_agency(tx, "handover {} @someone")
    words.take("to")
    if not words:
        raise Refusal(f"Say who takes over: /strike handover {agency} @someone")
    person = availability.hand_over(tx, agency, words.name(tx))
    return answer(f"{person.name} has {tx.profile.agency_name(agency)}'s duty for the day.")


def _crew_form(tx: Tx, words: Words) -> Modal | None:
    if team := words.team(tx):
        agency = words.own_agency(tx, f"crew {team} {{}}")
        seats = find_request(tx, team).working
        units = [seat.unit for seat in seats if seat.unit and seat.agency == agency]
    else:
        units = [find_unit(tx, words.name(tx))] if words else []
    if not units:
        raise Refusal("Say which unit: /strike crew E21")
    require_chief(tx, units[0].agency, "name its crews")
    return None if words and not team else views.crew_form(tx, units)


def _crew(tx: Tx, words: Words) -> Message:
    return answer(crews.name_crew(tx, find_unit(tx, words.name(tx)), _members(words.text())))


def _crew_submitted(tx: Tx, form: Submission) -> Message:
    named = {code: _members(form.one(code)) for code in form.values if form.one(code)}
    if not named:
        raise Refusal("Name at least one person.")
    return answer("\n".join(crews.name_crew(tx, find_unit(tx, c), m) for c, m in named.items()))


def _members(text: str) -> list[Json]:
    parts = re.split(r"\n" if "\n" in text else r"[,;]", text)
    found = (_MEMBER.fullmatch(" ".join(part.split())) for part in parts)
    return [
        {
            "name": match["name"],
            "rank": _RANKS.get(rank := (match["rank"] or "").lower(), rank.capitalize()),
            "early_relief": bool(match["early"]),
        }
        for match in found
        if match
    ]


HANDLERS = Handlers(
    [
        Command(
            "available",
            "available GLN E21 E26 leader @one trainee @two",
            "Replaces the agency's input. Also none, same or all; alone, the form",
            CHIEFS,
            run=_available,
            show=_form,
            aliases=("availability",),
        ),
        Command(
            "crew",
            "crew E21",
            'Names the crew: a form, or type them with commas between. "early" flags early relief',
            CHIEFS,
            run=_crew,
            show=_crew_form,
        ),
        Command(
            "handover",
            "handover GLN @someone",
            "Makes someone the duty chief for the day",
            CHIEFS,
            run=_hand_over,
            aliases=("hand-over", "hand over"),
        ),
    ],
    forms={"available": _submitted, "crew": _crew_submitted},
    menus={"agency units": _units, "agency people": _people},
)
