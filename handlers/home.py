"""The commands behind Home's own buttons."""

from handlers.kit import ANYONE, CHIEFS, Command, Handlers
from handlers.parsing.words import Words
from operations.base.access import actor, is_coordinator, require_chief
from operations.base.lookup import find_request
from operations.base.people import may_answer
from operations.base.tx import Tx
from operations.overview import home
from operations.teams.availability import latest_input
from rules.refusal import Refusal
from views import home as views
from views.availability import crew_form
from views.blocks import Message, answer
from views.forms import Modal

CREWS_AT_ONCE = 50


def _refresh(tx: Tx, words: Words) -> Message:
    words.end("refresh")
    home.opened(tx)
    return answer("Your Home tab is being redrawn.")


def _approvals(tx: Tx, words: Words) -> Message:
    team = words.team(tx)
    words.end("approvals R12")
    asked = find_request(tx, team).pending if team else home.pending(tx)
    if not is_coordinator(tx):
        asked = [each for each in asked if actor(tx) in may_answer(tx, each)]
    return views.approvals(tx, asked, by_phone=is_coordinator(tx))


def _crews(tx: Tx, words: Words) -> Modal:
    agency = words.own_agency(tx, "crews {}")
    words.end(f"crews {agency}")
    require_chief(tx, agency, "name its crews")
    if not (units := latest_input(tx, agency).units):
        raise Refusal(
            f"{tx.profile.agency_name(agency)} has offered no units. For any one: /strike crew E21"
        )
    return crew_form(tx, units[:CREWS_AT_ONCE])


HANDLERS = Handlers(
    [
        Command(views.REFRESH, "refresh", "Redraws your Home tab", ANYONE, run=_refresh),
        Command("crews", "crews GLN", "Names the crews of the units offered", CHIEFS, show=_crews),
        Command(
            "approvals",
            "approvals R12",
            "The approvals waiting for you, with their buttons",
            CHIEFS,
            show=_approvals,
        ),
    ]
)
