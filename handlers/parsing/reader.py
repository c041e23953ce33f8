"""The one reader. A command says what it takes, and acts only if every word is one of those."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from handlers.parsing.asking import (
    future_time,
    leftover,
    one_at_a_time,
    part_or_whole,
    spared,
    spared_from_the_whole,
)
from handlers.parsing.doubts import LONGEST_REASON, Doubt, Reason, is_freeway
from handlers.parsing.lists import (
    exception_to_the_whole,
    names_start_a_clause,
    require_no_range,
    require_one_list,
    require_one_time,
)
from handlers.parsing.parts import WITHHOLDING, require_none_to_stay, require_plain_parts
from handlers.parsing.reasons import take_reason
from handlers.parsing.said import ETA, WHOLE, Said
from handlers.parsing.sparing import after_a_pause, has_a_minus, names_among, sparing_after
from handlers.parsing.tags import NAMES, Tag, Tagger, Token, longest
from handlers.parsing.typed import apart
from handlers.parsing.vocabulary import filler_of, keys, phrases
from handlers.parsing.words import Words
from operations.base.lookup import find_request, is_person, is_unique, is_unit
from operations.base.tx import Tx
from rules.coverage.breakdowns import is_a_breakdown
from rules.lifecycle import Step
from rules.profile.teams import POSTS
from rules.refusal import Refusal
from rules.roster.units import ENGINE
from rules.wording import listed

MANY = 200
A_BREAKDOWN = Reason(("unfit",), ("others",))


@dataclass(frozen=True)
class Takes:
    verb: str  # the command that a button would give, and its row of the vocabulary's filler
    step: Step | None = None
    team: bool = True
    units: int = 0  # how many units, people and posts in all
    people: bool = False
    posts: bool = False
    agencies: int = 0
    station: bool = False  # after a unit
    time: bool = False
    past: bool = False  # its time is when it happened, so one still to come is asked about
    count: bool = False
    mark: bool = False
    flags: tuple[str, ...] = ()  # keys that stand alone
    heads: tuple[str, ...] = ()  # keys that govern the names, the count or the ETA after them
    loose_names: bool = True  # whether a name may come before any of those
    reason: Reason | None = None
    reason_if: Callable[[Said], object] = lambda said: True
    breakdowns: bool = False  # where it takes no reason, it still takes `because` and a breakdown
    takes_off: bool = False  # so a unit that "stays" is the opposite
    whole_or_part: bool = False  # with no names, it is for the whole team
    is_an_answer: bool = False  # so whoever said it is part of it
    only_looks: bool = False  # so a question is no cause for doubt
    for_a_unit: str = ""  # the command to offer when a unit is named that this does not take
    offers: tuple[tuple[str, str], ...] = ()  # other readings: a label, and a command with {code}

    def read(self, tx: Tx, words: Words) -> Said:
        return _Reader(tx, self, apart(words.rest)).read(words.pauses)


class _Reader:
    """Binds words from the front, in any order. From the first that it cannot, all is free text."""

    def __init__(self, tx: Tx, takes: Takes, words: list[str]) -> None:
        self.tx, self.takes, self.tagger = tx, takes, Tagger(tx, words)
        self.said = Said(tx, takes.verb, takes.step)
        self.key = ""

    def read(self, pauses: bool) -> Said:
        said, tagger, takes = self.said, self.tagger, self.takes
        free_from, stopped_at = self._bind_all()
        if "without" in takes.heads:
            require_none_to_stay(said, tagger)
        is_news = self._is_news_of_a_part(pauses)
        if exception := self._exception():
            raise (spared_from_the_whole if is_news else spared)(said, tagger, exception)
        of_the_rest = self._doubt_of_the_rest(free_from, stopped_at)
        of_the_bound = self._doubt_of_the_bound()  # which also drops a key that governs nothing
        if of_the_rest and (whole := self._as_a_longer_list()):
            raise one_at_a_time(whole, tagger, takes.units)
        if not of_the_bound:
            self._check_the_list(stopped_at, of_the_rest, is_news)
        if (
            takes.whole_or_part
            and of_the_rest
            and (exception := exception_to_the_whole(said, tagger, stopped_at, pauses))
        ):
            raise spared_from_the_whole(said, tagger, exception)
        if doubt := of_the_rest or of_the_bound:
            understood = self._with_any_breakdown(stopped_at)
            raise leftover(understood, tagger, doubt, takes.for_a_unit, takes.offers)
        if is_news and said.reason:
            raise part_or_whole(said, tagger)
        self._check_the_time(stopped_at)
        return said

    def _is_news_of_a_part(self, pauses: bool) -> bool:
        """As in "home, E22 and E27 stopped for fuel"."""
        if not (self.takes.whole_or_part and self.said.loose_names):
            return False
        return names_start_a_clause(self.said, self.tagger, pauses)

    def _check_the_list(self, stopped_at: int, doubt: Doubt | None, is_news: bool) -> None:
        takes = self.takes
        if takes.units == MANY:
            require_no_range(self.said, self.tagger)
        is_one_remark = is_news and not after_a_pause(self.tagger, self.said.loose_names)
        if self._is_a_list() and not (takes.is_an_answer or is_one_remark):
            require_one_list(self._with_any_breakdown(stopped_at), self.tagger, stopped_at, doubt)
        if "without" in takes.heads:
            require_plain_parts(self.said, self.tagger, stopped_at, takes.is_an_answer)

    def _check_the_time(self, stopped_at: int) -> None:
        if self._is_a_list():
            require_one_time(self.said, self.tagger, stopped_at)
        at = self.said.time("past") if self.takes.past else None
        if at and at > self.tx.now:
            raise future_time(self.said, self.tagger, at)

    def _exception(self) -> Token | None:
        """The words that may spare a name that was bound: "E22 stays", or "-E22"."""
        takes, tagger = self.takes, self.tagger
        names = self.said.loose_names
        if not names or takes.only_looks:
            return None
        if minus := next((name for name in names if has_a_minus(tagger, name)), None):
            return minus
        if takes.is_an_answer:
            return None
        is_unclear = self._is_a_list() or (takes.whole_or_part and takes.reason is None)
        if names[-1].end < self.said.end or not (takes.takes_off or is_unclear):
            return None
        word = sparing_after(tagger, names[-1].end, or_negation=is_unclear)
        is_quoted = word and '"' in tagger.text(names[-1].end, word.end)
        return replace(word, start=names[-1].start) if word and not is_quoted else None

    def _is_a_list(self) -> bool:
        return self.takes.units == MANY and len(self.said.loose_names) > 1

    def _as_a_longer_list(self) -> Said | None:
        """As in `drop R1 E12 E39 10m ago`, where all that is lacking is room for more names."""
        takes = self.takes
        if takes.reason is None or not 0 < takes.units < MANY:
            return None
        roomy = _Reader(self.tx, replace(takes, units=MANY), self.tagger.words)
        if roomy._doubt_of_the_rest(*roomy._bind_all()) or roomy._exception():
            return None
        more = len(roomy.said.values(*NAMES)) - takes.units
        # One name past a pair more likely starts the reason: "E26 is busy".
        return roomy.said if more >= (takes.units if roomy.said.reason else 1) else None

    def _bind_all(self) -> tuple[int, int]:
        """Where the free text starts, with the filler before it, and its first real word."""
        place = free_from = 0
        while place < len(self.tagger.words):
            if len(self.said.tokens) > MANY:
                raise Refusal(f"That names more than {MANY} things, so nothing was done.")
            token = self._token(place) if place - free_from <= LONGEST_REASON else None
            if token is None or token.tag == Tag.HEDGE:
                break
            if token.tag != Tag.FILLER and not self._repeats(token):
                if not self._has_room(token) or self._is_named_again(token):
                    break
                self._bind(token)
                free_from = token.end
            place = token.end
        return free_from, place

    def _token(self, place: int) -> Token | None:
        tagger, takes = self.tagger, self.takes
        if not tagger.bare[place] or self._joins_exceptions(place):
            return Token(Tag.FILLER, "", place, place + 1)
        return longest(
            tagger.phrase(place, Tag.KEY, keys(*takes.flags, *takes.heads)),
            self._thing(place),
            self._filler(place),
            None if takes.is_an_answer else tagger.credit(place),
            None if takes.only_looks else tagger.hedge(place),
            tagger.phrase(place, Tag.HEDGE, phrases("reasons")) if takes.reason else None,
        )

    def _joins_exceptions(self, place: int) -> bool:
        """The "or" of "not E26 or E28"."""
        is_or = self.key in WITHHOLDING and self.tagger.bare[place] in ("or", "nor")
        return is_or and place + 1 < len(self.tagger.words) and bool(self._unit(place + 1))

    def _filler(self, place: int) -> Token | None:
        """Not the "in" of "in 2 hours", which would leave a reason with no time in it."""
        if self.tagger.bare[place] == "in" and self.tagger.time(place):
            return None
        return self.tagger.phrase(place, Tag.FILLER, filler_of(self.takes.verb.split()[0]))

    def _thing(self, place: int) -> Token | None:
        tagger, takes = self.tagger, self.takes
        agency = tagger.agency(place) if takes.agencies else None
        person = self._person(place) if takes.people else None
        if agency and takes.agencies == 1 and not self.said.agency:
            return longest(person, agency)  # so that GLN E21 E26 gives its agency
        if takes.station and self.said.names() and (station := tagger.station(place)):
            return longest(station, tagger.unit(place))
        return longest(
            self._team(place),
            tagger.mark(place) if takes.mark else None,
            tagger.count(place) if takes.count else None,
            self._unit(place) if takes.units else None,
            person,
            tagger.post(place) if takes.posts else None,
            agency,
            self._time(place) if takes.time else None,
            tagger.incident(place) if takes.team and not tagger.agency(place) else None,
        )

    def _person(self, place: int) -> Token | None:
        return self._quoted_person(place) or self.tagger.person(place)

    def _quoted_person(self, place: int) -> Token | None:
        """As a button names them."""
        quoted = self.tagger.quoted(place)
        if quoted and is_person(self.tx, quoted.meaning):
            return Token(Tag.PERSON, quoted.meaning, place, place + quoted.size)
        return None

    def _team(self, place: int) -> Token | None:
        """R2 may be a rescue, and 1201 a time, once the team is known."""
        token = self.tagger.team(place) if self.takes.team else None
        if token is None or token.end > place + 1:
            return token
        if self.tagger.bare[place].isdecimal():
            return None if self.takes.time and self.said.tokens else token
        if self.takes.units and is_unit(self.tx, token.value):
            is_open = any(each.code == token.value for each in self.tx.outlines())
            return token if not self.said.one(Tag.TEAM) and (is_open or place == 0) else None
        return token

    def _unit(self, place: int) -> Token | None:
        if person := self._quoted_person(place):
            return person
        if quoted := self.tagger.quoted(place):
            name = quoted.meaning
            if not is_unit(self.tx, name) and self.takes.reason and self.said.values(*NAMES):
                return None
            return Token(Tag.UNIT, name, place, place + quoted.size)
        return self.tagger.unit(place, guess=True) or self._bare_number(place)

    def _bare_number(self, place: int) -> Token | None:
        """21 is E21, unless another unit with that number is out."""
        tagger, word = self.tagger, self.tagger.bare[place].removesuffix("'s")
        units = tagger.numbered(place)
        own = [unit for unit in units if unit.agency == self.said.agency] or units
        engines = [u for u in own if u.kind == ENGINE and u.name.upper() == f"E{word}"]
        meant = list(dict.fromkeys([*engines, *(unit for unit in own if unit in tagger.held)]))
        if not meant or tagger.is_a_measure(place):
            return None
        is_listed = place and tagger.bare[place - 1] in ("and", "&")
        is_last = place == len(tagger.words) - 1 and not is_listed
        if is_last and self.takes.time and tagger.time(place):
            raise Refusal(f"Is {word} a unit or a time? Type {meant[0].name}, or a time as 01:30.")
        if len(meant) > 1:
            raise Refusal(f"Which {word}: {listed((unit.label for unit in meant), 'or')}?")
        name = meant[0].name if is_unique(self.tx, meant[0].name) else meant[0].code
        return Token(Tag.UNIT, name, place, place + 1)

    def _time(self, place: int) -> Token | None:
        token = self.tagger.time(place)
        is_marked = self.tagger.bare[place] == "as" or self.key == ETA
        if token and self.takes.reason and is_freeway(token) and not is_marked:
            return token if token.end == len(self.tagger.words) else None
        return token

    def _repeats(self, token: Token) -> bool:
        """As the second half of "1201A (R1)" does, or of "1201A to the Canyon Fire"."""
        if token.tag in (Tag.TEAM, Tag.INCIDENT) and (team := self.said.one(Tag.TEAM)):
            request = find_request(self.tx, team, self.takes.step)
            return token.value in (request.code, request.team, request.incident, request.place)
        return token.tag == Tag.AGENCY and token.value in self.said.values(Tag.AGENCY)

    def _is_named_again(self, token: Token) -> bool:
        """In "E22 and E27, E27 has a flat", the second E27 starts the reason."""
        takes = self.takes
        takes_both = takes.units == MANY and (takes.reason is not None or takes.breakdowns)
        return takes_both and token.value in self.said.names()

    def _has_room(self, token: Token) -> bool:
        said, takes = self.said, self.takes
        if token.tag == Tag.KEY:
            return not (token.value == WHOLE and said.names())
        if token.tag in NAMES:
            if self._is_for_all() or not (takes.loose_names or self.key):
                return False
            room = takes.units or 1  # a command that takes people and no units takes one
            return sum(each.tag in NAMES for _, each in said.tokens) < room
        if token.tag == Tag.AGENCY:
            return len(said.values(Tag.AGENCY)) < takes.agencies
        if token.tag == Tag.TIME:
            return not said.values(Tag.TIME, key=self._key_for(token))
        return not said.one(token.tag) and not (token.tag == Tag.INCIDENT and said.one(Tag.TEAM))

    def _key_for(self, token: Token) -> str:
        if (token.tag, token.value) == (Tag.KEY, "none"):
            return self.key
        governed = (Tag.TIME,) if self.key == ETA else (*NAMES, Tag.COUNT)
        return self.key if token.tag in governed else ""

    def _bind(self, token: Token) -> None:
        self.said.tokens.append((self._key_for(token), token))
        if token.tag == Tag.KEY and token.value in self.takes.heads:
            self.key = token.value

    def _doubt_of_the_rest(self, start: int, stopped_at: int) -> Doubt | None:
        tagger, takes = self.tagger, self.takes
        if stopped_at == len(tagger.words):
            return None
        if tagger.bare[stopped_at] == "because" and self._is_a_breakdown(stopped_at):
            return take_reason(self.said, tagger, start, stopped_at, A_BREAKDOWN, True)
        if takes.reason is None or not takes.reason_if(self.said):
            hedge = tagger.hedge(stopped_at)
            return Doubt(f'"{tagger.text(stopped_at)[:100]}" was not understood', hedge)
        reason = takes.reason
        if self.said.names() and not takes.is_an_answer:
            reason = replace(reason, wary=(*reason.wary, "others"))
        return take_reason(self.said, tagger, start, stopped_at, reason, takes.units == MANY)

    def _is_a_breakdown(self, start: int) -> bool:
        """Where the command is for all of its units, the words must say whose."""
        if not (self.takes.breakdowns and is_a_breakdown(self.tagger.text(start))):
            return False
        if self._is_for_all():
            unquoted = [word.strip("\"'") or word for word in self.tagger.words[start:]]
            return bool(names_among(Tagger(self.tx, unquoted)))
        return bool(self.said.names())

    def _is_for_all(self) -> bool:
        return self.takes.breakdowns and (self.said.has(WHOLE) or self.said.has("all"))

    def _with_any_breakdown(self, start: int) -> Said:
        """A button that left it out would let the unit be sent again."""
        if self.said.reason or not self._is_a_breakdown(start):
            return self.said
        return replace(self.said, reason=self.tagger.text(start))

    def _doubt_of_the_bound(self) -> Doubt | None:
        if self.takes.only_looks:
            return None
        ends = self.said.end
        of_the_keys = self._doubt_of_the_keys()
        if "?" in self.tagger.text(0, ends if self.said.reason else None):
            return Doubt("That may be a question")
        if self.takes.count and self.tagger.has_a_misheard_two():
            return Doubt('"to" may mean two')
        for _, token in self.said.tokens:
            if token.tag in NAMES and self.tagger.speaks(token.end) and not self.takes.is_an_answer:
                return Doubt(f'"{token.value}" may be who said it')
        return of_the_keys

    def _doubt_of_the_keys(self) -> Doubt | None:
        governing = {key for key, _ in self.said.tokens}
        for _, token in self.said.tokens:
            is_head = token.tag == Tag.KEY and token.value in self.takes.heads
            if is_head and token.value not in governing and not self._follows_its_names(token):
                self.said.tokens = [each for each in self.said.tokens if each[1] is not token]
                typed = self.tagger.text(token.start, token.end)
                return Doubt(f'"{typed}" needs something after it')
        return None

    def _follows_its_names(self, key: Token) -> bool:
        """As in "E22 only", or "me as leader"."""
        before = [t for k, t in self.said.tokens if not k and t.end <= key.start]
        tags = (*NAMES, Tag.COUNT) if key.value == "only" else (Tag.PERSON,)
        governed = [token for token in before if token.tag in tags]
        if key.value not in ("only", *POSTS) or not governed:
            return False
        self.said.tokens = [(key.value if t in governed else k, t) for k, t in self.said.tokens]
        return True
