"""Finding the verb, wherever it stands: "arrived 1201A", or "1201A is on scene"."""

from collections.abc import Collection, Mapping

from handlers.parsing.doubts import Doubt, hedge_doubt
from handlers.parsing.sentence import Sentence, weigh
from handlers.parsing.tags import NAMES, Tag, Tagger, Token, longest
from handlers.parsing.typed import apart
from handlers.parsing.vocabulary import PAUSES, PUNCTUATION, Phrases, phrases, table
from operations.base.tx import Tx

LONGEST_SUBJECT = 40  # words
KEPT = ("kept", "kept_at_an_alarm")  # the tables whose verbs stay among the words
_I = frozenset(("i", "i'm", "im", "i've", "ive"))


def verb_phrases(names: Mapping[str, str]) -> Phrases:
    """`names` gives the command that each name or alias is for."""
    verbs = {verb: list(synonyms) for verb, synonyms in table("verbs").items()}
    for name, command in names.items():
        verbs.setdefault(command, []).insert(0, name)
    return Phrases(verbs)


def find_verb(tx: Tx, words: list[str], verbs: Phrases) -> Sentence:
    tagger, sentence, place = Tagger(tx, words), Sentence(), 0
    speakers: list[Token] = []
    while place < min(len(words), LONGEST_SUBJECT):
        verb, source = _verb(tagger, place, verbs, bool(sentence.subject))
        speaks = tagger.speaks(place) if sentence.subject else None
        token = longest(verb, speaks, _before_the_verb(tagger, place))
        if token is None:
            break
        if token is verb and not _only_leads_in(tagger, token, source, verbs):
            sentence.verb, sentence.source = _with_any_also(tagger, token), source
            sentence.typed = " ".join(tagger.bare[token.start : token.end])
            sentence.is_of_the_writer = not _I.isdisjoint(tagger.bare[: token.start])
            weigh(sentence, tagger, token, speakers)
            is_named = any(each.tag in NAMES for each in sentence.subject)
            sentence.pauses = words[token.end - 1][-1] in PAUSES and not is_named
            place = token.start if source in KEPT else token.end
            break
        if token is speaks:
            speakers = [each for each in sentence.subject if each.tag in NAMES]
        elif token.tag == Tag.HEDGE:
            sentence.doubt = _graver(sentence.doubt, hedge_doubt(tagger, token))
        elif token.tag not in (Tag.FILLER, Tag.KEY):
            sentence.subject.append(token)
        place = token.end
    sentence.rest = words[place:]
    sentence.subject_words = _subject_words(sentence, tagger, place)
    return sentence


def _graver(first: Doubt | None, later: Doubt) -> Doubt:
    """The first, unless that would hide the "not" of "hold on, do not send them"."""
    if first is None or (later.negates and not first.negates):
        return later
    return first


def _with_any_also(tagger: Tagger, verb: Token) -> str:
    """ "Also" is filler, except before the one verb that would otherwise replace a list."""
    is_added = verb.value == "available" and "also" in tagger.bare[: verb.start]
    return "available also" if is_added else verb.value


def _subject_words(sentence: Sentence, tagger: Tagger, place: int) -> list[str]:
    places = (n for each in sentence.subject for n in range(each.start, each.end))
    words = ["me" if tagger.is_the_writer(n) else tagger.words[n] for n in places]
    if _stands_between_units(sentence, tagger, place):
        words[-1] = words[-1].rstrip(PUNCTUATION) + ","
    return words


def _stands_between_units(sentence: Sentence, tagger: Tagger, place: int) -> bool:
    """In "E21 oos E23 in service", taking the verb out would make one list of two clauses."""
    tags = [each.tag for each in sentence.subject]
    if not (sentence.rest and tags and tags[-1] in NAMES):
        return False
    if Tag.UNIT not in tags and tagger.words[place - 1][-1] not in PAUSES:
        return False
    is_a_unit = tagger.unit(place) or tagger.bare_unit(place)
    return bool(is_a_unit) and place > sentence.subject[-1].end


def _verb(
    tagger: Tagger, place: int, verbs: Phrases, has_subject: bool
) -> tuple[Token | None, str]:
    sources = ["kept", "answers", "either", "at_an_alarm", "kept_at_an_alarm"]
    if has_subject:
        sources.insert(0, "after_a_subject")
    found = {"verbs": tagger.phrase(place, Tag.KEY, verbs)}
    for source in sources:
        found[source] = tagger.phrase(place, Tag.KEY, _phrases(source))
        if found[source] and source.endswith("at_an_alarm") and not _is_at_an_alarm(tagger):
            found[source] = None
    if (answer := found["answers"]) and not _stands_alone(tagger, answer):
        found["answers"] = None
    best = longest(*found.values())
    return best, next(source for source, token in found.items() if token is best)


