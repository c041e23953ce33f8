"""Who may do what. Every operation asks here before it changes or shows anything."""

from operations.base.people import acting_chief, acting_fire_chief, everyone, on_duty, with_role
from operations.base.tx import Tx
from rules.profile.section import AGENCY_ROLES
from rules.refusal import NotAllowed, Refusal
from rules.wording import listed
from storage.tables import Person, Request

NAMED_AT_MOST = 3


def identify(tx: Tx, slack_id: str) -> Person:
    accounts = tx.of_roster("accounts", lambda: {p.slack_id: p for p in everyone(tx)})
    person = accounts.get(slack_id)
    if person is None:
        raise Refusal(
            f"Only people on the {tx.profile.name} roster may use Strike Desk, and you are not on "
            f"it. Ask an administrator to add your Slack id, {slack_id}, or phone the "
            f"coordinator at {tx.profile.phone}."
        )
    return person


def actor(tx: Tx) -> Person:
    if tx.actor is None:
        raise Refusal("Only someone on the roster may do that.")
    return tx.actor


def has_role(person: Person, role: str, agency: str | None = None) -> bool:
    """A chief's role holds only within their own agencies."""
    within = agency is None or role not in AGENCY_ROLES or agency in person.agencies
    return role in person.roles and within


def is_coordinator(tx: Tx) -> bool:
    """The desk's powers are never used from a phone."""
    return has_role(actor(tx), "coordinator") and not tx.heard.by_phone


def is_chief(person: Person, agency: str) -> bool:
    return any(has_role(person, role, agency) for role in AGENCY_ROLES)


def require(tx: Tx, doing: str, *, allowed: bool = False, others: str = "") -> None:
    """A coordinator may; so may `others`, where `allowed` says that the actor is one of them."""
    if allowed or is_coordinator(tx):
        return
    names = [person.name for person in with_role(tx, "coordinator")[:NAMED_AT_MOST]]
    who = f"{others} or a coordinator" if others else "a coordinator"
    ask = f" Ask {listed(names, 'or')}, or phone {tx.profile.phone}." if names else ""
    raise NotAllowed(f"Only {who} may {doing}. Nothing was changed.{ask}")


def may_report_for(tx: Tx, request: Request) -> bool:
    """Whether `require_leader` would let them."""
    return is_coordinator(tx) or request.holder("leader") is actor(tx)


def require_leader(tx: Tx, request: Request, doing: str) -> None:
    leads = request.holder("leader") is actor(tx)
    require(tx, doing, allowed=leads, others=f"the leader of {request.name}")


def speaks_for(tx: Tx, agency: str) -> bool:
    person = actor(tx)
    if is_chief(person, agency) or person in (
        acting_chief(tx, agency),
        acting_fire_chief(tx, agency),
    ):
        return True
    return agency in person.agencies and person in on_duty(tx, agency)


def may_act_for(tx: Tx, agency: str) -> bool:
    """Whether `require_chief` would let them."""
    return is_coordinator(tx) or speaks_for(tx, agency)


def require_chief(tx: Tx, agency: str, doing: str) -> None:
    allowed = speaks_for(tx, agency)
    require(tx, doing, allowed=allowed, others=f"a chief of {tx.profile.agency_name(agency)}")


def behalf(tx: Tx, agency: str) -> str | None:
    """The agency, where it is a coordinator who speaks for it."""
    return None if agency in actor(tx).agencies else tx.profile.agency_name(agency)
