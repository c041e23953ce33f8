"""Pairing people on the roster with Slack accounts, by email address."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rules.roster.records import Fields


class Account(NamedTuple):
    id: str
    email: str | None
    deactivated: bool = False
    invited: bool = False  # and has never signed in
    guest: bool = False

    @property
    def is_closed(self) -> bool:
        return self.deactivated or self.invited


class Pairing(NamedTuple):
    matched: dict[int, str]  # position among the people -> their Slack id
    unmatched: dict[int, str]  # position -> why not


def awaits_account(person: Fields) -> bool:
    return bool(person["active"] and person["email"] and not person["slack_id"])


def pair_accounts(people: Sequence[Fields], accounts: Iterable[Account]) -> Pairing:
    """An account carries its holder's authority, so anything doubtful is left unmatched."""
    by_address: dict[str, list[Account]] = {}
    for account in accounts:
        by_address.setdefault((account.email or "").lower(), []).append(account)
    holders = {person["slack_id"]: person for person in people}
    sharing = Counter(person["email"] for person in people if person["active"])
    pairing = Pairing({}, {})
    for at, person in enumerate(people):
        if not awaits_account(person):
            continue
        address = person["email"]
        known = by_address.get(address, [])
        live = list(dict.fromkeys(account.id for account in known if not account.deactivated))
        if not known:
            pairing.unmatched[at] = f"no Slack account has {address}"
        elif not live:
            pairing.unmatched[at] = f"the Slack account with {address} is deactivated"
        elif len(live) > 1:
            pairing.unmatched[at] = f"more than one Slack account has {address}"
        elif holder := holders.get(live[0]):
            whose = holder["name"] + ("" if holder["active"] else ", who is retired")
            pairing.unmatched[at] = f"the Slack account with {address} belongs to {whose}"
        elif sharing[address] > 1:
            pairing.unmatched[at] = f"someone else on the roster has {address} too"
        else:
            pairing.matched[at] = live[0]
    return pairing
