import pytest

from tests.stories.slips.kit import say


@pytest.fixture
def desk(desk):
    desk.offer(GLN="E22 E26", BRK="E14 leader <@UBRKBCA> trainee <@UBRKBCB>", PAS="E38 E39")
    return desk


@pytest.fixture
def deployed(desk):
    desk.send(then=["arrived"])
    say(desk, "backfill GLN PAS BRK done")
    return desk
