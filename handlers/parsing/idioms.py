"""A sentence that fits one of `idioms.toml`, as the plain command that it stands for."""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from handlers.parsing.sparing import has_a_minus, starts_a_sentence
from handlers.parsing.tags import Tag, Tagger, Token, longest
from handlers.parsing.typed import apart
from handlers.parsing.vocabulary import PAUSES, PUNCTUATION, Phrases, phrases, spellings, tables_of
from handlers.parsing.words import POINTERS
from operations.base.access import actor, is_coordinator
from operations.base.tx import Tx
from operations.teams.meant import open_questions, own_questions

LOOKED_THROUGH = 16  # words, before any {rest}
_ABOUT = (Tag.TEAM, Tag.ALARM, Tag.AGENCY, Tag.INCIDENT)
# In a sentence's shape, a name is its tag in capitals. No typed word is, since all are lowered.
_SLOTS = {
    **dict.fromkeys(("units", "others"), "(?:UNIT )+"),
    **dict.fromkeys(("unit", "other"), "UNIT "),
    "count": "COUNT ",
    "time": "TIME ",
    "force": "KEY ",
    "word": "[a-z]+ ",
    "rest": ".+",
}
_OF_ONE = ("is", "has", "needs", "stays", "goes")
_SIGNS = {"(": "(?:", ")": ")", "[": "(?:", "]": ")?", "|": "|"}
_PIECE = re.compile(r"[()\[\]|]|[^\s()\[\]|]+")


class _Idiom(NamedTuple):
    when: str  # a table of idioms.toml
    command: str
    shape: re.Pattern[str]


class _Shaped:
    """A sentence's words and names, apart from what it is about and the words that say nothing."""

    def __init__(self, tx: Tx, words: list[str]) -> None:
        self.tagger = Tagger(tx, words[:LOOKED_THROUGH])
        self.words, self.tokens, self.about = words, list[Token](), list[Token]()
        place = 0
        while place < len(self.tagger.words):
            place = self._take(place)
        self.is_cut = len(words) > LOOKED_THROUGH
        self.shape = "".join(f"{_shape_of(token)} " for token in self.tokens)

    def _take(self, place: int) -> int:
        tagger, unsaid = self.tagger, tables_of(__file__)["unsaid"]
        word = tagger.bare[place]
        token = _name_at(tagger, place) or Token(Tag.FILLER, word, place, place + 1)
        is_first = not self.tokens and word in _spelled(*unsaid["first"])
        if token.tag in _ABOUT:
            self.about.append(token)
            if self.tokens and self.tokens[-1].value in POINTERS and _follows(tagger, token):
                self.tokens.pop()
        elif token.tag != Tag.FILLER or (word and word not in unsaid["anywhere"] and not is_first):
            self.tokens.append(token)
        return token.end

    def slots(self, found: re.Match[str]) -> dict[str, str]:
        """What stood in each, and under `about`, what was named before any free words."""
        filled, free_from = dict.fromkeys(_SLOTS, ""), len(self.words)
        for group, text in found.groupdict().items():
            if not text:
                continue
            slot, first = group.partition("_")[0], self._place(found.start(group))
            tokens = self.tokens[first : first + text.count(" ")]
            if slot == "rest":
                free_from = self._free_from(tokens[0])
                filled[slot] = " ".join(self.words[free_from:])
            else:
                filled[slot] = " ".join(self._as_typed(token) for token in tokens)
        named = (token for token in self.about if token.start < free_from)
        return filled | {"about": " ".join(self._as_typed(token) for token in named)}

    def splits_plainly(self, found: re.Match[str]) -> bool:
        """Whether the commas agree with the slots. In "yes 28, 29 stays", only 29 stays."""
        if any(has_a_minus(self.tagger, token) for token in self.tokens if token.tag == Tag.UNIT):
            return False
        starts = {
            self._place(found.start(name)) for name, text in found.groupdict().items() if text
        }
        if any(self._breaks_a_list(n) for n in range(1, len(self.tokens)) if n not in starts):
            return False
        for run in _spoken_of().finditer(self.shape):
            first = self._place(run.start())
            places = range(first, first + run[0].count(" "))
            if not self._is_plain(places, starts.intersection(places[1:])):
                return False
        return True

    def _breaks_a_list(self, place: int) -> bool:
        before, token = self.tokens[place - 1 : place + 1]
        return before.tag == token.tag == Tag.UNIT and starts_a_sentence(self.tagger, token)

    def _is_plain(self, run: range, splits: set[int]) -> bool:
        """The verb after these units must agree too. In "approve 26 28 stay", both may stay."""
        pauses = {place for place in run[1:] if self._follows_a_pause(self.tokens[place])}
        is_of_one = self.tagger.bare[self.tokens[run[-1]].end] in _OF_ONE
        is_set_off = self._follows_a_pause(self.tokens[run[0]])
        may_be_sent = self.tokens[run[0] - 1].value == "approve"  # or it may be a plain yes
        if not splits:
            return not (pauses or is_of_one) and (is_set_off or not may_be_sent)
        if is_set_off:
            return False
        if pauses:
            return pauses == splits and (is_of_one or not may_be_sent)
        return is_of_one and len(run) == 2 and not self._is_joined(run[1])

    def _place(self, offset: int) -> int:
        """Which token starts there in the shape."""
        return self.shape.count(" ", 0, offset)

    def _follows_a_pause(self, token: Token) -> bool:
        before = self.words[: token.start]
        return before[-1][-1] in PAUSES or (before[-1] == "and" and before[-2][-1] in PAUSES)

    def _is_joined(self, place: int) -> bool:
        return self.tokens[place - 1].end < self.tokens[place].start

    def _free_from(self, first: Token) -> int:
        """An agency or an incident just before them is part of them, as in Glendale Blvd."""
        start = first.start
        for token in reversed(self.about):
            if token.end == start and token.tag in (Tag.AGENCY, Tag.INCIDENT):
                start = token.start
        return start

    def _as_typed(self, token: Token) -> str:
        if token.tag in (Tag.KEY, Tag.COUNT, *_ABOUT):
            return token.value
        return self.tagger.text(token.start, token.end).rstrip(PUNCTUATION).removesuffix("'s")

    def names(self, tag: Tag) -> bool:
        return any(token.tag == tag for token in self.about)


