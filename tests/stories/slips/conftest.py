import pytest

from bot.training import drill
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


@pytest.fixture
def at_work(open_centre):
    """E12, E22, E27, E38 and E39 have been at the incident since 14:00, and it is 18:00."""
    desk = open_centre(settings=drill.phone_settings)
    desk.send(then=["arrived"])
    desk.skip(hours=4)
    return desk


@pytest.fixture
def chief_of_four(open_centre):
    """Is asked about E21, E22, E26 and E28."""
    desk = open_centre(settings=drill.phone_settings)
    desk.open("planned Big Fire at Fresno units E21 E22 E26 E28")
    return desk.fire_chief("GLN")


@pytest.fixture
def sent(chief_of_four):
    desk = chief_of_four.desk
    desk.approve_all()
    say(desk, "fill R1")
    return desk


@pytest.fixture
def there(sent):
    say(sent, "enroute R1", "backfill GLN done")
    sent.skip(hours=6)
    say(sent, "arrived R1")
    sent.skip(minutes=5)
    return sent


@pytest.fixture
def relieved(there):
    """The leader who went with the team, since replaced."""
    leader = there.leader()
    say(there, "swap R1 leader <@UGLNBCA> because agreed", "approve R1 GLN")
    there.skip(hours=1)
    return leader
