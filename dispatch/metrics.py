"""Prometheus metrics. Those read from the database are the same from every web process."""

from collections.abc import Iterator, Mapping
from datetime import timedelta
from typing import Any

from django.db.models import Count, Min, Sum
from prometheus_client import CollectorRegistry, Gauge, Histogram, ProcessCollector
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from dispatch import clock, health
from dispatch.models import Change, Day, Plan, Report, Solve

registry = CollectorRegistry()
ProcessCollector(registry=registry)
open_sockets = Gauge("backhaul_sockets", "Sockets open on this process", ["consumer"], registry=registry)
answer_seconds = Histogram(
    "backhaul_socket_answer_seconds", "Time to answer a socket's message", ["consumer"], registry=registry
)

# Days that nobody closed would otherwise each add their series for good.
RECENT = timedelta(days=2)


class Operation(Collector):
    def collect(self) -> Iterator[Metric]:
        parts = health.check()
        yield _gauge("up", "Whether a part is at work", ["part"], {(p,): up for p, up in parts.items()})
        if parts["database"]:
            days = Day.objects.filter(status=Day.Status.LIVE, date__gte=clock.today() - RECENT)
            yield from _planning(list(days))
            yield from _progress(list(days))


def _planning(days: list[Day]) -> Iterator[Metric]:
    solves = Solve.objects.filter(day__in=days).values_list("day__date", "outcome")
    rows = list(solves.annotate(Count("pk"), Sum("seconds")))
    labels = ["day", "outcome"]
    yield _gauge("solves", "Solves of a live day", labels, {row[:2]: row[2] for row in rows})
    yield _gauge("solve_seconds", "Time spent on them", labels, {row[:2]: row[3] for row in rows})
    waiting = Change.objects.awaiting_solve().filter(day__in=days).aggregate(since=Min("at"))["since"]
    age_s = (clock.now() - waiting).total_seconds() / clock.speed() if waiting else 0
    yield _gauge(
        "replan_wait_seconds", "Age of the oldest change that no solve has answered", [], {(): age_s}
    )


def _progress(days: list[Day]) -> Iterator[Metric]:
    reports = Report.objects.filter(shift__day__in=days).values_list("shift__day__date", "kind")
    counts = {row[:2]: row[2] for row in reports.annotate(Count("pk"))}
    yield _gauge("reports", "Reports from the road", ["day", "kind"], counts)
    trucks = {(day.date,): day.shifts.count() for day in days}
    yield _gauge("trucks", "Trucks on the roster", ["day"], trucks)
    latest = (day.plans.filter(status=Plan.Status.PUBLISHED).order_by("version").last() for day in days)
    unserved = {(plan.day.date,): plan.unserved_kg for plan in latest if plan}
    yield _gauge("unserved_kg", "What the latest plan left unserved", ["day"], unserved)


def _gauge(name: str, meaning: str, labels: list[str], values: Mapping[Any, float]) -> Metric:
    family = GaugeMetricFamily(f"backhaul_{name}", meaning, labels=labels)
    for key, value in values.items():
        family.add_metric([str(label) for label in key], value)
    return family


registry.register(Operation())
