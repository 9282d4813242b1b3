"""Timing, and the figures that come of it."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    unit: str
    behind: str = ""
    """The measurements that a ratio comes from."""
    at_most: float | None = None
    at_least: float | None = None

    def row(self) -> str:
        target = ""
        if self.at_most is not None:
            target = f"≤ {self.at_most:g}, {'met' if self.value <= self.at_most else 'MISSED'}"
        if self.at_least is not None:
            target = f"≥ {self.at_least:g}, {'met' if self.value >= self.at_least else 'MISSED'}"
        shown = f"{self.value:.{2 if self.value < 20 else 0}f} {self.unit}"
        return f"| {self.name} | {shown} | {target} | {self.behind} |"


def medians(rounds: int, *works: Callable[[], object]) -> list[float]:
    """Seconds for each. They take turns, so that a busy moment on the machine hits them alike."""
    taken: list[list[float]] = [[] for _ in works]
    warm_up = max(1, rounds // 10)
    for _ in range(warm_up + rounds):
        for times, work in zip(taken, works, strict=True):
            began = time.perf_counter()
            work()
            times.append(time.perf_counter() - began)
    return [statistics.median(times[warm_up:]) for times in taken]


def ms(seconds: float) -> str:
    return f"{seconds * 1000:.{1 if seconds < 0.1 else 0}f} ms"
