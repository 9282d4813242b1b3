"""Sixteen benches on two workers, and on two instances that share one PostgreSQL."""

import statistics
from collections.abc import Iterator

from benchmarks import services
from benchmarks.clients import rate
from benchmarks.figures import Figure
from tests.records.databases import new_location

_ROUNDS = 5


def scaling() -> Iterator[Figure]:
    with services.limitline(workers=2) as ours, services.floor() as floor:
        own, least = _median_rates([ours], [floor])
    behind = f"{own:.0f} a second; the floor, which has one process, {least:.0f}"
    yield Figure("Small documents, two workers", 100 * own / least, "% of the floor", behind)
    if "postgresql" not in services.databases():
        return
    with (
        services.scratch() as folder,
        new_location("postgresql", folder) as location,
        services.limitline(location) as first,
        services.limitline(location) as second,
    ):
        both, one = _median_rates([first, second], [first])
    behind = f"{both:.0f} a second; one instance {one:.0f}; no errors"
    yield Figure("Two instances on one PostgreSQL", both / one, "× one instance", behind)


def _median_rates(*contenders: list[services.Service]) -> list[float]:
    rounds = [[rate(*group) for group in contenders] for _ in range(_ROUNDS)]
    return [statistics.median(rates) for rates in zip(*rounds, strict=True)]
