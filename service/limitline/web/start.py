"""What the page must know before it shows anything: its words, the units and the examples."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from limitline import shipped
from limitline.model.units import UNITS
from limitline.reports.blocks import MARKS
from limitline.web.wording import page_phrases


@cache
def start() -> dict[str, Any]:
    return {
        "phrases": page_phrases(),
        "marks": MARKS,
        "units": {name: unit.dimension for name, unit in UNITS.items()},
        "examples": [_example(path) for path in sorted(shipped.EXAMPLES.glob("*.json"))],
    }


def _example(path: Path) -> dict[str, Any]:
    document = json.loads(path.read_bytes())
    sources = [s for m in document.get("measurements", []) for s in (m, *m.get("corrections", []))]
    return {
        "name": path.stem,
        "ruleset": document["ruleset"],
        "files": sorted({source["file"] for source in sources if "file" in source}),
    }
