"""From whatever someone wrote to one command and its words, or else a question."""

from contextlib import suppress

from handlers import alarms
from handlers.alarms.mayday import require_a_call
from handlers.catalogue import NAMES, VERBS, command_for, not_a_command
from handlers.homecoming import ways_home
from handlers.kit import Command
from handlers.parsing.breakdowns import minding_breakdowns
from handlers.parsing.idioms import as_a_command
from handlers.parsing.looking import looked_for
from handlers.parsing.order import NAME_ENDS
from handlers.parsing.readings import as_a_label
from handlers.parsing.sentence import Sentence
from handlers.parsing.tags import NUMBERS, Tag, Tagger
from handlers.parsing.verbs import find_verb, respelled
from handlers.parsing.vocabulary import PUNCTUATION, bare, table
from handlers.parsing.words import POINTERS, Words
from handlers.suggestions import (
    mentioned,
    require_nothing_asked,
    second_thoughts,
    speaks_of_objecting,
    suggestions,
)
from handlers.whole_team import DONE
from operations.alarms.lookup import find_alarm
from operations.base.access import is_coordinator
from operations.base.lookup import find_unit, is_unique
from operations.base.tx import Tx
from operations.teams.objection import own_yeses
from rules.lifecycle import State
from rules.refusal import Refusal, Unsure
from storage.tables import Alarm
from views.blocks import Message
from views.forms import Modal

NEVER_DOUBTED = ("mayday", "urgent", "note")  # their words are a message, whatever they say
LOOKS = ("next", "coverage", "desk status")  # of commands that can also change
HOMEWARD = ("back", "home", "quarters")  # as a last word: "back at camp" is not home
LONGEST_COMMAND = 2000
LOOKED_THROUGH = 12  # words, for an alarm's code


def look(tx: Tx, text: str) -> Message | Modal | None:
    """The answer, if it takes no change. Otherwise `act` follows, in a transaction that writes."""
    with minding_breakdowns(tx, text):
        command, words = understand(tx, text)
        return command.show(tx, words) if command.show else None


def act(tx: Tx, text: str) -> Message:
    with minding_breakdowns(tx, text):
        return _run(tx, text)


def _run(tx: Tx, text: str) -> Message:
    command, words = understand(tx, text)
    if command.run is None:
        raise Refusal("Things changed while that was being read, so nothing was done. Try again.")
    if text.rstrip(" .!").endswith("?") and command.name not in NEVER_DOUBTED:
        raise Unsure("That may be a question, so nothing was done.", _plainly(command, words))
    return command.run(tx, words)


def understand(tx: Tx, text: str) -> tuple[Command, Words]:
    if not text.strip(" ?"):
        return NAMES["help" if text.strip() else "status"], Words("")
    if "mayday" in text.casefold() and not text.casefold().startswith(
        ("help", "checkin", "note", "urgent")
    ):
        require_a_call(text)
    plain = looked_for(tx, text) or as_a_command(tx, text) or text
    sentence = find_verb(tx, plain.split(), VERBS)
    if not sentence.verb:
        return _without_a_verb(tx, sentence, text)
    if sentence.source == "either":
        sentence.verb = _either(tx, sentence)
    command, implied = command_for(sentence.verb)
    words = Words(" ".join([*sentence.subject_words, *implied, *sentence.rest]))
    words.subject_first = bool(sentence.subject)
    words.pauses, words.is_of_the_writer = sentence.pauses, sentence.is_of_the_writer
    words.is_short_answer = sentence.source == "answers"
    words.by_name = sentence.typed in NAMES and not sentence.subject
    only_looks = not command.run or " ".join([command.name, *words.rest]) in LOOKS
    if sentence.doubt and not only_looks and command.name != "mayday":
        choices = _readings(tx, command, words, sentence, text)
        raise Unsure(f"{sentence.doubt.why}, so nothing was done.", choices)
    if _may_be_an_answer(command, words) and not is_coordinator(tx):
        require_nothing_asked(tx)
    return _for_an_alarm(tx, command, words) or (command, words)


def _may_be_an_answer(command: Command, words: Words) -> bool:
    """As a chief's "send E22" or "ok, but not E23" may."""
    if command.name == "ack":
        return words.is_short_answer and len(words.rest) > 1
    return command.name == "fill" and not words.by_name


def _readings(
    tx: Tx, command: Command, words: Words, sentence: Sentence, text: str
) -> dict[str, str]:
    if sentence.doubt and sentence.doubt.negates:
        return suggestions(tx, text)
    if sentence.narrower:
        everyone = [*(word.rstrip(PUNCTUATION) for word in sentence.subject_words), *sentence.rest]
        some, whole = (Words(" ".join(each)) for each in (sentence.narrower, everyone))
        return _plainly(command, some) | _plainly(command, whole)
    plain = _plainly(command, words)
    if command.step in DONE and words.is_of_the_writer and not words:  # "only I am released"
        plain = {f"Only I am {DONE[command.step]}": f"{command.name} me"}
    is_as_typed = text in plain.values()  # so it would only be asked about again
    return ({} if is_as_typed else plain) | suggestions(tx, text)


def _plainly(command: Command, words: Words) -> dict[str, str]:
    plain = " ".join([command.name, *words.rest]).replace("?", "").strip()
    if command.step in DONE and plain == command.name:
        return {f"The whole team is {DONE[command.step]}": plain}
    return {as_a_label(plain): plain}


