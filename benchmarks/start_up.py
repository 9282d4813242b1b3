"""From the command to the first answer."""

import statistics
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from functools import partial

from benchmarks import services
from benchmarks.figures import Figure, medians, ms
from benchmarks.services import Service
from limitline import shipped


def commands() -> Iterator[Figure]:
    rounds = [(_ready_s(services.limitline), _ready_s(services.floor)) for _ in range(7)]
    own, least = (statistics.median(times) for times in zip(*rounds, strict=True))
    behind = f"{own / least:.1f} × the floor's {ms(least)}"
    yield Figure("Ready to serve, making a new store", own, "s", behind, at_most=2)

    document = str(shipped.EXAMPLES / "bls-splitter.json")
    own, least = medians(
        9,
        partial(_python, "-m", "limitline", "check", document),
        partial(_python, "-c", "import numpy, pydantic.main"),
    )
    behind = f"{own / least:.1f} × importing NumPy and pydantic, {ms(least)}"
    yield Figure("`limitline check` on a splitter", own, "s", behind, at_most=1)


def _ready_s(start: Callable[[], AbstractContextManager[Service]]) -> float:
    with start() as service:
        return service.start_up_s


def _python(*arguments: str) -> None:
    command = [sys.executable, *arguments]
    subprocess.run(command, env=services.environment(), check=True, capture_output=True)
