"""What else a coordinator could do with a request that has yet to go."""

from operations.staffing.readiness import vacancies
from operations.teams import next_up
from rules.lifecycle import Step
from storage.tables import Request
from views.blocks import Button
from views.scene import Scene


def buttons(scene: Scene, request: Request) -> list[Button]:
    offered = []
    if request.allows(Step.RECOMMEND) and request.shortage.get("better"):
        offered.append(Button("Take a better type", f"recommend {request.code} better"))
    if request.allows(Step.UNABLE) and vacancies(scene.profile, request):
        sure = f"Close {request.title} as unable to fill?"
        offered.append(Button("Unable to fill", f"unable {request.code}", confirm=sure))
    if next_up.is_offered(scene.profile, request):
        offered.append(Button("Next-up team instead", f"recommend {request.code} rotation"))
    return offered
