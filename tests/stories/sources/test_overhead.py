"""One person, ordered by position."""

import pytest

from rules.profile import load_profile
from rules.profile.loading import SHIPPED
from rules.refusal import Refusal
from tests.harness import NO_DAILY_NAG
from tests.paperwork.kit import fetch, only, pages, rows

FIRE = "immediate Canyon Fire at Malibu"


def test_a_safety_officer_is_offered_approved_sent_heard_from_and_paid(open_centre):
    desk = open_centre(edits=NO_DAILY_NAG)
    officer = desk.member("UGLNDC")
    desk.offer(others="none")
    assert "overhead Glendale Deputy" in desk.bc("GLN").types(
        f"available overhead {officer.mention}"
    )
    desk.open("immediate Park Fire at Chico send 1 safety officer O-7")
    assert "waiting for approval" in desk.coordinator.types("fill R1")
    chief = desk.fire_chief("GLN")
    chief.clicks("Approve", chief.sees("Glendale Deputy Chief as safety officer"))
    said = desk.coordinator.clicks("Fill", desk.card())
    assert "Request number: O-7\nSafety officer: Glendale Deputy Chief, Glendale" in said
    desk.bc("GLN").sees("Glendale Deputy Chief (safety officer)")
    officer.clicks("Acknowledge", officer.sees("you go to Park Fire as safety officer"))
    assert "Not acknowledged" not in desk.card().shown
    officer.clicks("Arrived")
    desk.skip_to("0730")
    officer.sees("Please check in for R1")
    assert "Report received" in officer.types("checkin all well")
    officer.types("release")
    desk.skip_to("1400")
    officer.types("home")
    assert (desk.request().state, desk.request().overhead) == ("home", "Glendale Deputy Chief")
    files = fetch(officer, "R1")
    (row,) = rows(files["R1-F-42.csv"])
    assert (row["type_or_post"], row["hours"]) == ("Safety officer", "24.00")
    assert "ICS position Safety officer" in pages(files["R1-ICS-214.pdf"])[0]
    only(pages(files["R1-ICS-225.pdf"]), "Glendale Deputy Chief")


@pytest.mark.parametrize(
    ("order", "position", "count"),
    [
        (f"{FIRE} send 2 division supervisors", "division supervisor", 2),
        (f"{FIRE} send 1 strike team leader", "strike team leader", 1),
        (f"{FIRE} a FEMP", "fireline paramedic", 1),
        ("immediate safety officer for the Canyon Fire at Malibu", "safety officer", 1),
    ],
)
def test_each_person_ordered_is_a_request(desk, order, position, count):
    desk.coordinator.types(f"request {order}")
    requests = desk.export()["requests"]
    assert [(r["position"], r["team"], r["engines"]) for r in requests] == [
        (position, None, [])
    ] * count
    assert len({request["overhead"] for request in requests} - {None}) == count
    assert desk.export()["next_up"] == "1201A"


def test_overhead_is_ordered_on_the_form(desk):
    desk.coordinator.types(f"request form {FIRE}")
    desk.coordinator.submits({"Send": "Safety officer"})
    assert desk.request().overhead == "Burbank Deputy Chief"


def test_a_position_is_not_ordered_together_with_units(desk):
    for wanted in ("1 engine and 1 safety officer", "1 safety officer and 1 engine"):
        desk.coordinator.types(f"request {FIRE} send {wanted}")
        assert desk.export()["requests"] == []


def test_a_no_passes_to_the_next_agency_and_then_nobody_is_left(desk):
    desk.offer(PAS="E31 leader Pasadena Deputy Chief")
    desk.open("immediate Park Fire at Chico send 1 SOFR")
    desk.fire_chief("BRK").clicks("Deny")
    assert desk.request().overhead == "Glendale Deputy Chief"
    desk.wait(minutes=10)
    assert "Not offered today: Pasadena Deputy Chief" in desk.card().shown
    assert "needs a safety officer" in desk.coordinator.types("fill R1")
    assert "short of a safety officer" in desk.coordinator.clicks("Unable to fill", desk.card())


def test_someone_sent_alone_is_replaced_or_moved_but_never_just_dropped(desk):
    desk.send(f"{FIRE} send 1 safety officer", then=["arrived"])
    assert "/strike release R1" in desk.coordinator.types("drop R1 overhead")
    assert "no SOFR on the roster" in desk.coordinator.types("swap R1 overhead Glendale BC A")
    desk.coordinator.types("swap R1 overhead Glendale Deputy Chief")
    desk.member("UGLNDC").types("reassign R1 Oak Fire at Ojai")
    desk.member("UAREA").clicks("Approve")
    assert (desk.request().incident, desk.request().overhead) == (
        "Oak Fire",
        "Glendale Deputy Chief",
    )


def test_verdugo_seats_a_representative_who_may_arrange_relief(desk):
    desk.open()
    assert desk.request().representative is None
    desk.coordinator.types("add R1 representative Glendale Deputy Chief")
    desk.coordinator.types("fill R1")
    desk.member("UGLNDC").sees("you are representative of 1201A")
    assert "relief is asked" in desk.member("UGLNDC").types("relief R1 fatigue")


def test_a_position_with_a_team_number_is_a_mistake_in_the_profile(tmp_path):
    text, label = (SHIPPED / "verdugo.toml").read_text(encoding="utf-8"), 'label = "Safety officer"'
    (tmp_path / "own.toml").write_text(text.replace(label, f"{label}\nnumbers = [1, 2]"))
    with pytest.raises(Refusal, match="safety_officer: overhead is one required post"):
        load_profile(str(tmp_path / "own.toml"))
