"""A short reply, such as "yes" or "21 and 26", as the command that it stands for."""

import re
from collections.abc import Sequence
from dataclasses import replace

from handlers.parsing.tags import Tag, Tagger, Token, longest
from handlers.parsing.typed import apart, from_now
from handlers.parsing.vocabulary import bare, keys, phrases
from handlers.suggestions import confirmations, second_thoughts, withdrawals
from operations.base.access import actor, speaks_for
from operations.base.tx import Tx
from operations.overview.asked import ASKS, Ask, Reply, asks_of, open_asks
from operations.teams.codes import questions_of
from operations.teams.meant import own_questions
from operations.teams.objection import own_noes, own_objections
from operations.teams.verdicts import objection_stands
from rules.events import Notice
from rules.lifecycle import Outcome
from rules.refusal import Refusal, Unsure
from storage.tables import Outbox

LONGEST_REPLY = 40  # words
# Each of these could answer anything, so every open question counts against it.
VAGUE = (Reply.YES, Reply.NO, Reply.OK)
THANKS, WISHES, GREETINGS, ONLY = "thanks", "wishes", "greetings", "only"
_SKIN_TONE = re.compile(":skin-tone-[2-6]:|[\U0001f3fb-\U0001f3ff]")


class Declined(Unsure):
    """A no that the bot has nowhere to record, so a person must hear it."""


def spelled_out(tx: Tx, text: str, under: Outbox | None = None) -> str:
    """Any other words are returned as they are. `under` is the message that they are a reply to."""
    found = read_reply(tx, text)
    if found is None:
        return text
    reply, words = found
    asks = _asks(tx, under)
    if not asks and reply in (Reply.UNITS, Reply.TIME):
        return text
    if not asks:
        raise _nothing_to_answer(tx, reply, under)
    if reply not in VAGUE:
        asks = [ask for ask in asks if reply in ask.replies or ask.approval] or asks
    if reply == Reply.NO and (doubt := _against_a_yes(tx, asks)):
        raise doubt
    if len(asks) > 1:
        why = "You have more than one thing to answer, so nothing was recorded."
        raise _which([_only_for(reply, ask) for ask in asks], why)
    if reply in asks[0].replies:
        return asks[0].replies[reply].replace("{}", words)
    if reply == Reply.NO:
        raise Declined("That is a no, so nothing was recorded.", dict(asks[0].if_not))
    if reply == Reply.COPY and not asks[0].approval:
        raise _which(asks, "Nothing is left to acknowledge. This still wants an answer.")
    raise _which(asks, f'"{text[:60]}" may not be the answer, so nothing was recorded.')


def _against_a_yes(tx: Tx, asks: Sequence[Ask]) -> Declined | None:
    """A chief's no to a notice about a team may be an objection to the team."""
    if any(Reply.NO in ask.replies for ask in asks) or not (choices := second_thoughts(tx)):
        return None
    instead = {label: command for ask in asks for label, command in dict(ask.if_not).items()}
    return Declined("That is a no, but nothing was recorded yet.", choices | instead)


def _only_for(reply: Reply, ask: Ask) -> Ask:
    """So that "copy" is not offered the backfill that the same message asks about."""
    if reply in VAGUE or ask.approval:
        return ask
    meant = {label: each for label, each in ask.buttons.items() if each == ask.replies.get(reply)}
    return replace(ask, buttons=meant or ask.buttons)


def _nothing_to_answer(tx: Tx, reply: Reply, under: Outbox | None) -> Refusal:
    """A no with no question may be meant to take back an earlier answer."""
    closed = "That message no longer needs" if under else "Nothing is waiting for"
    text = f"{closed} an answer from you, so nothing was recorded."
    if under and under.notice not in ASKS.keys() - {Notice.NEWS}:
        text = "That message takes no short answer, so nothing was recorded."
    elif own_questions(tx) and not under:
        text = "A new question is on its way to you, so nothing was recorded."
    objections = " ".join(objection_stands(tx, yes) for yes in own_objections(tx))
    if objections and reply in (Reply.YES, Reply.OK):
        return Unsure(f"Nothing changed yet. {objections}", withdrawals(tx))
    if reply in (Reply.YES, Reply.OK) and (standing := confirmations(tx)):
        return Unsure("Nothing changed yet. Please confirm that your yes stands.", standing)
    if late := _late(tx):
        return Unsure(f"{text} {late}", {})
    if reply == Reply.YES and own_noes(tx):
        return Unsure(f"{text} The no stands until a coordinator asks again.", {})
    if reply not in (Reply.NO, Reply.NONE):
        return Refusal(text)
    choices = second_thoughts(tx)
    if choices != withdrawals(tx):
        text = "Nothing was recorded yet."
    if reply == Reply.NONE and any(speaks_for(tx, agency) for agency in actor(tx).agencies):
        choices["Offer nothing today"] = "available none"
    return Declined(f"{text} {objections}".strip(), choices)


