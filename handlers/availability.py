"""An agency's availability, and who has its duty."""

from handlers.kit import CHIEFS, Command, Handlers, Submission
from handlers.parsing.asking import unclear
from handlers.parsing.doubts import Reason
from handlers.parsing.reader import MANY, Takes
from handlers.parsing.said import Said
from handlers.parsing.tags import NAMES, Tag
from handlers.parsing.words import Words
from handlers.suggestions import answer_buttons, require_no_open_question
from operations.base.access import actor, is_coordinator, require_chief
from operations.base.examples import example
from operations.base.lookup import find_person, find_unit
from operations.base.people import may_answer, on_duty
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.teams import availability
from operations.teams.availability import Input, qualifications, withdraw
from operations.teams.meant import open_questions
from operations.teams.standing_in import hand_over, while_away
from rules.availability import handover_ends
from rules.profile.teams import POSTS
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Person, Unit
from views import availability as views
from views.blocks import Message, answer
from views.forms import Choice, Modal, matching

AVAILABLE = Takes(
    "available", team=False, units=MANY, people=True, agencies=1,
    flags=("same", "all", "none", "also", "form"), heads=(*POSTS, "without", "all but"),
)  # fmt: skip
UNAVAILABLE = Takes("unavailable", team=False, units=MANY, people=True, reason=Reason(("unfit",)))
HANDOVER = Takes("handover", team=False, units=1, people=True, agencies=1)


def _form(tx: Tx, words: Words) -> Modal | None:
    said = AVAILABLE.read(tx, words)
    agency = said.own_agency()
    if said.values(Tag.KEY, *NAMES) and not said.has("form"):
        return None
    require_chief(tx, agency, "give its availability")
    roster, last = availability.whole_roster(tx, agency), availability.latest_input(tx, agency)
    return views.form(tx, roster, last, Whereabouts(tx))


def _available(tx: Tx, words: Words) -> Message:
    said = AVAILABLE.read(tx, words)
    require_no_open_question(tx, words, said)
    agency = said.own_agency()
    if not words.by_name:
        _require_no_approval(tx, said, agency)
    _require_one_meaning(said, agency, words)
    if not said.values(*NAMES) and said.has("same"):
        return views.recorded(tx, availability.report_same(tx, agency))
    if not said.values(*NAMES) and said.has("all"):
        return views.recorded(tx, availability.report_all(tx, agency))
    without = [*said.names("without"), *said.names("all but")]
    units = [name for name in said.values(Tag.UNIT) if name not in without]
    people: dict[str, list[str]] = {
        post: said.values(Tag.PERSON, key=post) for post in POSTS if said.has(post)
    }
    start, before = _starting_from(tx, said, agency), availability.todays_input(tx, agency)
    given = availability.report(tx, agency, units, people, start, without)
    if start or without or said.has("none"):
        return views.recorded(tx, given)
    return views.recorded(tx, given, availability.missing_from(given, before))


def _require_no_approval(tx: Tx, said: Said, agency: str) -> None:
    """While a Fire Chief is being asked, "we can send 22" is as likely the answer."""
    for asked in open_questions(tx, agency):
        if is_coordinator(tx) or actor(tx) in may_answer(tx, asked):
            raise unclear(
                f"Is that the day's offer, or the answer to this? {asked.question}",
                answer_buttons(asked) | {"It is the day's offer": said.typed()},
            )


def _starting_from(tx: Tx, said: Said, agency: str) -> Input | None:
    if said.has("all") or said.has("all but"):
        return availability.whole_roster(tx, agency)
    if said.has("same") or said.has("also"):
        return availability.latest_input(tx, agency)
    return None


def _require_one_meaning(said: Said, agency: str, words: Words) -> None:
    form, units = {"Open the form": f"available {agency}"}, " ".join(said.values(Tag.UNIT))
    starts = [key for key in ("same", "all", "all but", "none") if said.has(key)]
    if starts == ["none"] and said.names("without"):  # "none except E21"
        only = {f"Only {units}": f"available {agency} {units}"}
        raise unclear(f"Is the offer only {listed(said.values(Tag.UNIT))}?", only | form)
    if len(starts) > 1 or (starts in (["none"], ["all"]) and said.values(Tag.UNIT, key="")):
        raise unclear("That was not understood: it says two different things.", form)
    if loose := said.values(Tag.PERSON, key=""):
        posts = {f"As {post}": f"{said.typed()} {post}" for post in qualifications(said.tx.profile)}
        raise unclear(f"Say which post {listed(loose)} is offered for.", posts | form)
    if starts or said.has("also"):
        return
    if said.has("without") and not said.values(Tag.UNIT, key=""):
        choices = {
            f"Withdraw {units}": f"unavailable {units}",
            f"All but {units}": f"available {agency} all but {units}",
        }
        raise unclear("What can it send instead?", choices | form)
    if units and _may_be_added(said, agency, words):
        choices = {
            f"Add {units}": said.typed(f"{'' if said.agency else agency} also".strip()),
            f"Only {units}": said.typed("" if said.agency else agency),
        }
        named = said.values(Tag.UNIT)
        asked = f"{'Are' if named[1:] else 'Is'} {listed(named)} added to the offer, or all of it?"
        raise unclear(asked, choices)


def _may_be_added(said: Said, agency: str, words: Words) -> bool:
    """As in "E23 available", or "we can send E23 and E24" when the day's offer has others."""
    if words.subject_first and len(said.values(*NAMES)) == 1:
        return True
    offered = {unit.name for unit in availability.todays_input(said.tx, agency).units}
    named = {name.rpartition("-")[2] for name in said.values(Tag.UNIT)}
    return not words.by_name and bool(offered) and offered.isdisjoint(named)


def _unavailable(tx: Tx, words: Words) -> Message:
    said = UNAVAILABLE.read(tx, words)
    if not said.names():
        raise Refusal(
            f"Say which unit: /strike unavailable {example(tx, 'E21')}. "
            "For all: /strike available none"
        )
    named: list[Unit | Person] = [find_unit(tx, name) for name in said.values(Tag.UNIT)]
    named += [find_person(tx, name) for name in said.values(Tag.PERSON)]
    return answer(" ".join(withdraw(tx, who, said.reason) for who in named))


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
    said = HANDOVER.read(tx, words)
    agency = said.own_agency()
    if not said.names():
        raise Refusal(f"Say who takes over: /strike handover {agency} @someone")
    person = hand_over(tx, agency, said.names()[0])
    until = tx.clock(handover_ends(tx.profile, tx.now))
    text = f"{person.name} has {tx.profile.agency_name(agency)}'s duty until {until}."
    return answer(text + while_away(tx, person, on_duty(tx, agency)))


HANDLERS = Handlers(
    [
        Command(
            "available",
            "available GLN E21 E26 leader @one trainee @two",
            "Replaces the agency's offer. Also none, same, all, all but E21 or also E21; "
            "overhead @someone for single overhead; alone, the form",
            CHIEFS,
            run=_available,
            show=_form,
            aliases=("availability",),
        ),
        Command(
            "unavailable",
            "unavailable E21",
            "Withdraws that unit alone from the day's offer. To put it back: available also E21",
            CHIEFS,
            run=_unavailable,
        ),
        Command(
            "handover",
            "handover GLN @someone",
            "Makes someone the duty chief until the next shift change",
            CHIEFS,
            run=_hand_over,
            aliases=("hand-over", "hand over"),
        ),
    ],
    forms={"available": _submitted},
    menus={"agency units": _units, "agency people": _people},
)
