"""The life cycle of a request and of a seat. Guards, buttons and help all read these tables."""

from collections.abc import Collection
from enum import Enum, StrEnum, auto
from typing import NamedTuple

from rules.wording import listed


class State(StrEnum):
    """A request's. The three on the road are about its present incident."""

    OPEN = "open"
    DISPATCHED = "dispatched"
    ENROUTE = "enroute"
    ARRIVED = "arrived"
    RELEASED = "released"
    HOME = "home"
    CANCELLED = "cancelled"

    @property
    def words(self) -> str:
        """As it ends the sentence "1201A is ..."."""
        return _STATE_WORDS.get(self, self.value)


_STATE_WORDS = {
    State.OPEN: "not dispatched",
    State.ENROUTE: "en route",
    State.ARRIVED: "at the incident",
    State.CANCELLED: "canceled",
}
ON_THE_WAY = (State.DISPATCHED, State.ENROUTE)
OUT = (*ON_THE_WAY, State.ARRIVED)
ON_ORDER = (State.OPEN, *OUT)
ACTIVE = (*ON_ORDER, State.RELEASED)  # it has its team number
FINISHED = (State.HOME, State.CANCELLED)


class Step(StrEnum):
    """Something that a person does to a request."""

    REQUEST = "request"
    ANSWER = "answer"
    ASK = "ask"
    RECOMMEND = "recommend"
    SWAP = "swap"
    CORRECT = "correct"
    FILL = "fill"
    ACKNOWLEDGE = "acknowledge"
    BACKFILL = "backfill"
    CREW = "crew"
    CHECKLIST = "checklist"
    LEAVE = "leave"
    ARRIVE = "arrive"
    CHECK_IN = "check in"
    RELIEVE = "relieve"
    MOVE = "move"
    RELEASE = "release"
    RETURN = "return"
    CANCEL = "cancel"
    UNABLE = "unable"
    RETIME = "retime"
    ESTIMATE = "estimate"
    NOTE = "note"


class Fact(Enum):
    """What a transition may need besides the state. Each ends the phrase "if ..."."""

    SENT = "it was dispatched"
    SERVED = "it has checked in at an incident"
    NOT_SERVED = "it has never checked in"
    UNITS_AWAY = "any of it is still away"


class Transition(NamedTuple):
    step: Step
    sources: tuple[State, ...]
    target: State | None = None  # none: the state stays as it is
    needs: Fact | None = None


TRANSITIONS = (
    Transition(Step.ANSWER, ACTIVE),
    Transition(Step.ASK, ACTIVE),
    Transition(Step.RECOMMEND, (State.OPEN,)),
    Transition(Step.SWAP, ON_ORDER),
    Transition(Step.CORRECT, (*ACTIVE, State.HOME)),
    Transition(Step.CORRECT, (State.CANCELLED,), needs=Fact.SENT),
    Transition(Step.FILL, (State.OPEN,), State.DISPATCHED),
    Transition(Step.ACKNOWLEDGE, OUT),
    Transition(Step.CHECKLIST, (*OUT, State.RELEASED, State.HOME)),
    Transition(Step.CHECKLIST, (State.CANCELLED,), needs=Fact.SENT),
    Transition(Step.LEAVE, (State.DISPATCHED,), State.ENROUTE),
    Transition(Step.ARRIVE, ON_THE_WAY, State.ARRIVED),
    Transition(Step.CHECK_IN, OUT),
    Transition(Step.RELIEVE, OUT),
    Transition(Step.ESTIMATE, (*OUT, State.RELEASED)),
    Transition(Step.ESTIMATE, (State.CANCELLED,), needs=Fact.UNITS_AWAY),
    Transition(Step.NOTE, tuple(State)),
    Transition(Step.MOVE, (State.DISPATCHED, State.ARRIVED, State.RELEASED), State.DISPATCHED),
    Transition(Step.MOVE, (State.ENROUTE,), State.ENROUTE),
    Transition(Step.RELEASE, OUT, State.RELEASED, Fact.SERVED),
    Transition(Step.RELEASE, ON_THE_WAY, State.CANCELLED, Fact.NOT_SERVED),
    Transition(Step.RETURN, (State.ARRIVED, State.RELEASED), State.HOME),
    Transition(Step.RETURN, (State.CANCELLED,), needs=Fact.UNITS_AWAY),
    Transition(Step.UNABLE, (State.OPEN,), State.CANCELLED, Fact.NOT_SERVED),
    Transition(Step.CANCEL, (State.OPEN, *ON_THE_WAY), State.CANCELLED, Fact.NOT_SERVED),
)


