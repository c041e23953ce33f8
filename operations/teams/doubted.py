"""Putting a yes in doubt, and settling it. Nothing more is sent on it meanwhile."""

import re
from collections.abc import Callable, Iterable
from datetime import datetime

from operations.base import receipts
from operations.base.access import actor
from operations.base.people import at_the_desk, contacts, may_answer
from operations.base.tx import Tx
from operations.staffing.answers import destination, is_for_the_move, is_outlived, refusals
from operations.staffing.doubts import doubted, doubts_about, held_back
from operations.staffing.review import review
from operations.teams.parts import Part
from operations.teams.verdicts import decider
from operations.teams.yeses import (
    incident_of,
    new_place,
    open_to_fewer,
    standing_yeses,
    taking_back,
)
from rules.consent import Slot
from rules.events import Event
from rules.profile import Profile
from rules.refusal import Unsure
from rules.wording import listed, sentence
from storage.tables import Approval, Request
from storage.tables.base import Json

LONGEST = 300
MOST_KEPT = 8
STANDS = "The yes stands"
OBJECTED = "(objected)"  # among a doubt's words, it stands for an objection however that was made
_NUMBER = re.compile(r"\d+")


def put_in_doubt(tx: Tx, yeses: Iterable[Approval], words: str) -> None:
    written_at = tx.heard.written_at or tx.now
    receipts.note_second_thoughts(tx, actor(tx), written_at)
    for yes in (each for each in yeses if not each.objected_at):
        said = [*(yes.doubt or {}).get("words", ()), words[:LONGEST]]
        at = tx.now if tx.heard.overtaken else written_at
        yes.doubt = {"at": at.isoformat(), "words": _shortened(said)}
        tx.touch(yes.request)


def names_any(words: str, slots: Iterable[Slot]) -> bool:
    written = set(_NUMBER.findall(words))
    return any(written.intersection(_NUMBER.findall(slot.name)) for slot in slots)


def doubt_left(doubt: Json | None, part: Part | None, going: list[Slot]) -> Json | None:
    """After a further answer. "But not E28" leaves "keep E22 home" unanswered."""
    if doubt is None or (part and part.only):
        return None
    return doubt if names_any(" ".join(doubt["words"]), going) else None


def carry_doubt(tx: Tx, yes: Approval, part: Part | None, going: list[Slot]) -> None:
    """To a new yes, from its own question and those before it. The desk hears of what is left."""
    first, *_ = earlier = _since_the_last_yes(yes)
    doubts = [doubt_left(each.doubt, part, going) for each in earlier]
    names_all_that_go = part and part.only and len(yes.granted) == len(going)
    if first is not yes and first.is_yes and not names_all_that_go:
        doubts.insert(0, first.doubt)  # whatever it says, as they were told that nothing would go
    left = [doubt for doubt in doubts if doubt]
    yes.doubt = None
    if left:
        words = list(dict.fromkeys(each for doubt in left for each in doubt["words"]))
        yes.doubt = {"at": left[-1]["at"], "words": _shortened(words)}
        written = what_was_written(tx.profile, tx.clock, yes)
        text = f"{written} Nothing goes on that yes until you or they confirm it."
        tx.log(Event.PASSED_ON, text, yes.request, tell=at_the_desk(tx), automatic=True)


def _since_the_last_yes(asked: Approval) -> list[Approval]:
    """The same decider's questions up to this one, wherever the team was then going."""
    found: list[Approval] = []
    for each in asked.request.approvals:
        if each.is_asked_of_the_same(asked) and each.id <= asked.id:
            found = [each] if each.is_yes and each is not asked else [*found, each]
    return found


def _shortened(said: list[str]) -> list[str]:
    """The first words are kept, or "thanks anyway" would hide "do not send them"."""
    return said if len(said) <= MOST_KEPT else [said[0], "…", *said[2 - MOST_KEPT :]]


