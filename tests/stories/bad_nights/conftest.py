import pytest

from tests.harness import NO_DAILY_NAG
from tests.paperwork.kit import offer_known_engines


@pytest.fixture
def desk(open_centre):
    """Every offer stands, so that days can pass. 1201A is E11, E21, E22, E31 and E32."""
    desk = open_centre(edits=NO_DAILY_NAG)
    offer_known_engines(desk)
    return desk
