from tests.paperwork.kit import offer_known_engines


def read_through(member, button):
    found = [member.answer.shown]
    while button in member.answer.buttons:
        found.append(member.clicks(button, on=member.answer))
    return found


def test_the_reasons_are_those_that_stood_then(desk):
    desk.offer(PAS="none")
    desk.send()
    desk.offer(PAS="all")
    picked, passed = desk.fire_chief("PAS").types("/strike log R1").split("Passed over")
    assert "GLN E22, GLN E27: usual seat" in picked
    assert "Chosen by rotation" in picked
    assert "substitute" in picked
    assert passed.splitlines()[1] == "• Pasadena: offered none"
    assert "Alhambra (36.4 mi), Arcadia (42.2 mi)" in passed


def test_one_agency_is_not_confused_with_another_that_has_its_name(desk):
    offer_known_engines(desk)
    desk.send()
    desk.coordinator.types("/strike swap R1 E21 E81 South Pasadena asked")
    desk.bc("PAS").types("/strike backfill E31 done")
    desk.bc("GLN").types("/strike backfill E22 done")
    said = desk.coordinator.types("/strike log R1 pasadena")
    assert "• PAS E31, PAS E32: usual seat" in said
    assert "PAS E31: backfilled" in said
    assert "GLN E22: backfilled" not in said
    assert "South Pasadena" not in said
    assert "SPS E81 is on" in desk.coordinator.types("/strike log R1 SPS why")


def test_a_long_log_loses_nothing(desk):
    desk.send(then=["arrived"])
    words = [f"w{number}x" for number in range(1400)]
    with desk.bot.desk.change() as tx:
        request = tx.subject("R1")
        for number in range(40):
            reasons = {"picks": {f"unit {number}.": "near"}, "passed": {"Them": f"far {number}."}}
            tx.log("recommended", f"Afresh {number}.", request, **reasons)
            tx.log("checkin", f"Report {number}. {'<&>*' * 60}", request)
        tx.log("losses", " ".join(words), request)
    desk.coordinator.types("/strike log R1")
    found = read_through(desk.coordinator, "Later")
    whole = "\n".join(found)
    for number in range(40):
        for part in ("Afresh", "unit", "far", "Report"):
            assert whole.count(f"{part} {number}.") == 1
    assert set(words) <= set(whole.split())
    assert f"page {len(found)} of {len(found)}" in found[-1]
    assert desk.coordinator.types("/strike log R1 page 999") == found[-1]

    desk.coordinator.clicks("Who went and why", on=desk.coordinator.answer)
    why = "".join(read_through(desk.coordinator, "Later"))
    assert "far 39." in why
    assert "Report 1." not in why


def test_the_whole_centres_log_pages_back_to_its_start(desk):
    desk.send()
    assert "R1 1201A dispatched" in desk.coordinator.types("/strike log")
    whole = "".join(read_through(desk.coordinator, "Earlier"))
    assert whole.count("can send") == 12
    assert "Roster imported" in whole


def test_slips_are_named(desk):
    desk.open()
    assert "takes a number" in desk.coordinator.types("/strike log R1 page two")
    assert '"XYZ" was not understood' in desk.coordinator.types("/strike log R1 XYZ")
    assert "There is no R7" in desk.coordinator.types("/strike log R7")
