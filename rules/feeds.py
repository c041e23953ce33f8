"""Reading the public feeds: WFIGS's current incidents, and the weather service's alerts."""

import re
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Annotated, Any, TypeVar

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field, ValidationError

from rules.geography.county import find_county

RED_FLAG = "Red Flag Warning"
STATE = "CA"
_IDENTIFIER = re.compile(r"\d{4}-([A-Z]{2})([A-Z0-9]{2,4})-(\w+)")
_WITHDRAWN = re.compile(r"/O\.(CAN|EXP)\.")  # the action in an alert's VTEC line


class FeedError(Exception):
    """The answer is not to be believed, so what is stored stays."""


class Item(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)


class Incident(Item):
    id: Annotated[str, Field(pattern=r"^[A-Za-z0-9-]{1,60}$")]
    name: Annotated[str, Field(min_length=1, max_length=80)]
    latitude: Annotated[float, Field(ge=30, le=44)]  # the state, with room to spare
    longitude: Annotated[float, Field(ge=-126, le=-112)]
    county: str | None = None
    acres: float | None = None
    contained: bool = False
    discovered: int = 0  # epoch milliseconds

    @property
    def order_number(self) -> str:
        """`2026-CAANF-003687` as a resource order writes it: `CA-ANF-003687`."""
        match = _IDENTIFIER.fullmatch(self.id)
        return "-".join(match.groups()) if match else self.id


class RedFlag(Item):
    counties: list[str]  # SAME codes: 0 and the county's FIPS code
    starts: AwareDatetime | None = None
    ends: AwareDatetime | None = None


T = TypeVar("T", bound=Item)


def features(answer: Any) -> list[Any]:
    """Both feeds answer with a list of features, and ArcGIS with an error under HTTP 200."""
    if isinstance(answer, dict) and "error" in answer:
        raise FeedError(f"it answered with an error: {answer['error']!r:.200}")
    if not isinstance(answer, dict) or not isinstance(found := answer.get("features"), list):
        raise FeedError("its answer has no list of features")
    return found


def read_incidents(found: Iterable[Any]) -> list[Incident]:
    """The state's wildfires that are not out: those still burning first, then the newest."""
    once = {each.id: each for each in _valid(Incident, map(_incident, found))}
    return sorted(once.values(), key=lambda each: (each.contained, -each.discovered))


def read_red_flags(found: Iterable[Any]) -> list[RedFlag]:
    return list(_valid(RedFlag, map(_red_flag, found)))


def red_flag_for(flags: Iterable[RedFlag], fips: str, now: datetime) -> RedFlag | None:
    """The county's warning in force or coming next, run on through any that overlap it."""
    ours = [f for f in flags if f"0{fips}" in f.counties and (f.ends is None or f.ends > now)]
    if not ours:
        return None
    first, *later = sorted(ours, key=lambda flag: flag.starts or now)
    ends = first.ends
    for flag in later:
        if ends and (flag.starts or now) <= ends:
            ends = flag.ends and max(ends, flag.ends)
    return first.model_copy(update={"ends": ends})


def _valid(kind: type[T], records: Iterable[dict[str, Any] | None]) -> Iterator[T]:
    """One junk record costs only itself."""
    for record in filter(None, records):
        try:
            yield kind.model_validate(record)
        except ValidationError:
            continue


def _incident(feature: Any) -> dict[str, Any] | None:
    about, point = _part(feature, "attributes"), _part(feature, "geometry")
    if about.get("POOState") != f"US-{STATE}" or about.get("FireOutDateTime"):
        return None
    if about.get("IncidentTypeCategory") == "RX":  # a prescribed burn
        return None
    county = find_county(_text(about.get("POOCounty")))
    return {
        "id": about.get("UniqueFireIdentifier"),
        "name": _fire_name(_text(about.get("IncidentName"))),
        "latitude": point.get("y"),
        "longitude": point.get("x"),
        "county": county.name if county else None,
        "acres": about.get("IncidentSize"),
        "contained": about.get("PercentContained") == 100 or bool(about.get("ContainmentDateTime")),
        "discovered": about.get("FireDiscoveryDateTime") or 0,
    }


def _fire_name(name: str) -> str:
    """`BUNCH` is the Bunch Fire. A dispatcher's code, such as `VEG/GT/61A`, stays as it is."""
    if not name.replace(" ", "").isalpha():
        return name
    name = name.title() if name.isupper() or name.islower() else name
    return name if name.casefold().split()[-1] in ("fire", "complex") else f"{name} Fire"


def _red_flag(feature: Any) -> dict[str, Any] | None:
    alert = _part(feature, "properties")
    ends = alert.get("ends") or alert.get("expires")  # `expires` is only the bulletin's own life
    if alert.get("event") != RED_FLAG or alert.get("status") != "Actual" or not ends:
        return None
    vtec = str(_part(alert, "parameters").get("VTEC"))
    if alert.get("messageType") == "Cancel" or _WITHDRAWN.search(vtec):
        return None
    counties = _part(alert, "geocode").get("SAME")
    return {"counties": counties, "starts": alert.get("onset"), "ends": ends}


def _part(whole: Any, name: str) -> dict[str, Any]:
    part = whole.get(name) if isinstance(whole, dict) else None
    return part if isinstance(part, dict) else {}


def _text(value: Any) -> str:
    words = value[:200].split() if isinstance(value, str) else []
    return "".join(filter(str.isprintable, " ".join(words))).strip()
