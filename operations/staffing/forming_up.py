"""What a change of place or time means for a team that has yet to leave. Empty if nothing."""

from operations.base.tx import Tx
from operations.staffing.readiness import departure, forms_up
from rules.lifecycle import State
from rules.profile.centre import DETAILS
from rules.travel import staging_station
from storage.tables import Request

AT_ONCE = "Leave as soon as formed up."


def form_up_point(tx: Tx, request: Request) -> str:
    """Unless one is given, it is the station nearest the incident, and so moves with the place."""
    if given := request.details.get("staging"):
        return str(given)
    station = staging_station(tx.profile, request.point)
    if station and request.team and forms_up(tx.profile, request):
        return f"{station.name}, {station.address}"
    return ""


def ordered_to_form_up_at(tx: Tx, request: Request) -> str:
    return form_up_point(tx, request) if request.state == State.DISPATCHED else ""


def new_form_up_point(tx: Tx, request: Request) -> str:
    if point := form_up_point(tx, request):
        return f"{DETAILS['staging']} is now {point}."
    return "There is no form-up point now."


def moved_form_up_point(tx: Tx, request: Request, before: str) -> str:
    is_moved = request.state == State.DISPATCHED and form_up_point(tx, request) != before
    return new_form_up_point(tx, request) if is_moved else ""


def new_departure(tx: Tx, request: Request) -> str:
    if request.state != State.DISPATCHED or not (leave := departure(tx.profile, request)):
        return ""
    return f"Leave by {tx.clock(leave)}." if leave > tx.now else AT_ONCE


def changed_departure(tx: Tx, request: Request) -> str:
    """For a team that had another time to leave, and may now have none."""
    is_forming = request.state == State.DISPATCHED and forms_up(tx.profile, request)
    return new_departure(tx, request) or (AT_ONCE if is_forming else "")
