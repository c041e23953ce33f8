"""An order's options, which may stand before its name or after its place."""

import re

from handlers.parsing.doubts import Doubt, doubt_of_a_name, doubt_of_a_place
from handlers.parsing.overhead import overhead_at
from handlers.parsing.tags import Tagger
from handlers.parsing.vocabulary import Phrases, bare, table, with_synonyms
from handlers.parsing.wanted import (
    COUNT,
    is_led,
    number,
    read_specifics,
    read_wanted,
    settle_formation,
    wanted_at,
)
from handlers.parsing.words import Words, report_time
from operations.base.tx import Tx
from operations.teams.request import Order
from rules.geography.county import find_county
from rules.profile.centre import DETAILS
from rules.refusal import Refusal
from rules.request_numbers import is_numbers
from rules.resource_types.specifics import specifics, starts_with_a_value

AHEAD = 18  # words, which is more than any option takes
SAME_AS = {"briefing": "report", "location": "at", "place": "at", "tac channel": "tactical"}
WITH_VALUES = ("county", "report", "briefing", "send", "units", "tac channel", *DETAILS)
WISHES = ("need", "needs", "needing", "want", "wants", "requesting")  # before an option
COURTESIES = {"please", "thanks", "thank", "you", "asap", "pls", "plz", "thx"}
_TEAM_WORDS = r"(?:strike )?teams?|sts|s/ts?|st(?= type| immed| planned)"  # not 1 St Andrews Rd
_TEAMS = re.compile(rf"(?:({COUNT})x? (?:{_TEAM_WORDS})|x ?([0-9]{{1,2}})|([0-9])x)(?= |$)")
_COUNTED_TEAMS = re.compile(rf"({COUNT}) (?=.{{1,25}} (?:teams?|sts?|s/ts?)\b)")
_REQUEST_NUMBER = re.compile(r"[EOCSA]-?\d+(?:\.\d+)?", re.IGNORECASE)
_ORDER_NUMBER = re.compile(r"[A-Z]{2}-[A-Z0-9]{2,5}-\d{3,8}", re.IGNORECASE)
_A_TEAM = Phrases(
    {"": ["strike team", "strike teams", "engine strike team", "team", "teams", "s/t"]}
)
# After these a value is a name or a list, so any option ends it. A detail's words are freer.
_PLAIN_VALUES = ("at", "county", "order", "request", "report", "send", "units")


