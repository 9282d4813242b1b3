"""Prometheus metrics. No label names an organisation, so they need no key."""

import os

from prometheus_client import REGISTRY, CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.multiprocess import MultiProcessCollector

SHARED_FOLDER = "PROMETHEUS_MULTIPROC_DIR"

_REQUESTS = Counter("limitline_requests", "Requests answered.", ["operation", "status"])
_SECONDS = Histogram(
    "limitline_request_duration_seconds",
    "Time from a request's headers to its reply.",
    ["operation"],
    buckets=(0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10),
)
_EVALUATIONS = Counter("limitline_evaluations", "Evaluations stored.", ["verdict"])


def count_request(operation: str | None, status: int, seconds: float) -> None:
    _REQUESTS.labels(operation or "none", status).inc()
    _SECONDS.labels(operation or "none").observe(seconds)


def count_evaluation(verdict: str) -> None:
    _EVALUATIONS.labels(verdict).inc()


def exposition() -> bytes:
    """The sum over this machine's workers."""
    if SHARED_FOLDER not in os.environ:
        return generate_latest(REGISTRY)
    registry = CollectorRegistry()
    MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    return generate_latest(registry)
