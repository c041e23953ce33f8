"""What a command was told, once every word has a meaning."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime

from handlers.parsing.tags import NAMES, Tag, Token
from handlers.parsing.words import typed_time
from operations.base.access import actor
from operations.base.lookup import (
    find_person,
    find_request,
    find_unit,
    is_unique,
    is_unit,
    open_now,
)
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.teams.yeses import new_place
from rules.coverage.breakdowns import is_a_breakdown
from rules.lifecycle import Step
from rules.refusal import Refusal, Unsure
from rules.times import Lean
from rules.wording import because
from storage.tables import Request, Seat, Unit

MOST_CHOICES = 8
ETA = "eta"
WHOLE = "whole team"


def quoted(seats: Iterable[Seat]) -> str:
    """As a button's command names them."""
    return " ".join(f'"{seat.typed}"' for seat in seats)


@dataclass
class Said:
    """Each token is kept with the key word that it came after, such as `without`, or with ""."""

    tx: Tx
    verb: str
    step: Step | None = None
    tokens: list[tuple[str, Token]] = field(default_factory=list)
    reason: str = ""

    def values(self, *tags: Tag, key: str | None = None) -> list[str]:
        found = (t.value for k, t in self.tokens if t.tag in tags and key in (None, k))
        return list(dict.fromkeys(found))

    def one(self, tag: Tag) -> str | None:
        return next(iter(self.values(tag)), None)

    def has(self, key: str) -> bool:
        return key in self.values(Tag.KEY, key="")

    def names(self, key: str = "") -> list[str]:
        """Units, people and posts."""
        return self.values(*NAMES, key=key)

    @property
    def units(self) -> list[Unit]:
        """Those whose names can mean only one unit on the roster."""
        tx = self.tx
        return [find_unit(tx, name) for name in self.values(Tag.UNIT) if is_unique(tx, name)]

    @property
    def loose_names(self) -> list[Token]:
        """Those that no key word governs."""
        return [token for key, token in self.tokens if token.tag in NAMES and not key]

    @property
    def off_then_on(self) -> list[str]:
        """Whoever comes off is first, even in "E26 in place of E21"."""
        names = [token.value for _, token in self.tokens if token.tag in NAMES]
        return sorted(names, key=lambda name: name not in self.names("instead of"))

    @property
    def names_the_team(self) -> bool:
        return bool(self.one(Tag.TEAM) or self.one(Tag.INCIDENT))

    @property
    def agency(self) -> str | None:
        return self.one(Tag.AGENCY)

    @property
    def end(self) -> int:
        """The place after the last word that was given a meaning."""
        return max((token.end for _, token in self.tokens), default=0)

    @property
    def mark(self) -> str:
        return self.one(Tag.MARK) or ""

    @property
    def count(self) -> int | None:
        return int(count) if (count := self.one(Tag.COUNT)) else None

    def time(self, lean: Lean, key: str = "") -> datetime | None:
        typed = next(iter(self.values(Tag.TIME, key=key)), None)
        return typed_time(self.tx, typed, lean) if typed else None

    def own_agency(self) -> str:
        """The agency typed; or the only one that the actor, or the units named, belong to."""
        tx = self.tx
        if agency := self.agency:
            return agency
        named = (find_unit(tx, name).agency for name in self.values(Tag.UNIT) if is_unit(tx, name))
        own = actor(tx).agencies
        agencies = own if len(own) == 1 else list(dict.fromkeys(named)) or own
        if len(agencies) == 1:
            return agencies[0]
        choices = agencies or list(tx.profile.agencies)
        raise Unsure(
            f"Say which agency: /strike {self.typed(choices[0])}",
            {tx.profile.agency_name(code): self.typed(code) for code in choices[:20]},
        )

    def named_request(self) -> Request | None:
        """By its number, by an incident that has only the one, or by the thread."""
        if team := self.one(Tag.TEAM):
            return find_request(self.tx, team, self.step)
        if not self.one(Tag.INCIDENT) and isinstance(self.tx.heard.topic, Request):
            return self.tx.heard.topic
        at_incident = self._at_the_incident()
        if len(at_incident) > 1:
            raise self.which(at_incident)
        return at_incident[0] if at_incident else None

    def request(self, plain: Callable[[], list[Request]] = list) -> Request:
        """The one named; or that the units named are on; or the only `plain` one; or their own."""
        if named := self.named_request():
            return named
        found = self.holding_the_names() or plain() or self._own()
        if len(found) == 1:
            return found[0]
        able = [r for r in self.tx.active_requests() if not self.step or r.allows(self.step)]
        raise self.which(found or able)

    def which(self, requests: list[Request]) -> Refusal:
        whole = "Cancel all of " if self.step == Step.CANCEL else ""
        choices = {
            f"{whole}{r.title}, {self._incident(r)}": self.typed(r.code)
            for r in requests[:MOST_CHOICES]
        }
        return Unsure(f"Say which team, by its number or as R12. {open_now(self.tx)}", choices)

    def _incident(self, request: Request) -> str:
        """An answer is about where the team is asked to go."""
        return new_place(request) if request.move and self.step == Step.ANSWER else request.incident

    def typed(self, subject: str = "", time: bool = True) -> str:
        """A command that is read as this was, with no doubt. `subject` stands for any team."""
        words = [self.verb, subject]
        for _, token in self.tokens:
            if subject and token.tag in (Tag.TEAM, Tag.INCIDENT):
                continue
            if token.tag in (Tag.UNIT, Tag.PERSON):
                words.append(f'"{token.value}"')
            elif token.tag != Tag.TIME:
                words.append(token.value)
            elif time:
                words.append(token.value.rstrip("."))  # which would set the next name apart
        return " ".join(filter(None, [*words, because(self.reason)]))

    def without(self, *tags: Tag) -> "Said":
        return replace(self, tokens=[each for each in self.tokens if each[1].tag not in tags])

    def naming(self, seat: Seat, instead_of: str) -> "Said":
        """With an officer's name for a post."""
        tokens = [
            (key, replace(token, tag=Tag.PERSON, value=seat.typed))
            if (token.tag, token.value) == (Tag.POST, instead_of)
            else (key, token)
            for key, token in self.tokens
        ]
        return replace(self, tokens=tokens)

    def for_the_whole_team(self, remark: str) -> "Said":
        """Without the names. A breakdown stays, or its unit would be sent again."""
        whole = replace(self.without(*NAMES), reason="")
        if not is_a_breakdown(remark):
            return whole
        said_so = ("", Token(Tag.KEY, WHOLE, self.end, self.end))
        return replace(whole, tokens=[*whole.tokens, said_so], reason=remark)

    def leaving_out(self, names: list[Token]) -> "Said":
        """And the reason, which would be theirs."""
        kept = [each for each in self.tokens if each[1] not in names]
        return replace(self, tokens=kept, reason="")

    def _at_the_incident(self) -> list[Request]:
        name = self.one(Tag.INCIDENT)
        there = [r for r in self.tx.active_requests() if name in (r.incident, r.place)]
        return [request for request in there if request in self._own()] or there

    def holding_the_names(self) -> list[Request]:
        """Of `swap E22 E21`, only one need be on a team."""
        holders = (self.holder_of(token) for _, token in self.tokens)
        return list(dict.fromkeys(filter(None, holders)))

    def holder_of(self, token: Token) -> Request | None:
        tx, seat = self.tx, None
        if token.tag == Tag.UNIT and is_unit(tx, token.value):
            seat = Whereabouts(tx).seats.get(find_unit(tx, token.value))
        if token.tag == Tag.PERSON:
            seat = Whereabouts(tx).seats.get(find_person(tx, token.value))
        return seat.request if seat else None

    def _own(self) -> list[Request]:
        seat = Whereabouts(self.tx).seats.get(actor(self.tx))
        return [seat.request] if seat and seat.request else []
