"""The largest set of BLT's forms: a dish's 49 sheets."""

from collections.abc import Iterator
from functools import partial

import orjson

from benchmarks import services
from benchmarks.figures import Figure, medians, ms
from tests.reports.approvals import dish


def largest_set() -> Iterator[Figure]:
    with services.limitline() as ours:
        record = orjson.loads(ours.post(orjson.dumps(dish(step_deg=0.1))))
        address = f"/v1/evaluations/{record['id']}/report?lang=ja"
        for format in ("pdf", "html"):
            forms, report = medians(
                3,
                partial(ours.get, f"{address}&format={format}&layout=forms"),
                partial(ours.get, f"{address}&format={format}"),
            )
            behind = f"{forms / report:.1f} × the same record's test report, {ms(report)}"
            yield Figure(f"A dish's 49 forms as {format.upper()}", forms, "s", behind, at_most=5)
