"""Health as Prometheus reads it. Only counts: the route asks for no password."""

from collections.abc import Iterator

from prometheus_client import CollectorRegistry, Metric, ProcessCollector
from prometheus_client.core import GaugeMetricFamily

from bot.serving.health import Health


class _Gauges:
    def __init__(self, health: Health) -> None:
        self._health = health

    def collect(self) -> Iterator[Metric]:
        checks, vitals = self._health.checks(), self._health.vitals
        each = GaugeMetricFamily("strikedesk_check", "1 while it passes", labels=["check"])
        for name, passed in checks.items():
            each.add_metric([name], passed)
        yield each
        yield _gauge("healthy", "1 while /healthz has no problem", not self._health.problems())
        if vitals and checks["database"]:
            wait = vitals.longest_wait.total_seconds()
            yield _gauge("outbox_waiting", "Messages and edits still to send", vitals.waiting)
            yield _gauge("outbox_stuck", "Those long overdue, or failing", vitals.stuck)
            yield _gauge("outbox_wait_seconds", "How long the oldest has been due", wait)
            yield _gauge("requests_active", "Not yet home or canceled", vitals.active_requests)
            yield _gauge("approvals_pending", "Not yet answered", vitals.pending_approvals)


def _gauge(name: str, meaning: str, value: float) -> Metric:
    return GaugeMetricFamily(f"strikedesk_{name}", meaning, value)


def registry(health: Health) -> CollectorRegistry:
    collectors = CollectorRegistry()
    collectors.register(_Gauges(health))
    ProcessCollector(registry=collectors)
    return collectors
