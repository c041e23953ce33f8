"""The public feeds, served from this machine in the shapes that the real ones have."""

import json
import threading
from contextlib import suppress
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest
from apscheduler.schedulers.background import BackgroundScheduler

from bot.feeds import load_sample, start_feeds
from rules.feeds import read_incidents
from scheduler.feeds import MOST_BYTES, Poller
from tests.harness import START
from tests.stories.test_summary import sleep_until

PICKER = "Current fire"


def fire(name, serial, county="Los Angeles", x=-118.75, y=34.07, **more):
    attributes = {
        "UniqueFireIdentifier": f"2026-CALAC-{serial:06}",
        "IncidentName": name,
        "IncidentTypeCategory": "WF",
        "IncidentSize": None,
        "PercentContained": None,
        "FireDiscoveryDateTime": 1_788_000_000_000 + serial,
        "FireOutDateTime": None,
        "POOState": "US-CA",
        "POOCounty": county,
    }
    return {"attributes": attributes | more, "geometry": {"x": x, "y": y}}


def alert(same="006037", starts=-1, ends=30, **more):
    def after(hours):
        return (START + timedelta(hours=hours)).isoformat()

    properties = {
        "geocode": {"SAME": [same]},
        "onset": after(starts),
        "expires": after(1),
        "ends": after(ends),
        "status": "Actual",
        "messageType": "Update",
        "event": "Red Flag Warning",
    }
    return {"type": "Feature", "geometry": None, "properties": properties | more}


