"""Sixteen benches posting small documents at once, alone and beside heavy requests."""

import asyncio
import re
import statistics
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import orjson

from benchmarks import services, workloads
from benchmarks.figures import Figure, ms
from benchmarks.services import HOST, Service

_CLIENTS = 16
_SECONDS = 2
_ROUNDS = 5


def small_documents() -> Iterator[Figure]:
    with services.limitline() as ours, services.floor() as floor:
        rounds = [(_waits(ours), _waits(floor)) for _ in range(_ROUNDS)]
        own, least = (statistics.median(len(r[n]) / _SECONDS for r in rounds) for n in (0, 1))
        behind = f"{own:.0f} a second; floor {least:.0f}; no errors"
        name = f"Small documents, {_CLIENTS} clients"
        yield Figure(name, 100 * own / least, "% of the floor", behind, at_least=25)

        alone = [wait for waits, _ in rounds for wait in waits]
        plotted = orjson.loads(ours.post(workloads.sweep(100_001)))["id"]
        heavy = {
            "million-point uploads": partial(ours.post, workloads.sweep(1_000_001)),
            "PDF reports": partial(ours.get, f"/v1/evaluations/{plotted}/report?format=pdf"),
        }
        for name, request in heavy.items():
            waits = _waits_beside(ours, request)
            behind = f"{_spread(waits)}; alone {_spread(alone)}"
            ratio = statistics.median(waits) / statistics.median(alone)
            yield Figure(f"Their wait beside {name}", ratio, "× alone", behind)


def rate(*instances: Service) -> float:
    """Posts a second, with the benches shared evenly among the instances."""
    with ThreadPoolExecutor(len(instances)) as threads:
        share = partial(_waits, benches=_CLIENTS // len(instances))
        return sum(map(len, threads.map(share, instances))) / _SECONDS


def _spread(waits: list[float]) -> str:
    median, high = np.percentile(waits, [50, 99])
    return f"median {ms(median)}, 99 % {ms(high)}, worst {ms(max(waits))}"


def _waits_beside(service: Service, request: Callable[[], object]) -> list[float]:
    request()
    with ThreadPoolExecutor(1) as thread:
        waits = thread.submit(_waits, service, 3 * _SECONDS)
        while not waits.done():
            request()
        return waits.result()


def _waits(service: Service, seconds: float = _SECONDS, benches: int = _CLIENTS) -> list[float]:
    """The seconds that each post took. Raw sockets, so that the clients take little of the CPU."""
    body = workloads.small()
    head = f"POST /v1/evaluations HTTP/1.1\r\nHost: {HOST}\r\nContent-Length: {len(body)}\r\n\r\n"
    request, waits, end = head.encode() + body, [], time.perf_counter() + seconds

    async def bench() -> None:
        reader, writer = await asyncio.open_connection(HOST, service.port)
        while (began := time.perf_counter()) < end:
            writer.write(request)
            reply = await reader.readuntil(b"\r\n\r\n")
            reply += await reader.readexactly(int(re.findall(rb"content-length: (\d+)", reply)[0]))
            if not reply.startswith(b"HTTP/1.1 201"):
                raise RuntimeError(f"A post was refused: {reply[:500]!r}")
            waits.append(time.perf_counter() - began)
        writer.close()

    async def all_at_once() -> None:
        async with asyncio.timeout(seconds + 60):
            await asyncio.gather(*(bench() for _ in range(benches)))

    asyncio.run(all_at_once())
    return waits
