"""Starting the public feeds, or standing a sample in for them."""

from apscheduler.schedulers.base import BaseScheduler

from bot.settings import Settings
from operations.desk import Desk
from operations.overview import feeds
from rules.feeds import Incident, RedFlag
from rules.geography import county_fips

SAMPLE_FIRES = (
    ("Sample Ridge Fire", "Los Angeles", 34.33, -117.93, 850),
    ("Sample Creek Fire", "San Diego", 32.87, -116.62, 120),
    ("Sample Butte Fire", "Butte", 39.82, -121.72, 14_200),
)


def start_feeds(settings: Settings, desk: Desk, jobs: BaseScheduler) -> None:
    if settings.strikedesk_feeds == "off":
        with desk.change() as tx:
            feeds.forget(tx)
        return
    from scheduler.feeds import Poller  # httpx is slow to import

    Poller(desk, settings.strikedesk_incidents_url, settings.strikedesk_alerts_url).schedule(jobs)


def load_sample(desk: Desk) -> None:
    """Made-up fires and a made-up warning, which are labeled so and never expire."""
    fires = [
        Incident(id=f"SAMPLE-{n:06}", name=name, county=county, latitude=y, longitude=x, acres=size)
        for n, (name, county, y, x, size) in enumerate(SAMPLE_FIRES, start=1)
    ]
    warning = RedFlag(counties=[f"0{county_fips(desk.profile.county)}"])
    with desk.change() as tx:
        feeds.store(tx, feeds.INCIDENTS, fires, sample=True)
        feeds.store(tx, feeds.RED_FLAGS, [warning], sample=True)
