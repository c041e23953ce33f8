"""A deployment's paperwork, as files."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from operations.paperwork.deployment import Deployment
from rules.wording import listed
from storage.tables import Request
from views.blocks import Button, Message, actions, context, section
from views.content import File, Files
from views.paperwork import activity_log, demobilisation, manifest, worksheets
from views.paperwork.common import stamp
from views.printing.pdf import font_warning, render
from views.scene import Scene

FORMS = {
    "manifest": ("Team manifest", manifest.sheets),
    "ICS-214": ("ICS-214 activity log", activity_log.sheets),
    "F-42": ("F-42 worksheets", worksheets.sheets),
    "ICS-213": ("ICS-213 equipment message", demobilisation.equipment_message),
    "ICS-225": ("ICS-225 performance ratings", demobilisation.ratings),
}


@dataclass(frozen=True)
class Deferred:
    """Files typeset only as they are sent, so that no call-out waits its turn behind them."""

    make: Callable[[], Iterator[File]]

    def __iter__(self) -> Iterator[File]:
        return self.make()


def packet(scene: Scene, deployment: Deployment) -> Files:
    request, share = deployment.request, sorted(deployment.share or ())
    stem = "-".join([request.code, *("".join(filter(str.isalnum, code)) for code in share)])
    whose = f" {listed(map(scene.profile.agency_name, share))} only." if share else ""
    footer = f"{scene.profile.name}, {request.title}.{whose} Printed {stamp(scene, scene.now)}."
    forms = {name: (form, draw(scene, deployment)) for name, (form, draw) in FORMS.items()}
    team, rows = request.name, worksheets.as_csv(scene, deployment)

    def typeset() -> Iterator[File]:
        for name, (form, sheets) in forms.items():
            if sheets:
                title = f"{team} {form}"
                yield File(f"{stem}-{name}.pdf", title, render(title, sheets, footer))
        yield File(f"{stem}-F-42.csv", f"{team} F-42 rows (CSV)", rows)

    away = dict.fromkeys(stint.seat.label for stint in deployment.stints if not stint.end)
    blank = f" No return is recorded for {listed(away)}, so those hours are blank." if away else ""
    blank += font_warning(sheet for _, sheets in forms.values() for sheet in sheets or ())
    return Files(
        f"Paperwork for {request.title}, {request.incident}.{whose}{blank}", Deferred(typeset)
    )


def offer(request: Request, news: str = "") -> Message | None:
    if request.home_at is None:
        return None
    return Message(
        f"{news} The paperwork for {request.title}, {request.incident}, is ready.".strip(),
        section("Manifest, ICS-214, F-42 worksheets with hours, ICS-213 and ICS-225."),
        context("The leader gets the whole team's. A chief gets their own agency's people."),
        actions(Button("Send me the paperwork", f"forms {request.code}", "primary")),
    )