def doubted_yes(approval: Approval) -> Approval | None:
    """On the same matter."""
    return next((yes for yes in doubted(approval.request) if yes in standing_yeses(approval)), None)


def what_was_written(profile: Profile, clock: Callable[[datetime], str], yes: Approval) -> str:
    doubt = yes.doubt or {}
    words = '", "'.join(each for each in doubt["words"] if each != OBJECTED)
    did = ["objected"] if OBJECTED in doubt["words"] else []
    did += [f'written: "{words}"'] if words else []
    at = clock(datetime.fromisoformat(doubt["at"]))
    return f"{sentence(decider(profile, yes))} said yes, but by {at} had {listed(did)}."


def stands(yes: Approval) -> str:
    """A button's label, which names whoever a press would send."""
    request = yes.request
    if not is_for_the_move(yes) and yes in _holding_up_a_move(request):
        return f"{STANDS}, move to {new_place(request)}"
    held = [seat.name for seat in held_back(request) if seat.agency == yes.agency]
    return f"{STANDS}, send {listed(held)}" if held else STANDS


def _holding_up_a_move(request: Request) -> list[Approval]:
    return doubts_about(request, request.movable, request.move["scope"]) if request.move else []


def ways_to_settle(yes: Approval, label: str = "") -> dict[str, str]:
    fewer = {"Send fewer": f"approve {yes.target} part"} if open_to_fewer(yes) else {}
    return taking_back(yes) | fewer | {label or stands(yes): f"approve {yes.target} reinstated"}


def require_settled(tx: Tx, doubts: list[Approval]) -> None:
    if doubts:
        raise Unsure(
            f"Nothing was sent. {what_was_written(tx.profile, tx.clock, doubts[0])} "
            f"The question was: {doubts[0].question} "
            f"If unsure, phone {contacts(may_answer(tx, doubts[0]))}. Then give the command again.",
            ways_to_settle(doubts[0], STANDS),
        )


def confirm(tx: Tx, yes: Approval, by_phone_for: str | None) -> str:
    request, logged = yes.request, len(tx.entries)
    for each in request.approvals:  # the same words may be on its yeses for earlier places
        if each.is_asked_of_the_same(yes) and each.is_yes and _leg(each) <= _leg(yes):
            each.doubt = None
    where = f" at {incident_of(yes)}" if request.move else ""
    tx.log(
        Event.CONFIRMED,
        f"The yes from {decider(tx.profile, yes)} for {request.title}{where} stands.",
        request, tell=at_the_desk(tx), agency=yes.agency or None, on_behalf_of=by_phone_for,
    )  # fmt: skip
    review(tx, request)
    return " ".join([*(entry.text for entry, _ in tx.entries[logged:]), *still_open(yes)])


def _leg(yes: Approval) -> int:
    """Where the team was, is, or is asked to go."""
    if is_outlived(yes):
        return -1
    return 1 if is_for_the_move(yes) else 0


def still_open(yes: Approval) -> list[str]:
    """What its decider has yet to settle on the same request."""
    request, place = yes.request, destination(yes.request)["place"]
    asked = (each for each in request.pending if each.is_asked_of_the_same(yes))
    held = (each for each in doubted(request) if each.is_asked_of_the_same(yes))
    no = refusals(request, yes.kind).get(yes.agency)
    return [
        *([f"The no to this still counts: {no.question}"] if no and not no.is_yes else []),
        *(f"Not yet answered, about {place}: {each.question}" for each in asked),
        *(
            f"Nothing more goes to {incident_of(each)} until that yes is confirmed."
            for each in held
            if not is_outlived(each)
        ),
    ]


def keep_doubt_of_open_question(yes: Approval) -> None:
    """A withdrawn objection closes the question, and what was written to it must not go too."""
    for asked in yes.request.pending:
        if asked.is_asked_of_the_same(yes) and asked.doubt:
            yes.doubt = asked.doubt
