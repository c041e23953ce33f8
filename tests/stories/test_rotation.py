from collections import Counter

TABLE = {
    "1201A": ["BRK", "GLN", "GLN", "PAS", "PAS"],
    "1202A": ["BRK", "BRK", "GLN", "PAS", "PAS"],
    "1203A": ["BRK", "BRK", "GLN", "GLN", "PAS"],
    "1204A": ["ALH", "ARC", "MPK", "SGB", "SPS"],
    "1205A": ["ALH", "ARC", "MPK", "MRV", "SNM"],
}
ROUND_TRIP = ("arrived", "release", "home")


def next_up(desk):
    return desk.export()["next_up"]


def test_seven_teams_go_in_the_written_order_with_the_engines_of_the_table(desk):
    teams = [desk.request(desk.send(then=ROUND_TRIP)) for _ in range(7)]
    assert [t.team for t in teams] == [
        "1201A",
        "1204A",
        "1202A",
        "1205A",
        "1203A",
        "1204A",
        "1201A",
    ]
    assert all(team.agencies == TABLE[team.team] and team.state == "home" for team in teams)
    assert [teams[n].leader for n in (0, 2, 4)] == [
        "Burbank BC A",
        "Glendale BC A",
        "Pasadena BC A",
    ]


def test_a_team_cancelled_before_arrival_is_next_up_again(desk):
    desk.send(then=["enroute"])
    assert next_up(desk) == "1204A"
    assert "1201A keeps its turn" in desk.coordinator.types("/strike cancel R1")
    assert next_up(desk) == "1201A"
    assert desk.request().agencies == TABLE["1201A"]
    desk.bc("GLN").sees("1201A to Canyon Fire is canceled. Stand down")


def test_releasing_a_team_that_never_arrived_is_a_cancellation(desk):
    desk.send()
    assert "uses no turn" in desk.leader().types("/strike release")
    assert (desk.request().state, next_up(desk)) == ("cancelled", "1201A")


def test_a_team_that_arrived_cannot_be_cancelled_to_keep_its_turn(desk):
    desk.send(then=["arrived"])
    assert "Release it instead" in desk.coordinator.types("/strike cancel R1")
    assert desk.request().state == "arrived"


def test_an_immediate_team_is_1206a_and_moves_nothing(desk):
    first = desk.send("immediate Foothill Fire at Altadena", then=["arrived"])
    second = desk.open("immediate Canyon Fire at Malibu")
    assert [desk.request(code).team for code in (first, second)] == ["1206A", "1207A"]
    assert next_up(desk) == "1201A"


def test_a_canceled_team_that_is_still_driving_home_is_named_by_its_request(desk):
    desk.coordinator.types("/strike next 1204A agreed")
    desk.send(then=["enroute", "cancel"])
    desk.coordinator.types("/strike next 1204A agreed")
    assert desk.request(desk.open()).team == "1204A"
    assert "Alhambra: already on 1204A (R1), and never" in desk.card("R2").shown


def test_with_1204a_out_1205a_has_neither_alhambra_nor_san_marino(desk):
    desk.coordinator.types("/strike next 1204A agreed")
    assert desk.request(desk.send()).agencies == TABLE["1204A"]
    desk.coordinator.types("/strike next 1205A agreed")
    team = desk.request(desk.open())
    assert (team.team, len(team.engines)) == ("1205A", 5)
    assert not {"ALH", "SNM"} & set(team.agencies)
    card = desk.card("R2").shown
    assert "Alhambra: already on 1204A, and never on two teams at once" in card
    assert "(V.A.1)" not in card
    assert "at once (V.A.1)" in desk.details("R2")
    assert "San Marino: never out with" in card
    assert card.count("substitute: nearest that may go") == 2


def test_the_best_team_is_found_where_seat_by_seat_picking_would_fall_short(desk):
    one_each = {
        "ARC": "E105",
        "MPK": "E61",
        "MRV": "E101",
        "SNM": "E91",
        "SGB": "E51",
        "SPS": "E81",
    }
    desk.offer(**one_each, others="none")
    desk.coordinator.types("/strike next 1205A agreed")
    assert desk.request(desk.open()).agencies == ["ARC", "MPK", "MRV", "SGB", "SPS"]


def test_a_turn_that_comes_round_while_its_team_is_out_is_passed_not_owed(desk):
    desk.send(then=ROUND_TRIP)
    still_out = desk.send(then=["arrived"])
    later = [desk.request(desk.send(then=ROUND_TRIP)).team for _ in range(4)]
    assert later == ["1202A", "1205A", "1203A", "1201A"]
    desk.coordinator.types(f"/strike home {still_out}")
    assert [desk.request(desk.open()).team for _ in range(2)] == ["1204A", "1202A"]


def test_two_open_requests_share_no_engine_leader_or_number(desk):
    said = desk.coordinator.types("/strike request planned Canyon Fire at Malibu 5 teams")
    assert "5 teams are held" in said
    teams = [desk.request(f"R{n}") for n in range(1, 6)]
    used = Counter(name for t in teams for name in (t.team, t.leader, t.trainee, *t.units))
    assert (len(used), max(used.values())) == (40, 1)


def test_with_every_rotation_team_held_the_closest_units_go_under_a_spare_number(desk):
    desk.coordinator.types("/strike request planned Canyon Fire at Malibu 5 teams")
    assert next_up(desk) is None
    assert desk.request(desk.open("planned Sixth Fire at Ojai")).team == "1206A"
    desk.channel.sees("No rotation team is free for this, so the closest units go")


def test_setting_next_up_takes_a_reason_and_is_logged(desk):
    assert "Give a reason" in desk.coordinator.types("/strike next 1203A")
    assert "not in the rotation" in desk.coordinator.types("/strike next 1299A because")
    assert next_up(desk) == "1201A"
    desk.coordinator.types("/strike next 1203A carried over from the paper log")
    assert next_up(desk) == "1203A"
    desk.channel.sees("1203A is set as next up. Reason: carried over from the paper log")


def test_next_shows_the_team_it_would_be_and_holds_nothing(desk):
    said = desk.bc("ALH").types("/strike next")
    assert "Next up: 1201A" in said
    assert "Leader: Burbank BC A" in said
    assert desk.export()["requests"] == []


def test_the_profiles_substitution_order_goes_before_distance(open_centre):
    desk = open_centre(edits={"substitutes = []": 'substitutes = ["SMD", "MTB"]'})
    desk.offer(GLN="none")
    assert desk.request(desk.open()).agencies == ["BRK", "MTB", "PAS", "PAS", "SMD"]
    assert "number 1 in the substitution order (V.A.2)" in desk.details()


def test_rotation_and_closest_switch_the_method_for_either_need(desk):
    assert desk.request(desk.open("immediate A Fire at Malibu rotation")).team == "1201A"
    assert desk.request(desk.open("planned B Fire at Malibu closest")).team == "1206A"
