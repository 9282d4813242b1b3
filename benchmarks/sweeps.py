"""One stored verdict at a time, on sweeps of growing size and on a receiver's own file."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
import orjson

from benchmarks import services, workloads
from benchmarks.figures import Figure, medians, ms
from benchmarks.services import Service


def sizes() -> Iterator[Figure]:
    with services.limitline() as ours, services.floor() as floor, services.zen() as zen:
        before: tuple[float, float] | None = None
        for points, rounds in workloads.SIZES:
            body = workloads.sweep(points)
            check_agreement(ours, floor, body)
            posts = (partial(service.post, body) for service in (ours, floor, zen))
            own, least, other = medians(rounds, *posts)
            name = f"{points:,} points"
            behind = f"{ms(own)}; floor {ms(least)}"
            yield Figure(name, own / least, "× floor", behind, at_most=None if before else 2)
            behind = f"ZEN {ms(other)}"
            yield Figure(
                name, other / own, "× as fast as ZEN", behind, at_least=None if before else 2
            )
            if before:
                behind = f"the floor's step is {least / before[1]:.1f} ×"
                yield Figure(name, own / before[0], "× a tenth of them", behind, at_most=12)
            before = own, least
        behind = f"floor {floor.peak_memory_mb():.0f} MB; ZEN {zen.peak_memory_mb():.0f} MB"
        yield Figure("Peak memory after those", ours.peak_memory_mb(), "MB", behind, at_most=500)


def receiver_file() -> Iterator[Figure]:
    points = 13_000
    body, numbers = workloads.receiver_file(points)
    with services.limitline() as ours, services.floor() as floor:
        own, loading, least = medians(
            100,
            partial(ours.post, body, workloads.MULTIPART),
            lambda: np.loadtxt(numbers.splitlines(), delimiter=";", usecols=(0, 1)),
            partial(floor.post, workloads.sweep(points)),
        )
    behind = f"{ms(own)}; `loadtxt` {ms(loading)}; floor on one trace {ms(least)}"
    name = f"Receiver file, 3 × {points:,} points"
    yield Figure(name, (own - least) / loading, "× `loadtxt`, plus the floor", behind, at_most=3)


def check_agreement(ours: Service, floor: Service, body: bytes) -> None:
    """A ratio means something only if both did the work."""
    verdict, margin = orjson.loads(ours.post(body)), orjson.loads(floor.post(body))["margin"]
    margins = {r["conditions"]["detector"]: r["margin"] for r in verdict["results"]}
    if verdict["verdict"] != "pass" or not math.isclose(
        margins["quasi_peak"], margin, abs_tol=1e-6
    ):
        raise RuntimeError(f"The floor's margin is {margin}; Limitline gave {margins}.")
