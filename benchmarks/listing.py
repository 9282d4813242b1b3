"""Finding records in a store of 100,000, beside one of 1,000."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import date, timedelta
from functools import partial

import orjson

from benchmarks import services, workloads
from benchmarks.figures import Figure, medians, ms
from benchmarks.services import Service
from limitline.judging.documents import judge
from limitline.judging.submission import Submission
from limitline.records import evaluations, publications
from limitline.records.keys import ANYONE
from limitline.records.location import Location
from limitline.records.store import open_store
from limitline.rulebook.files import shipped_rulebook
from tests.records.databases import new_location

_FIRST_DAY = date(2026, 1, 1)
_BATCH = 1000


def stored_records() -> Iterator[Figure]:
    for kind, database in services.databases().items():
        # The large store first, as a connection would time out while it fills.
        with _holding(kind, 100_000) as many, _holding(kind, 1_000) as few:
            times = {}
            for (name, one), other in zip(_paths(few).items(), _paths(many).values(), strict=True):
                times[name] = medians(100, partial(few.get, one), partial(many.get, other))
            combined = _combined(many, database)
        name, (small, large) = max(times.items(), key=lambda item: item[1][1] / item[1][0])
        behind = f"worst of {len(times)} queries, {name}: {ms(large)} and {ms(small)}"
        yield Figure(f"100,000 records, {database}", large / small, "× 1,000", behind, at_most=2)
        yield combined


def _combined(service: Service, database: str) -> Figure:
    """Each filter matches many records and together they match few, so no one index serves."""
    paths = [
        "/v1/evaluations?model=even&lot=odd",
        f"/v1/evaluations?model=even&lot=odd&type=tv_receiver&verdict=pass&from={_FIRST_DAY}",
        f"/v1/evaluations?model=even&from={_FIRST_DAY}",
        f"/v1/evaluations?lot=odd&date={_FIRST_DAY}",
        "/v1/evaluations?model=even&ruleset=cispr-13&verdict=fail",
        f"/v1/summary?lot=odd&model=odd&date={_FIRST_DAY}",
    ]
    first_page, *taken = medians(
        9, *(partial(service.get, path) for path in ["/v1/evaluations", *paths])
    )
    worst, path = max(zip(taken, paths, strict=True))
    behind = f"worst of {len(paths)}, `{path}`: {ms(worst)} and {ms(first_page)}"
    name = f"Combined filters in 100,000 records, {database}"
    return Figure(name, worst / first_page, "× no filter", behind, at_most=3)


def _paths(service: Service) -> dict[str, str]:
    """Each gives as many items from either store."""
    base = "/v1/evaluations"
    old = orjson.loads(service.get(f"{base}?serial=500"))["items"][0]["id"]
    return {
        "fetch": f"{base}/{old}",
        "first page": base,
        "late page": f"{base}?cursor=200",
        "by serial": f"{base}?serial=500",
        "by type": f"{base}?type=tv_receiver",
        "by rule set": f"{base}?ruleset=cispr-13",
        "by absent verdict": f"{base}?verdict=fail",
        "by type and absent verdict": f"{base}?type=tv_receiver&verdict=fail",
        "by day": f"{base}?date={_FIRST_DAY}",
        "from a day": f"{base}?from={_FIRST_DAY}",
        "absent verdict from a day": f"{base}?from={_FIRST_DAY}&verdict=fail",
    }


@contextmanager
def _holding(kind: str, count: int) -> Iterator[Service]:
    with services.scratch() as folder, new_location(kind, folder) as location:
        _fill(location, count)
        with services.limitline(location) as service:
            yield service


def _fill(location: Location, count: int) -> None:
    """Through the service's own inserts, but judging only once: 300 units a day."""
    submission, rulebook = Submission(workloads.small(), {}), shipped_rulebook()
    verdict = judge(submission, rulebook, today=_FIRST_DAY).verdict

    def draft(serial: int) -> evaluations.Draft:
        verdict.equipment.serial = str(serial)
        verdict.equipment.model = verdict.equipment.lot = "odd" if serial % 2 else "even"
        verdict.tested_on = _FIRST_DAY + timedelta(serial // 300)
        return evaluations.draft(submission, verdict, ANYONE)

    with closing(open_store(location)) as store:
        publications.adopt(store, rulebook, ())
        for first in range(0, count, _BATCH):
            drafts = [draft(serial) for serial in range(first, first + _BATCH)]
            with store.database.writing() as connection:
                evaluations.insert(connection, store.signer, drafts)