def read_reply(tx: Tx, text: str) -> tuple[Reply, str] | None:
    """Only where that is all that is said, but for courtesies."""
    typed = from_now(_SKIN_TONE.sub("", text)).split()
    tagger, place = Tagger(tx, apart(typed[: LONGEST_REPLY + 1])), 0
    if "?" in text or len(tagger.words) > LONGEST_REPLY:
        return None
    kinds, words = list[Reply](), list[str]()
    while place < len(tagger.words):
        token = _token(tagger, place)
        if token is None:
            return None
        if token.value == ONLY:
            kinds.append(Reply.UNITS)
            words.insert(0, ONLY)
        elif token.tag == Tag.KEY:
            kinds.append(Reply[token.value.upper()])
        elif token.tag != Tag.FILLER:
            kinds.append(Reply.TIME if token.tag == Tag.TIME else Reply.UNITS)
            words.append(tagger.text(token.start, token.end))
        place = token.end
    if words == [ONLY]:
        return None
    meant = set(kinds) - {Reply.OK} or set(kinds)
    return (meant.pop(), " ".join(words)) if len(meant) == 1 else None


def courtesy(tx: Tx, text: str) -> str | None:
    """What to say in return, if that is all. "Good luck" may be a yes, if a question is open."""
    words, said = [bare(word) for word in text.split()], set[str]()
    while words and (found := phrases("pleasantries").at(words)):
        said.add(found.meaning)
        del words[: found.size]
    if words or "?" in text or (WISHES in said and open_asks(tx, actor(tx))):
        return None
    if WISHES in said:
        return "Thank you."
    if GREETINGS in said:
        return 'Hello. Write "status" for how things stand, or "help".'
    return "You are welcome." if THANKS in said else None


def _token(tagger: Tagger, place: int) -> Token | None:
    return longest(
        tagger.phrase(place, Tag.KEY, phrases("replies")),
        tagger.phrase(place, Tag.KEY, keys(ONLY)),
        tagger.unit(place),
        tagger.bare_unit(place),
        tagger.time(place),
        tagger.phrase(place, Tag.FILLER, phrases("courtesies")),
    )


def _asks(tx: Tx, under: Outbox | None) -> list[Ask]:
    """Words written before a question arrived cannot be its answer."""
    person, written = actor(tx), tx.heard.written_at or tx.now
    everything = open_asks(tx, person)
    if under is None:
        asks = list(everything.values())
    elif under.person is None:  # in the channel, where a card stands for all that is asked about it
        own = {ask.matter for ask in asks_of(tx, under, person)}
        asks = [
            e
            for e in everything.values()
            if e[0].matter in own or (not own and e[0].subject == under.subject)
        ]
    else:
        asks = [everything[a.matter] for a in asks_of(tx, under, person) if a.matter in everything]
    if asks and tx.heard.in_other_thread:
        why = "This thread may be about something else, so nothing was recorded."
        raise _which([ask for ask, _ in asks], why)
    if any(since.replace(microsecond=0) > written for _, since in asks):
        raise _which(
            [ask for ask, _ in asks],
            "You were asked something after you wrote. Nothing was recorded.",
        )
    return [ask for ask, _ in asks]


def _which(asks: Sequence[Ask], why: str) -> Unsure:
    questions = [ask.approval.question for ask in asks if ask.approval]
    buttons = {label: command for ask in asks for label, command in ask.buttons.items()}
    return Unsure(" ".join([why, *questions[:5]]), buttons)


def _late(tx: Tx) -> str:
    """For a chief who wakes up after the question has closed."""
    expired = [
        asked
        for asked in questions_of(tx, [actor(tx)])
        if asked.outcome == Outcome.EXPIRED and asked.is_no and not asked.reopened
    ]
    if not expired:
        return ""
    return (
        f"Too late: no answer by {tx.clock(expired[-1].closes_at)} counted as a no. "
        f"A coordinator can ask again: {tx.profile.phone}."
    )