def _without_a_verb(tx: Tx, sentence: Sentence, text: str) -> tuple[Command, Words]:
    if "mayday" in map(bare, text.split()):
        return NAMES["mayday"], Words(text)
    if sentence.subject and sentence.subject[0].tag == Tag.ALARM and not sentence.doubt:
        return NAMES["alarm"], Words(" ".join([*sentence.subject_words, *sentence.rest]))
    if _is_only_a_name(tx, sentence, text):
        return NAMES["status"], Words(" ".join(sentence.subject_words))
    raise _not_understood(tx, sentence, text)


def _is_only_a_name(tx: Tx, sentence: Sentence, text: str) -> bool:
    """Of a team, an incident or a unit. A chief's "just E22" or "and 26" may be an answer."""
    if len(sentence.subject) != 1 or sentence.rest or sentence.doubt:
        return False
    if bare(text.split()[0]) == "just":
        return False
    if sentence.subject[0].tag == Tag.UNIT:
        return is_coordinator(tx) or not own_yeses(tx)
    return sentence.subject[0].tag in (Tag.TEAM, Tag.INCIDENT)


def _not_understood(tx: Tx, sentence: Sentence, text: str) -> Unsure:
    choices, about, typed = suggestions(tx, text), mentioned(tx, text), text.split()
    if not (sentence.doubt or about) and bare(typed[-1]) in HOMEWARD:
        choices = ways_home(tx) | choices
    if speaks_of_objecting(text) and second_thoughts(tx):
        return Unsure("If that is about a yes that you gave, it is not recorded yet.", choices)
    is_a_sentence = _is_a_sentence(sentence, typed)
    if not is_a_sentence and (word := respelled(typed[0], VERBS)):
        corrected = " ".join([word, *typed[1:]])
        return Unsure(not_a_command(typed[0]), {as_a_label(corrected): corrected} | choices)
    if about or sentence.doubt or is_a_sentence:
        known = f" It is about {about}, but I could not tell what to do." if about else ""
        return Unsure(
            f"That was not understood, so nothing was done.{known} See /strike help", choices
        )
    return Unsure(not_a_command(typed[0]), choices)


def _is_a_sentence(sentence: Sentence, typed: list[str]) -> bool:
    """As against a misspelled command. "One" is no slip for "zone"."""
    return (len(typed) > 1 and sentence.rest != typed) or bare(typed[0]) in NUMBERS


def _either(tx: Tx, sentence: Sentence) -> str:
    """A team that moves to a fire is reassigned, and a unit moves up. Otherwise it asks."""
    verbs, words = table("either")[sentence.verb], [*sentence.subject_words, *sentence.rest]
    if "moveup" in verbs and words:
        tagger = Tagger(tx, words)
        if tagger.team(0) and not tagger.unit(0):
            if set(tagger.bare) & set(NAME_ENDS):
                return "reassign"
            verbs = ["reassign", "note"]
        if (tagger.unit(0) or tagger.numbered(0)) and not tagger.team(0):
            return "moveup"
    if sentence.verb == "checked in" and _is_on_scene(tx, Words(" ".join(words))):
        return "checkin"
    commands = [" ".join([verb, *words]) for verb in verbs]
    raise Unsure(
        f'"{sentence.verb}" could mean more than one thing, so nothing was done. Which is it?',
        {as_a_label(command): command for command in commands},
    )


def _is_on_scene(tx: Tx, words: Words) -> bool:
    with suppress(Refusal):
        return words.request(tx).state == State.ARRIVED
    return False


def _for_an_alarm(tx: Tx, command: Command, words: Words) -> tuple[Command, Words] | None:
    """A step that teams share is an alarm's if it names one, or names a unit that is on one."""
    if command.name in ("alarm", "command"):
        return command, _code_first(tx, command, words)
    if not alarms.has_step(command.name):
        return None
    tagger = Tagger(tx, words.rest[:LOOKED_THROUGH])
    places = range(len(tagger.words))
    if not (words and tagger.alarm(0)) and any(map(tagger.team, places)):
        return None
    if code := next(filter(None, map(tagger.alarm, places)), None):
        if code.start and is_unique(tx, code.value):
            return None
        words.bring_forward(code)
        return NAMES["alarm"], Words(" ".join([code.value, command.name, *words.rest[1:]]))
    if isinstance(tx.heard.topic, Alarm):
        return NAMES["alarm"], Words(" ".join([tx.heard.topic.code, command.name, *words.rest]))
    unit = next(filter(None, map(tagger.unit, places)), None)
    seat = (
        tagger.held.get(find_unit(tx, unit.value)) if unit and is_unique(tx, unit.value) else None
    )
    if seat and seat.alarm and command.name != "add":
        subject = [] if command.name in ("status", "log") else words.rest
        return NAMES["alarm"], Words(" ".join([seat.alarm.code, command.name, *subject]))
    return None


def _code_first(tx: Tx, command: Command, words: Words) -> Words:
    """An alarm's step may end with its code or leave it out. In a new alarm, A1 is a door."""
    if not words or (command.name == "alarm" and not alarms.has_step(bare(words.rest[0]))):
        return words
    tagger, last = Tagger(tx, words.rest), len(words.rest) - 1
    code = tagger.alarm(last) if last < 3 or tagger.bare[last - 1] in POINTERS else None
    if code and not tagger.alarm(0) and not is_unique(tx, code.value):
        words.bring_forward(code)
    elif command.name == "alarm":
        words.rest.insert(0, find_alarm(tx, None).code)
    return words


def require_short(text: str) -> None:
    if len(text) > LONGEST_COMMAND:
        raise Refusal(f"That is {len(text)} characters; a command takes {LONGEST_COMMAND}.")