def _is_at_an_alarm(tagger: Tagger) -> bool:
    """Whatever else is said, "E21 is missing, mayday" is a Mayday."""
    return "mayday" not in tagger.bare and bool(tagger.tx.live_alarms())


def _phrases(source: str) -> Phrases:
    return _EITHER if source == "either" else phrases(source)


_EITHER = Phrases({phrase: [phrase] for phrase in table("either")})


def _stands_alone(tagger: Tagger, answer: Token) -> bool:
    """ "No" is an answer. "No problem" and "no backfill" are not, nor is a "copy of"."""
    if tagger.bare[answer.start : answer.end + 1] == ["copy", "of"]:
        return False
    if answer.value != "deny" or answer.end == len(tagger.words):
        return True
    follows = _before_the_verb(tagger, answer.end)
    return tagger.words[answer.end - 1][-1] in PUNCTUATION or follows is not None


def _only_leads_in(tagger: Tagger, token: Token, source: str, verbs: Phrases) -> bool:
    """As "copy" does in "copy, responding", and "send" in "send E26 in place of E22"."""
    if tagger.bare[token.start : token.end] in (["send"], ["pull"], ["remove"]):
        return _has_a_verb_of_its_own(tagger, token.end)
    if source != "answers" or token.value != "ack":
        return False
    place = phrases("filler", "any").past(tagger.bare, token.end)
    return place < len(tagger.words) and _verb(tagger, place, verbs, False)[0] is not None


def _has_a_verb_of_its_own(tagger: Tagger, place: int) -> bool:
    subject = _before_the_verb(tagger, place) if place < len(tagger.words) else None
    theirs = phrases("after_a_subject", "swap instead of", "unavailable", "moveup")
    return bool(subject and subject.tag == Tag.UNIT and theirs.at(tagger.bare, subject.end))


def _before_the_verb(tagger: Tagger, place: int) -> Token | None:
    if not tagger.bare[place]:
        return Token(Tag.FILLER, "", place, place + 1)
    rows = ("question", "later") if place == 0 else ("later",)
    named = (tagger.team, tagger.alarm, tagger.unit, tagger.person, tagger.agency, tagger.post)
    is_numbered = tagger.numbered(place) or len(apart([tagger.words[place]])) > 1
    return longest(
        tagger.phrase(place, Tag.HEDGE, phrases("openers", *rows)),
        *(tag(place) for tag in named),
        tagger.call_sign(place),
        tagger.center(place),
        Token(Tag.UNIT, tagger.bare[place], place, place + 1) if is_numbered else None,
        tagger.time(place),
        tagger.incident(place),
        tagger.hedge(place),
        tagger.phrase(place, Tag.FILLER, phrases("filler", "any")),
        tagger.phrase(place, Tag.FILLER, phrases("openers", "filler", "wishes")),
    )


def respelled(typed: str, meanings: Phrases | Collection[str]) -> str | None:
    """The word that a slip of the thumb was meant for. Never one that could do something else."""
    from rapidfuzz.distance import OSA

    if not isinstance(meanings, Phrases):
        meanings = Phrases({word: [word] for word in meanings})
    typed = typed.casefold()
    most = 2 if len(typed) > 7 else 1
    near = {
        meaning: phrase[0]
        for phrase, meaning in reversed(meanings.meanings.items())
        if len(phrase) == 1
        and len(phrase[0]) > 3
        and OSA.distance(typed, phrase[0], score_cutoff=most) <= most
    }
    if len(typed) < 3 or len(near) != 1:
        return None
    (word,) = near.values()
    return None if _is_opposite(typed, word) else word


def _is_opposite(typed: str, word: str) -> bool:
    prefixes = ("un", "in", "dis", "de", "non", "re", "no")
    return any(typed.startswith(prefix) != word.startswith(prefix) for prefix in prefixes) and (
        abs(len(typed) - len(word)) > 1
    )


def meant_to_type(typed: str, meanings: Phrases | Collection[str]) -> str:
    """A sentence, with a leading space; empty if no word is safe to offer."""
    word = respelled(typed, meanings)
    return f" Did you mean {word}?" if word else ""
