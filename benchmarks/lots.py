"""A lot of splitters: its summary, and the memory that exporting it takes."""

import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import date
from functools import partial

import numpy as np
import orjson
from sqlalchemy import select

from benchmarks import services
from benchmarks.figures import Figure, medians, ms
from benchmarks.services import Service
from limitline import shipped
from limitline.judging.documents import judge
from limitline.judging.submission import Submission
from limitline.records import evaluations, publications
from limitline.records.keys import ANYONE
from limitline.records.location import Location
from limitline.records.store import existing, open_store
from limitline.records.tables import EVALUATIONS
from limitline.rulebook.files import shipped_rulebook
from tests.records.databases import new_location

_BATCH = 500


def lot(units: int = 10_000) -> Iterator[Figure]:
    for kind, database in services.databases().items():
        with _holding(kind, units) as location, services.limitline(location) as service:
            path = "/v1/summary?lot=L1"
            summary = orjson.loads(service.get(path))
            if summary["units"] != units:
                raise RuntimeError(f"The summary counts {summary['units']} units.")
            ours, peer = medians(5, partial(service.get, path), partial(_parse_all, location))
            behind = (
                f"{len(summary['rules'])} rules; only reading and parsing the verdicts {ms(peer)}"
            )
            yield Figure(f"Summary of {units:,} units, {database}", ours, "s", behind, at_most=1)
            for format in ("csv", "xlsx"):
                yield _export(location, format, units, database)


def _export(location: Location, format: str, units: int, database: str) -> Figure:
    """On a new worker, whose peak memory is then the export's."""
    with services.limitline(location) as service:
        _download(service, f"/v1/results?format={format}&model=tenth")
        small, began = service.peak_memory_mb(), time.perf_counter()
        size = _download(service, f"/v1/results?format={format}")
        large, taken = service.peak_memory_mb(), time.perf_counter() - began
    behind = f"{large:.0f} MB and {small:.0f} MB; {size / 1e6:.0f} MB in {taken:.1f} s"
    name = f"Memory to export {units:,} units as {format}, {database}"
    return Figure(name, large / small, "× a tenth of them", behind, at_most=1.05)


def _download(service: Service, path: str) -> int:
    service.connection.request("GET", path)
    reply = service.connection.getresponse()
    if reply.status != 200:
        raise RuntimeError(f"{path} gave {reply.status}.")
    return sum(map(len, iter(partial(reply.read, 1 << 16), b"")))


def _parse_all(location: Location) -> None:
    query = select(EVALUATIONS.c.verdict_json).execution_options(yield_per=_BATCH)
    with existing(location.database) as database, database.reading() as connection:
        for verdict_json in connection.scalars(query):
            orjson.loads(verdict_json)


@contextmanager
def _holding(kind: str, units: int) -> Iterator[Location]:
    """Through the service's own inserts, but judging only once and then scattering the margins."""
    submission = Submission((shipped.EXAMPLES / "bls-splitter.json").read_bytes())
    rulebook, random = shipped_rulebook(), np.random.default_rng(16)
    verdict = judge(submission, rulebook, today=date(2026, 1, 1)).verdict
    nominal = [(result, result.margin) for result in verdict.results if result.margin is not None]

    def draft(serial: int) -> evaluations.Draft:
        equipment = verdict.equipment
        equipment.serial, equipment.lot = str(serial), "L1"
        equipment.model = "rest" if serial % 10 else "tenth"
        for result, margin in nominal:
            result.margin = margin * random.uniform(0.5, 1.5)
        return evaluations.draft(submission, verdict, ANYONE)

    with services.scratch() as folder, new_location(kind, folder) as location:
        with closing(open_store(location)) as store:
            publications.adopt(store, rulebook, ())
            for first in range(0, units, _BATCH):
                drafts = [draft(serial) for serial in range(first, min(first + _BATCH, units))]
                with store.database.writing() as connection:
                    evaluations.insert(connection, store.signer, drafts)
        yield location
