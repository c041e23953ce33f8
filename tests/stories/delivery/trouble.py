"""Faults and clocks for the stories about delivery."""

from practice.faults import Fault

FAR = "planned Park Fire at Chico"  # outside the region, so each Fire Chief is asked


def fail(desk, fault, method="chat.", times=None, **where):
    """Calls that match go wrong, until `mend` or for so many `times`."""
    left = [times]

    def plan(called, args):
        if not called.startswith(method) or not where.items() <= args.items() or left[0] == 0:
            return None
        left[0] = left[0] and left[0] - 1
        return fault

    desk.slack.fault = plan


def slack_goes_down(desk):
    """Commands still come in and are answered, so that a story can go on."""
    fail(desk, Fault(status=503))


def mend(desk):
    desk.slack.fault = None


def seconds_pass(desk, count):
    for _ in range(count):
        desk.wait(seconds=1)


def calls(desk, method="chat.postMessage", **where):
    return [
        call.args
        for call in desk.slack.calls
        if call.method == method and where.items() <= call.args.items()
    ]


def expect_refusals(desk, *errors):
    """The stand-in notes each call that it refuses, which otherwise fails the test."""
    assert {refused[1] for refused in desk.slack.refused} == set(errors)
    desk.slack.refused.clear()
