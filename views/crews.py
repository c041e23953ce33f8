"""The form that names a crew."""

from collections.abc import Sequence

from operations.assignment.crews import Meaning
from operations.base.whereabouts import Whereabouts
from operations.staffing.readiness import crew_of, crew_today
from rules.crews import titled
from storage.tables import Unit
from storage.tables.base import Json
from views.forms import Choice, Modal, choose_one, text_input
from views.scene import Scene

MEANINGS: list[Choice] = [
    (Meaning.CORRECTION, "A correction: who was aboard all along"),
    (Meaning.CHANGE, "A change: who is aboard from now on"),
    (Meaning.TODAY, "The crew for its next dispatch today"),
]


def crew_form(
    scene: Scene,
    units: Sequence[Unit],
    where: Whereabouts | None = None,
    subject: str = "",
    asks_meaning: bool = False,
) -> Modal:
    hint = 'One person a line, rank first. Add "early" for someone who will need early relief.'
    inputs = [
        text_input(
            unit.code,
            unit.label,
            "\n".join(_line(member) for member in _crew_now(scene, unit, where)),
            hint=f"It is {where.words(unit)}. {hint}"
            if where and not where.is_free(unit)
            else hint,
            lines=True,
            longest=2000,
        )
        for unit in units
    ]
    meaning = choose_one("meaning", "These names are", MEANINGS, required=False)
    return Modal(
        "crew", "Name the crew", "Save", subject, *inputs, meaning if asks_meaning else None
    )


def _crew_now(scene: Scene, unit: Unit, where: Whereabouts | None) -> list[Json]:
    seat = where.seats.get(unit) if where else None
    if seat is None:
        return crew_today(scene.profile, unit, scene.now)
    return seat.relief_crew or crew_of(scene.profile, seat, scene.now)


def _line(member: Json) -> str:
    return f"{titled(member)} early" if member["early_relief"] else titled(member)