def as_a_command(tx: Tx, text: str) -> str | None:
    words = apart(text.split())
    if "?" in text or '"' in text or _opens_a_question(tx, words):
        return None
    said = _Shaped(tx, words)
    for idiom in _idioms():
        found = idiom.shape.fullmatch(said.shape)
        is_all_read = not said.is_cut or "{rest}" in idiom.command
        if found and is_all_read and _WHEN[idiom.when](tx, said):
            if idiom.when == "asked" and not said.splits_plainly(found):
                continue
            slots = said.slots(found)
            if not slots["about"] or "{about}" in idiom.command:
                return " ".join(idiom.command.format(**slots).split())
    return None


def _opens_a_question(tx: Tx, words: list[str]) -> bool:
    tagger = Tagger(tx, words[:2])
    return bool(phrases("openers", "question").at(tagger.bare)) and tagger.bare[1:] != ["only"]


def _name_at(tagger: Tagger, place: int) -> Token | None:
    return longest(
        *(tag(place) for tag in (tagger.team, tagger.alarm, tagger.unit, tagger.agency)),
        tagger.bare_unit(place),
        tagger.incident(place) or _commander_of(tagger, place),
        tagger.count(place),
        tagger.time(place),
        _force_at(tagger, place),
    )


def _commander_of(tagger: Tagger, place: int) -> Token | None:
    """The Canyon of "Canyon IC", which is the Canyon Fire."""
    if tagger.bare[place + 1 : place + 2] != ["ic"]:
        return None
    named = Tagger(tagger.tx, [tagger.words[place], "fire"]).incident(0)
    return named and Token(Tag.INCIDENT, named.value, place, place + 1)


def _force_at(tagger: Tagger, place: int) -> Token | None:
    def read() -> Phrases:
        forces = tagger.tx.profile.alarms.task_forces
        return Phrases({key: [key, *each.words] for key, each in forces.items()})

    token = tagger.phrase(place, Tag.KEY, tagger.tx.of_roster("task forces", read))
    is_one = token and tagger.bare[token.end : token.end + 1] in (["task"], ["taskforce"], ["tf"])
    return token if is_one else None


def _follows(tagger: Tagger, token: Token) -> bool:
    """Whether a pointer leads to it, as in "on 1201A" or "for the Canyon Fire"."""
    before = [word for word in tagger.bare[: token.start] if word != "the"]
    return bool(before) and before[-1] in POINTERS


def _shape_of(token: Token) -> str:
    return token.value if token.tag == Tag.FILLER else token.tag.name


def _is_asked(tx: Tx, said: _Shaped) -> bool:
    if said.names(Tag.AGENCY) and is_coordinator(tx):
        return bool(open_questions(tx))
    return len(own_questions(tx)) == 1


def _has_nothing_open(tx: Tx, said: _Shaped) -> bool:
    is_a_chief = bool(actor(tx).agencies) and not is_coordinator(tx)
    return is_a_chief and not (tx.active_requests() or tx.live_alarms())


_WHEN: dict[str, Callable[[Tx, _Shaped], object]] = {
    "asked": _is_asked,
    "not_asked": lambda tx, said: actor(tx).agencies and not own_questions(tx),
    "nothing_open": _has_nothing_open,
    "about_a_team": lambda tx, said: said.names(Tag.TEAM),
    "about_no_team": lambda tx, said: not said.names(Tag.TEAM),
    "about_an_alarm": lambda tx, said: said.names(Tag.ALARM),
    "at_an_alarm": lambda tx, said: not said.names(Tag.TEAM) and tx.live_alarms(),
    "always": lambda tx, said: True,
}


@cache
def _idioms() -> list[_Idiom]:
    return [
        _Idiom(when, command, _compiled(shape))
        for when in _WHEN
        for command, shapes in tables_of(__file__)[when].items()
        for shape in shapes
    ]


@cache
def _spoken_of() -> re.Pattern[str]:
    """Units between a word and a verdict, where either could be meant for some of them."""
    verdict = _compiled("(<goes>|<stays>)").pattern
    return re.compile(f"(?<=[a-z] )(?:UNIT ){{2,}}(?={verdict})")


def _compiled(shape: str) -> re.Pattern[str]:
    pieces = enumerate(_PIECE.findall(shape))
    return re.compile("".join(_piece(piece, number) for number, piece in pieces))


def _piece(piece: str, number: int) -> str:
    if piece in _SIGNS:
        return _SIGNS[piece]
    if piece.startswith("{"):
        return f"(?P<{piece[1:-1]}_{number}>{_SLOTS[piece[1:-1]]})"
    row = tables_of(__file__)["words"][piece[1:-1]] if piece.startswith("<") else [piece]
    return f"(?:{'|'.join(re.escape(each) + ' ' for each in _spelled(*row))})"


@cache
def _spelled(*row: str) -> list[str]:
    return sorted({each for phrase in row for each in spellings(phrase)})