class Options:
    """Takes them off the front of `words` and into `order`."""

    def __init__(self, tx: Tx, words: Words, order: Order) -> None:
        self.tx, self.profile, self.words, self.order = tx, tx.profile, words, order
        self.needs = with_synonyms("needs", {need: [need] for need in tx.profile.needs})
        self.formations = {
            word.casefold(): name
            for name, each in tx.profile.formations.items()
            for word in each.words
            if not each.is_overhead
        }
        self.teams = with_synonyms("teams", {word: [word] for word in self.formations})
        self.doubt: Doubt | None = None  # the first, about any value that was not in quotes

    def ahead(self, place: int = 0) -> list[str]:
        return [bare(word) for word in self.words.rest[place : place + AHEAD]]

    def need(self) -> bool:
        if not (found := self.needs.at(self.ahead())):
            return False
        if self.order.need not in ("", found.meaning):
            raise Refusal(f"Is it {self.order.need} or {found.meaning}? Nothing was requested.")
        self.order.need = found.meaning
        del self.words.rest[: found.size]
        self.words.take("need")
        return True

    def switch(self) -> bool:
        """An option with no value."""
        return (
            self.need() or self._method() or self._overhead() or self._count() or self._formation()
        )

    def number(self) -> bool:
        """An order or a request number, known by its shape."""
        first = self.words.rest[0].rstrip(",;.")
        for name, shape in (("request", _REQUEST_NUMBER), ("order", _ORDER_NUMBER)):
            if shape.fullmatch(first):
                earlier = self.order.details.get(name) if name == "request" else None
                self.order.details[name] = f"{earlier}, {first}" if earlier else first
                del self.words.rest[0]
                return True
        return False

    def wanted(self) -> bool:
        if not (size := wanted_at(self.words.rest[:AHEAD])):
            return False
        self._want(" ".join(self.words.rest[:size]))
        del self.words.rest[:size]
        return True

    def report_before_the_place(self) -> bool:
        """As in "Oak Fire report 0700 at Malibu"."""
        time = Tagger(self.tx, self.words.rest).time(1) if self.ahead()[0] == "report" else None
        if time is None:
            return False
        self.order.report_at = report_time(self.tx, time.value)
        del self.words.rest[: time.end]
        return True

    def option(self) -> None:
        """The next, which there must be."""
        words = self.words
        if self.switch() or self.wanted() or self.number() or words.take("and", *COURTESIES):
            return
        if self.ahead()[0] in WISHES and self.starts_an_option(0):
            words.take(*WISHES)
            return
        if key := words.take("at", "name", "location", "place", *WITH_VALUES):
            self._keyed(SAME_AS.get(key, key))
        elif words.take("type"):
            teams = (each for each in self.profile.formations.values() if not each.is_overhead)
            known = ", ".join(word for team in teams for word in team.words)
            raise Refusal(f"There is no team of type {words.text()} here. There is: {known}.")
        else:
            self.doubt = Doubt(f'"{words.text()[:100]}" was not understood')

    def value(self, key: str = "at") -> str:
        """Up to the next option. Quotes keep a value whole."""
        text, rest = " ".join(self.words.rest), self.words.rest
        if quoted := re.match(r'"([^"]+)"[,;]?', text):
            self.words.rest = text[quoted.end() :].split()
            return quoted[1]
        ends = (place for place in range(1, len(rest)) if self._ends_value(key, place))
        size = len(rest) if key == "note" else next(ends, len(rest))
        value, self.words.rest = " ".join(rest[:size]).rstrip(",;"), rest[size:]
        if self.words:
            value = value.removesuffix(" and").rstrip(",;")
        self.doubt = self.doubt or self._doubt_of(key, value)
        return value

    def _doubt_of(self, key: str, value: str) -> Doubt | None:
        if key != "note" and bare(value) in table("wary")["not_a_value"]:
            return Doubt(f'"{value}" may not be what it is to be')
        if key == "request" and is_numbers(value):
            return None
        if key in ("order", "request") and value.islower() and re.fullmatch(r"\D+ \D+", value):
            return Doubt(f'"{value[:100]}" may not be a number')
        if key in ("note", "report", "units", "send") or value.casefold() == "none":
            return None
        if key == "at":
            return doubt_of_a_place(self.tx, value)
        return doubt_of_a_name(self.tx, value, timed=False)

    def check(self, value: str, timed: bool = True) -> None:
        self.doubt = self.doubt or doubt_of_a_name(self.tx, value, timed)

    def starts_an_option(self, place: int, plain: bool = True) -> bool:
        ahead = self.ahead(place)
        if not ahead:
            return False
        if ahead[0] in WISHES and ahead[1:2] and ahead[1] not in WISHES:
            return plain and self.starts_an_option(place + 1)
        if ahead[0] == "county":
            return self._is_the_county_option(place)
        if ahead[0] in specifics():  # not in "heavy fuel loading"
            value = " ".join(ahead[1:])
            return value.startswith('"') or starts_with_a_value(ahead[0], value)
        if ahead[0] in WITH_VALUES or ahead[:2] == ["tac", "channel"]:
            return len(ahead) > 1
        return self._starts_a_switch(ahead, plain)

    def _starts_a_switch(self, ahead: list[str], plain: bool) -> bool:
        """Or anything else that needs no key. Only the plainest end a value that is not `plain`."""
        is_type = ahead[0] == "type" and ahead[1:2] != [] and ahead[1].isdigit()
        if is_type or ahead[0] in ("closest", "rotation") or _TEAMS.match(" ".join(ahead[:3])):
            return ahead[:2] != ["closest", "to"]
        if self.teams.at(ahead):
            return True
        others = self.needs.at(ahead) or _A_TEAM.at(ahead) or _ORDER_NUMBER.fullmatch(ahead[0])
        is_wanted = wanted_at(ahead) or overhead_at(self.profile, ahead)
        return plain and bool(others or COURTESIES.issuperset(ahead) or is_wanted)

    def _is_the_county_option(self, place: int) -> bool:
        """Not in "Kern County", "County Road 5" or "the county line"."""
        after = self.ahead(place + 1)
        if any(find_county(" ".join(after[:size])) for size in (1, 2, 3) if after):
            return True
        before = self.words.rest[max(place - 3, 0) : place]
        ends_a_name = any(find_county(" ".join(before[n:])) for n in range(len(before)))
        is_last = len(after) == 1 or self.ahead(place + 2)[:1] == ["because"]
        return (
            is_last
            and not ends_a_name
            and after[0].isalpha()
            and after[0] not in ("line", "road", "rd", "park")
        )

    def _ends_value(self, key: str, place: int) -> bool:
        word = bare(self.words.rest[place])
        # E-12 ends these; E12, which could be a unit or part of a name, ends only an order number.
        ended_by_it = ("at", "county", "order", "report") if "-" in word else ("order",)
        if key in ended_by_it and _REQUEST_NUMBER.fullmatch(word):
            return True
        if word == "county" and key not in ("at", "order", "request", "report"):
            return False  # as in: agency Kern County Fire
        if key == "send" and (word == "type" or wanted_at(self.ahead(place))):
            return False
        if key == "send" and place < wanted_at(self.words.rest[:AHEAD]):
            return False
        return not (key in ("send", "units") and word == "oes") and self.starts_an_option(
            place, key in _PLAIN_VALUES
        )

    def _method(self) -> bool:
        if not (method := self.words.take("closest", "rotation")):
            return False
        if self.order.method not in ("", method):
            raise Refusal("Give closest or rotation, not both. Nothing was requested.")
        self.order.method = method
        return True

    def _overhead(self) -> bool:
        """Each person is a request of their own, as each of several teams is."""
        if not (found := overhead_at(self.profile, self.ahead())):
            return False
        if self.order.formation or self.order.wanted:
            raise Refusal("Request each position apart from the rest. Nothing was requested.")
        self.order.formation = found.formation
        self.order.teams = max(found.people, self.order.teams) if found.people else 0
        del self.words.rest[: found.size]
        return True

    def _count(self) -> bool:
        """`2 teams`, `x2`, or the 2 of `2 type 3 strike teams`."""
        ahead = self.ahead()
        count = _TEAMS.match(" ".join(ahead[:3]))
        if not count and (self.teams.at(ahead, 1) or self.needs.at(ahead, 1)):
            count = _COUNTED_TEAMS.match(" ".join(ahead[:8]))
        if not count:
            return False
        self.order.teams = number(next(filter(None, count.groups())))
        del self.words.rest[: len(count[0].split())]
        return True

    def _formation(self) -> bool:
        order = self.order
        if found := self.teams.at(self.ahead()):
            name = self.formations[found.meaning]
            if order.formation not in ("", name) and not order.wanted:
                raise Refusal(
                    "That is two kinds of team. Request each apart. Nothing was requested."
                )
            order.formation = name
        elif not (found := _A_TEAM.at(self.ahead())):
            return False
        del self.words.rest[: found.size]
        return True

    def _want(self, text: str) -> None:
        if self.order.wanted:
            raise Refusal("List all that is wanted together: send 3 engines and 1 water tender")
        self.order.wanted = read_wanted(text)
        self.order.details |= read_specifics(text, self.order.wanted)
        settle_formation(self.profile, self.order, led=is_led(text))

    def _keyed(self, key: str) -> None:
        words, order = self.words, self.order
        if key == "send" and (self._overhead() or self._whole_teams()):
            return
        words.take(*(("at", "time") if key == "report" else ("number", "channel")))
        words.take(*table("becomes")["any"])
        if key == "county" and (county := self._county_with_a_reason()):
            order.county, order.county_reason = county, words.text()
            return
        if not (value := self.value(key)):
            raise Refusal(f'"{key}" needs something after it.')
        if key == "report":
            order.report_at = report_time(self.tx, value)
        elif key == "send" and not self._are_reserved(value):
            self._want(value)
        elif key in ("send", "units"):
            order.units = Words(value).names(self.tx)
        elif key in DETAILS:
            order.details[key] = "" if value.lower() == "none" else value
        else:
            setattr(order, {"at": "place", "name": "incident"}.get(key, key), value)

    def _whole_teams(self) -> bool:
        """As in `send 2 teams`, with no more to the list."""
        count = _TEAMS.match(" ".join(self.ahead()[:3]))
        is_all = count and wanted_at(self.words.rest[:AHEAD]) <= len(count[0].split())
        return bool(is_all) and self._count()

    def _are_reserved(self, value: str) -> bool:
        """As in `send OES301`, which names the unit."""
        prefixes = (each.reserved_prefix for each in self.profile.formations.values())
        units = Words(value).units(self.tx)
        return bool(units) and units[0].rpartition("-")[2].startswith((*filter(None, prefixes),))

    def _county_with_a_reason(self) -> str | None:
        """In `county Ventura because ...`, all the rest is the reason."""
        ahead, rest = self.ahead(), self.words.rest
        if "because" not in ahead[1:]:
            return None
        end = ahead.index("because")
        if any(self.starts_an_option(place) for place in range(1, end)):
            return None
        self.words.rest = rest[end + 1 :]
        return " ".join(rest[:end]).rstrip(",;").strip('"')