class Feeds(ThreadingHTTPServer):
    """Pages its fires two at a time. `trouble`, given the query, may answer in its place."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Answer)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.fires = [
            fire("CANYON", 1, IncidentSize=1196),
            fire("Oak", 2, "Kern", -118.5, 35.4),
            fire("VEG/A/12", 3, PercentContained=100),
        ]
        self.alerts = [alert()]
        self.trouble = lambda query: None
        self.asked = []


class Answer(BaseHTTPRequestHandler):
    def do_GET(self):
        feeds, url = self.server, urlsplit(self.path)
        query = {name: value for name, (value,) in parse_qs(url.query).items()}
        feeds.asked.append((query, self.headers["User-Agent"]))
        start = int(query.get("resultOffset", 0))
        body = {"type": "FeatureCollection", "features": feeds.alerts}
        if url.path == "/fires":
            more = start + 2 < len(feeds.fires)
            body = {"features": feeds.fires[start : start + 2], "exceededTransferLimit": more}
        status, body = feeds.trouble(query) or (200, body)
        with suppress(OSError):
            if status:
                self.send_response(status)
                self.end_headers()
                self.wfile.write(body if isinstance(body, bytes) else json.dumps(body).encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def feeds(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with Feeds() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def poller(desk, feeds, **more):
    return Poller(desk.bot.desk, f"{feeds.url}/fires", f"{feeds.url}/alerts", **more)


def poll(desk, feeds):
    poller(desk, feeds).poll_incidents()
    poller(desk, feeds).poll_red_flags()


def offered(desk, typed=""):
    form = desk.coordinator.types("/strike request")
    return desk.slack.options("UDISP1", PICKER, typed) if PICKER in form.values else None


def warning(desk):
    lines = desk.coordinator.types("/strike summary").splitlines()
    return next((line for line in lines if "Red Flag" in line), None)


def test_picking_a_fire_fills_in_the_request_even_after_a_restart(desk, feeds):
    poll(desk, feeds)
    desk.restart()
    assert offered(desk) == [
        "Oak Fire, Kern, CA-LAC-000002",
        "Canyon Fire, Los Angeles, 1,196 ac, CA-LAC-000001",
        "VEG/A/12, Los Angeles, contained, CA-LAC-000003",
    ]
    assert len(offered(desk, "kern")) == 1
    card = desk.coordinator.submits({"Need": "Planned", PICKER: "Oak Fire"})
    for fact in ("Oak Fire", "CA-LAC-000002", "35.4", "Kern"):
        assert fact in card


def test_what_is_typed_wins(desk, feeds):
    poll(desk, feeds)
    desk.coordinator.types("/strike request planned Elm Fire")
    typed = {"Place": "Malibu, Los Angeles County", "Order number": "CAANF 003687"}
    card = desk.coordinator.submits({PICKER: "Oak Fire", **typed})
    assert all(fact in card for fact in ("Elm Fire", "Malibu", "CAANF 003687"))
    assert not any(fact in card for fact in ("Oak", "Kern", "CA-LAC"))


def test_a_leader_picks_the_fire_to_move_to(desk, feeds):
    poll(desk, feeds)
    desk.send("planned Elm Fire at Malibu", then=["arrived"])
    leader = desk.leader()
    leader.types("/strike reassign R1")
    assert "Canyon Fire" in leader.submits({PICKER: "Canyon Fire"})


def test_without_a_pick_the_name_and_place_are_still_needed(desk, feeds):
    poll(desk, feeds)
    desk.coordinator.types("/strike request planned")
    assert list(desk.coordinator.submits().errors) == ["Incident"]
    assert list(desk.coordinator.submits({"Incident": "Elm Fire"}).errors) == ["Place"]
    desk.slack.fill("UDISP1", {PICKER: "Oak Fire"})
    del feeds.fires[1]
    poll(desk, feeds)
    assert "no longer listed" in desk.coordinator.submits().errors[PICKER]


def test_junk_records_cost_only_themselves():
    junk = [
        None,
        {"attributes": 7},
        fire("Trotter", 1, "Orange", POOState="US-IN"),
        fire("Unit 4", 2, IncidentTypeCategory="RX"),
        fire("Out", 3, FireOutDateTime=1),
        fire(None, 4),
        fire("Nowhere", 5) | {"geometry": None},
        fire("Null Island", 6, x=0, y=0),
        fire("Not A Number", 7, x=float("nan")),
        fire("L" * 5000, 8),
    ]
    kept = read_incidents([*junk, *[fire("elk\x00\ud800", 9, county="Narnia")] * 2])
    assert [(each.name, each.county) for each in kept] == [("Elk Fire", None)]


@pytest.mark.parametrize(
    "answer",
    [
        (None, b""),
        (503, b"<html>Down</html>"),
        (200, {"error": {"code": 429, "message": "Too many requests"}}),
        (200, {"features": []}),
        (200, {"features": [1, None, {}]}),
        (200, {"features": "none"}),
        (200, {"features": [fire("Loop", 9)], "exceededTransferLimit": True}),
        (200, b"\xff\xfe{"),
        (200, b"[" * 100_000),
        (200, {"features": [fire("Huge", 9)], "padding": " " * MOST_BYTES}),
    ],
    ids=[
        "down",
        "503",
        "error",
        "empty",
        "junk",
        "shapeless",
        "endless",
        "bytes",
        "nested",
        "oversized",
    ],
)
def test_a_bad_answer_wipes_nothing(desk, feeds, answer):
    poll(desk, feeds)
    feeds.trouble = lambda query: answer
    poll(desk, feeds)
    assert len(offered(desk)) == 3
    assert warning(desk)


def test_half_a_list_does_not_replace_a_whole_one(desk, feeds):
    poll(desk, feeds)
    feeds.trouble = lambda query: (500, b"") if "resultOffset" in query else None
    poll(desk, feeds)
    assert len(offered(desk)) == 3


def test_a_feed_that_hangs_delays_no_command_and_is_given_up(desk, feeds, caplog):
    asked, let_go = threading.Event(), threading.Event()

    def hang(query):
        asked.set()
        let_go.wait(10)

    feeds.trouble = hang
    polling = threading.Thread(target=poller(desk, feeds).poll_incidents)
    polling.start()
    assert asked.wait(10)
    desk.send()
    assert polling.is_alive()
    poller(desk, feeds, seconds=0.05).poll_red_flags()
    assert "red flags feed was not updated" in caplog.text
    let_go.set()
    polling.join()


def test_stale_data_expires_and_leaves_the_form_as_it_was(desk, feeds):
    plain = desk.coordinator.types("/strike request").blocks
    poll(desk, feeds)
    desk.wait(hours=6)
    assert (len(offered(desk)), warning(desk)) == (3, None)
    desk.wait(hours=6)
    assert desk.coordinator.types("/strike request").blocks == plain


def test_the_warning_is_in_the_prompt_and_the_summary_until_it_is_lifted(desk, feeds):
    sleep_until(desk, "07:25")
    poll(desk, feeds)
    desk.wait_until("07:30")
    sleep_until(desk, "09:00")
    words = "Red Flag Warning in Los Angeles County until 20:00"
    desk.bc("GLN").sees("What can Glendale send today?", words)
    desk.channel.sees("Summary for", words)
    feeds.alerts = []
    poll(desk, feeds)
    assert warning(desk) is None


@pytest.mark.parametrize(
    ("alerts", "when"),
    [
        ([alert(starts=2, ends=6)], "from 16:00 until 20:00"),
        ([alert(ends=2), alert(starts=1, ends=4), alert(starts=7, ends=9)], "until 18:00"),
        ([alert(same="006111")], None),
        ([alert(ends=0)], None),
        ([alert(status="Test"), alert(messageType="Cancel"), alert(event="Heat Advisory")], None),
        ([alert(parameters={"VTEC": ["/O.CAN.KLOX.FW.W.0005/"]})], None),
    ],
)
def test_only_a_live_warning_for_the_county_counts(desk, feeds, alerts, when):
    feeds.alerts = alerts
    poll(desk, feeds)
    assert warning(desk) == (when and f"Red Flag Warning in Los Angeles County {when}")


def test_the_setting_switches_polling_on_and_off(desk, feeds):
    urls = {"strikedesk_incidents_url": f"{feeds.url}/fires", "strikedesk_alerts_url": feeds.url}
    for switch, listed in (("on", True), ("off", False)):
        jobs = BackgroundScheduler()
        settings = desk.settings.model_copy(update=urls | {"strikedesk_feeds": switch})
        start_feeds(settings, desk.bot.desk, jobs)
        for job in jobs.get_jobs():
            job.func()
        assert (bool(offered(desk)), bool(warning(desk))) == (listed, listed)
    queries = [query for query, agent in feeds.asked if "Strike Desk" in agent]
    assert len(queries) == 3
    assert queries[0]["where"] == "POOState='US-CA'"
    assert queries[2] == {"area": "CA", "event": "Red Flag Warning"}


def test_the_practice_sample_is_labelled_and_lasts(heartland):
    load_sample(heartland.bot.desk)
    heartland.wait(days=3)
    assert "not a real warning" in heartland.coordinator.types("/strike summary")
    assert [name.split()[0] for name in offered(heartland)] == ["Sample"] * 3
    assert "not real fires" in heartland.coordinator.form.shown
    card = heartland.coordinator.submits({"Need": "Immediate", PICKER: "Sample Creek"})
    assert "SAMPLE-000002" in card
