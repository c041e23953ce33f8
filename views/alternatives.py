"""What else a coordinator could do with a request that has yet to go."""

from operations.teams import next_up
from storage.tables import Request
from views.blocks import Button
from views.scene import Scene


def buttons(scene: Scene, request: Request) -> list[Button]:
    offered = []
    if next_up.is_offered(scene.profile, request):
        offered.append(Button("Next-up team instead", f"recommend {request.code} rotation"))
    return offered
