"""An agency's availability, and who has its duty."""

from handlers.kit import CHIEFS, Command, Handlers, Submission
from handlers.parsing.words import Words
from operations.base.access import require_chief
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.teams import availability
from rules.refusal import Refusal
from views import availability as views
from views.blocks import Message, answer
from views.forms import Choice, Modal, matching

POST_WORDS = {
    **dict.fromkeys(("leader", "leaders", "sten"), "leader"),
    **dict.fromkeys(("trainee", "trainees"), "trainee"),
    **dict.fromkeys(("representative", "representatives", "arep", "rep"), "representative"),
}


def _form(tx: Tx, words: Words) -> Modal | None:
    agency = words.own_agency(tx, "available {} none")
    if words:
        return None
    require_chief(tx, agency, "give its availability")
    roster, last = availability.whole_roster(tx, agency), availability.latest_input(tx, agency)
    return views.form(tx, roster, last, Whereabouts(tx))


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
    return matching(
        views.unit_choices(availability.whole_roster(tx, agency).units, Whereabouts(tx)), typed
    )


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
            "handover",
            "handover GLN @someone",
            "Makes someone the duty chief for the day",
            CHIEFS,
            run=_hand_over,
            aliases=("hand-over", "hand over"),
        ),
    ],
    forms={"available": _submitted},
    menus={"agency units": _units, "agency people": _people},
)
