"""A sentence whose verb is found, and whether that word is really meant as the command."""

import re
from dataclasses import dataclass, field

from handlers.parsing.clauses import only_meant_for
from handlers.parsing.doubts import Doubt
from handlers.parsing.tags import NAMES, Tag, Tagger, Token
from handlers.parsing.vocabulary import PUNCTUATION, filler_of, phrases, table

LOOKED_THROUGH = 40  # words
_A_CHIEF = re.compile(r"(?i)\bchief( is| has)?$")
ARTICLES = ("a", "an", "the")
# Of these commands, whoever says it is part of what is said.
KEEP_THE_SPEAKER = ("ack", "approve", "deny", "command", "mayday", "note", "urgent")
OF_A_WHOLE_TEAM = ("enroute", "arrived", "eta", "checkin", "relief")
# These say that a thing is done. To ask for one, or to speak of one, does not.
DEEDS = ("ack", "arrived", "cancel", "drop", "enroute", "fill", "home", "release", "relieved")


@dataclass
class Sentence:
    subject: list[Token] = field(default_factory=list)
    subject_words: list[str] = field(default_factory=list)
    verb: str = ""  # a command and any words that it implies; empty if none was found
    typed: str = ""  # the words that gave the verb
    source: str = ""  # the vocabulary's table that had it
    rest: list[str] = field(default_factory=list)  # after the verb, or from the first unread word
    pauses: bool = False  # after the verb, with no name before it
    is_of_the_writer: bool = False  # it starts with "I"
    doubt: Doubt | None = None  # raised by what stood before the verb
    narrower: list[str] = field(default_factory=list)  # its words, if only some units are meant

    @property
    def command(self) -> str:
        return self.verb.partition(" ")[0]


def weigh(sentence: Sentence, tagger: Tagger, verb: Token, speakers: list[Token]) -> None:
    """Leaves out whoever only said it, and keeps the first doubt."""
    of_the_speakers = _leave_out(speakers, sentence, tagger, verb)
    sentence.narrower = only_meant_for(sentence.command, sentence.subject, tagger, verb)
    doubts = (
        sentence.doubt,
        Doubt("That may be a question") if "?" in tagger.text(0, verb.end) else None,
        of_the_speakers,
        _only_spoken_of(sentence, tagger, verb),
        _in_another_sense(sentence, tagger, verb),
        _not_of_them_all(sentence),
    )
    sentence.doubt = next(filter(None, doubts), None)


def _not_of_them_all(sentence: Sentence) -> Doubt | None:
    if not sentence.narrower:
        return None
    return Doubt(f'"{sentence.typed}" may not be meant for all of them')


def _leave_out(
    speakers: list[Token], sentence: Sentence, tagger: Tagger, verb: Token
) -> Doubt | None:
    """In "E21 reports E22 clear", only E22 is clear. In "E21 reports clear", E21 is."""
    if not speakers or sentence.command in KEEP_THE_SPEAKER:
        return None
    last, is_of_a_team = speakers[-1], sentence.command in OF_A_WHOLE_TEAM
    told_of = [t for t in sentence.subject if t.start > last.start and t.tag in (*NAMES, Tag.TEAM)]
    if told_of or (last.tag == Tag.POST and is_of_a_team):
        sentence.subject = [each for each in sentence.subject if each not in speakers]
    elif _names_a_unit(tagger, verb.end) or (last.tag != Tag.UNIT and not is_of_a_team):
        return Doubt(f'"{last.value}" may be only who said it')
    return None


def _names_a_unit(tagger: Tagger, start: int) -> bool:
    places = range(start, len(tagger.words))[:LOOKED_THROUGH]
    return any(tagger.unit(place) or tagger.numbered(place) for place in places)


def _only_spoken_of(sentence: Sentence, tagger: Tagger, verb: Token) -> Doubt | None:
    """As in "send me home", "show me the release", or "chief on scene"."""
    if sentence.command not in DEEDS or not verb.start:
        return None
    wishes = phrases("openers", "wishes")
    is_wished = any(wishes.at(tagger.bare, place) for place in range(verb.start))
    is_a_noun = tagger.bare[verb.start - 1] in ARTICLES
    is_of_a_chief = _A_CHIEF.search(tagger.text(0, verb.start)) and sentence.command != "ack"
    if is_wished or is_a_noun or (is_of_a_chief and not sentence.subject):
        return Doubt(f'"{sentence.typed}" may not be meant as the command')
    return None


def _in_another_sense(sentence: Sentence, tagger: Tagger, verb: Token) -> Doubt | None:
    """Words that run on from the verb, as in "E22 relief valve", are likelier its object."""
    if sentence.typed not in table("wary")["other_senses"] or verb.end == len(tagger.words):
        return None
    follows = tagger.bare[verb.end]
    if tagger.words[verb.end - 1][-1] in PUNCTUATION or follows in ("-", "because", "for", "due"):
        return None
    has_a_unit = any(token.tag == Tag.UNIT for token in sentence.subject)
    is_one_by_another = sentence.command == "relieved" and has_a_unit and tagger.unit(verb.end)
    may_run_on = sentence.subject or sentence.source == "answers" or follows in ARTICLES
    if is_one_by_another or (may_run_on and _goes_on_in_free_words(sentence, tagger, verb.end)):
        return Doubt(f'"{tagger.text(verb.start)[:100]}" may mean something else')
    return None


def _goes_on_in_free_words(sentence: Sentence, tagger: Tagger, place: int) -> bool:
    while filler := filler_of(sentence.command).at(tagger.bare, place):
        place += filler.size
        if tagger.words[place - 1][-1] in PUNCTUATION:
            return False
    if place == len(tagger.words) or tagger.numbered(place) or tagger.quoted(place):
        return False
    names = (tagger.team, tagger.alarm, tagger.incident, tagger.unit, tagger.person, tagger.agency)
    others = (tagger.post, tagger.time, tagger.count, tagger.mark, tagger.hedge, tagger.credit)
    return not any(tag(place) for tag in (*names, *others)) and tagger.bare[place] != "because"
