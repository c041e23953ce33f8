"""Examples in help and refusals, with the center's own team, agency and units in them."""

import re

from operations.base.lookup import all_units
from operations.base.tx import Tx
from rules.roster.units import ENGINE


def example(tx: Tx, text: str) -> str:
    """`text` is written for Verdugo, and must name no real unit or team."""
    own = _from_the_roster(tx) | tx.profile.examples
    return re.sub(r"\w+", lambda word: own.get(word[0], word[0]), text)


def _from_the_roster(tx: Tx) -> dict[str, str]:
    profile = tx.profile
    engines = [unit for unit in all_units(tx) if unit.kind == ENGINE]
    if not engines or any(unit.code == "GLN-E21" for unit in engines):
        return {}
    first, *others = (unit for unit in engines if unit.agency == engines[0].agency)
    second = others[0] if others else engines[-1]
    own = {"GLN": first.agency, "E21": first.name, "E26": second.name, "E22": second.name}
    numbers = profile.formation(profile.usual_formation).numbers
    if profile.rotation:
        own["1201A"] = own["1203A"] = profile.rotation.order[0]
    elif numbers:
        own["1201A"] = own["1203A"] = f"{numbers[0]}A"
    return own | {"21": first.station or "21"}
