"""Answering an order with "unable to fill"."""

from operations.base.guards import permit
from operations.base.journal import begin_step
from operations.base.tx import Tx
from operations.staffing.announcing import order_name
from operations.staffing.closing import call_off
from operations.staffing.readiness import vacancies
from operations.staffing.review import review
from rules.lifecycle import Step
from rules.wording import listed
from storage.tables import Request


def close_unable(tx: Tx, request: Request, reason: str) -> str:
    """With no reason given, it is whatever the request was short of."""
    permit(tx, request, Step.UNABLE)
    if not reason and (lacking := vacancies(tx.profile, request)):
        reason = f"short of {listed(lacking)}"
    begin_step(tx, request, Step.UNABLE, '"unable to fill"')
    request.unable = True
    call_off(tx, request, reason)
    review(tx, request)
    said = [f"Unable to fill {order_name(tx.profile, request)}."]
    if reason:
        said.append(f"Reason: {reason}.")
    if request.turn is not None:
        said.append(f"{request.team} keeps its turn.")
    return " ".join([*said, "Tell the ordering office."])