def next_state(state: State, facts: Collection[Fact], step: Step) -> State | None:
    """Where the step leads. None if it cannot be taken."""
    for row in TRANSITIONS:
        if row.step == step and state in row.sources and (not row.needs or row.needs in facts):
            return row.target or state
    return None


def occasions(step: Step) -> list[str]:
    """When the step can be taken. Each ends the sentence "The team is ..."."""
    states: dict[Fact | None, list[str]] = {}
    for row in TRANSITIONS:
        if row.step == step:
            states.setdefault(row.needs, []).extend(state.words for state in row.sources)
    return [
        listed(words, "or") + (f", if {needs.value}" if needs else "")
        for needs, words in states.items()
    ]


class SeatState(Enum):
    HELD = auto()  # kept for the request, and not yet ordered to go
    ORDERED = auto()
    RETURNING = auto()  # off the order, however that came about, and not yet home
    HOME = auto()
    STOOD_DOWN = auto()  # free again, having never left


class SeatStep(Enum):
    ORDER = auto()
    STAND_DOWN = auto()
    TURN_BACK = auto()
    RETURN = auto()
    RECONSIDER = auto()


SEAT_TRANSITIONS = {
    (SeatState.HELD, SeatStep.ORDER): SeatState.ORDERED,
    (SeatState.HELD, SeatStep.STAND_DOWN): SeatState.STOOD_DOWN,
    (SeatState.ORDERED, SeatStep.STAND_DOWN): SeatState.STOOD_DOWN,
    (SeatState.ORDERED, SeatStep.TURN_BACK): SeatState.RETURNING,
    (SeatState.ORDERED, SeatStep.RETURN): SeatState.HOME,
    (SeatState.RETURNING, SeatStep.ORDER): SeatState.ORDERED,  # diverted on the drive home
    (SeatState.RETURNING, SeatStep.RETURN): SeatState.HOME,
    # A corrected time shows that it had not left, or that it had.
    (SeatState.RETURNING, SeatStep.RECONSIDER): SeatState.STOOD_DOWN,
    (SeatState.STOOD_DOWN, SeatStep.RECONSIDER): SeatState.RETURNING,
}


class AlarmState(StrEnum):
    OPEN = "open"
    DISPATCHED = "dispatched"
    CLOSED = "closed"
    CANCELLED = "cancelled"

    @property
    def words(self) -> str:
        return "canceled" if self == AlarmState.CANCELLED else self.value


class Status(StrEnum):
    """Where a unit or an officer is."""

    QUARTERS = "quarters"
    HELD = "held"  # in quarters, and spoken for
    OUT = "out"
    RETURNING = "returning"
    ALARM = "alarm"
    COVERING = "covering"  # free, at a station that is not its own
    OUT_OF_SERVICE = "out_of_service"

    @property
    def is_away(self) -> bool:
        return self in (Status.OUT, Status.RETURNING, Status.ALARM)


class Outcome(StrEnum):
    """An approval's."""

    PENDING = "pending"
    APPROVED = "approved"
    DENIED = "denied"
    EXPIRED = "expired"
    WITHDRAWN = "withdrawn"


class Ground(StrEnum):
    """Why an approval is needed. Each is a key of the profile's `approvals`."""

    OUTSIDE_REGION = "outside_region"
    BEYOND_AUTHORITY = "beyond_authority"
    AGENCY_UNITS = "agency_units"
    RELIEF = "relief"
    REASSIGNMENT = "reassignment"
