"""Whether the reason that a unit was taken off says that it cannot run."""

import re

_BREAKDOWN = re.compile(
    r"""(?ix)\b(
        broke\w* | break\ ?down | mechanical | oos | out\ of\ service | inop\w* | disabled | towed
        | failed | failure | failing | flat | blowout | blown | blew | overheat\w* | leak\w*
        | brakes? | transmission | alternator | radiator | steering | pump | dead\ battery
        | check\ engine | engine\ (trouble|problem|light) | (in|to)\ the\ shop | wrecked | damaged
        | (won'?t|will\ not|doesn'?t|can'?t|cannot|not)\ (start|run|pump|work)\w*
    )\b"""
)


def is_a_breakdown(reason: str) -> bool:
    return bool(_BREAKDOWN.search(reason))
