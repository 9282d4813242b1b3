"""Whether the time and the memory that a file takes grow no faster than its size."""

import contextlib
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.figures import Figure, medians, ms
from limitline.model.refusal import Refusal
from limitline.readers import read

_HEADER = "Frequency (MHz),Level (dBuV)\n0.15,40\n0.2,41\n"
_SIZES = (1_000_000, 10_000_000)


def _points(row: str, size: int) -> str:
    count = size // len(row.format(mhz=1))
    return _HEADER + "".join(row.format(mhz=1 + number / 100_000) for number in range(count))


_FILES: dict[str, Callable[[int], str]] = {
    "Plain rows": partial(_points, "{mhz:.5f},40.25\n"),
    "Rows with a unit in each cell": partial(_points, "{mhz:.5f} MHz,40.25 dBuV\n"),
    "Empty rows": lambda size: _HEADER + ",\n" * (size // 2),
    "Points among empty rows": partial(_points, "{mhz:.5f},40.25\n" + ",\n" * 50),
    "Rows of words, refused": lambda size: _HEADER + "remark\n" * (size // 7),
    "Touchstone comments": lambda size: "# MHz S DB R 75\n1 -20 0\n" + "!\n" * (size // 2),
}


def growth() -> Iterator[Figure]:
    for name, text_of in _FILES.items():
        small, large = (text_of(size).encode() for size in _SIZES)
        short, long = medians(3, partial(_read, small), partial(_read, large))
        behind = f"{ms(long)}; 1 MB {ms(short)}"
        yield Figure(f"{name}, 10 MB", long / short, "× a tenth of them", behind, at_most=15)
        peak = _peak_bytes(large)
        behind = f"{peak / 1e6:.0f} MB"
        yield Figure("Its peak memory", peak / len(large), "× the file", behind, at_most=10)


def _read(data: bytes) -> None:
    with contextlib.suppress(Refusal):
        read(data, "file")


def _peak_bytes(data: bytes) -> int:
    """What Python and NumPy allocate while the file is read."""
    tracemalloc.start()
    _read(data)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak
