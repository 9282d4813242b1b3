"""Where each of a verdict's measurements was posted, so that the page can correct it there."""

import re
from typing import Any

from limitline.model.verdict import Verdict
from limitline.reports.words import Words

_MEASUREMENT = re.compile(r"/measurements/(\d+)")


def index_in(pointer: str) -> int | None:
    found = _MEASUREMENT.match(pointer)
    return int(found[1]) if found else None


def source_of(verdict: Verdict, index: int, words: Words) -> dict[str, Any]:
    """`index` is within the `step` of a campaign, or else within the verdict's own document."""
    read = [item for item in verdict.inputs if item.measurement == index]
    file = next((item.file for item in read if item.file), None)
    quantities = dict.fromkeys(item.quantity for item in read if item.quantity)
    source = {
        "step": None,
        "index": index,
        "file": file,
        "name": file or words.joined(words.named("quantities", name) for name in quantities),
        "single": not file and [item.points for item in read] == [1],
        "sweep": any(item.from_hz != item.to_hz for item in read),
    }
    for step in verdict.steps or []:
        if 0 <= index - step.first_measurement < step.measurement_count:
            return source | {"step": step.id, "index": index - step.first_measurement}
    return source
