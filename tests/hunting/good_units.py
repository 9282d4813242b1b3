"""A document that passes, for every type of every shipped rule set."""

import json
from datetime import date

import numpy as np

from limitline import shipped
from limitline.engine.plans.plan import plan_for
from limitline.rulebook.files import shipped_rulebook
from tests.bls.parts import good_part
from tests.engine.bench import document, verdict_of

DAY = date(2026, 11, 30)
TYPES = [
    (ruleset, name)
    for ruleset in shipped_rulebook().ids
    for name in shipped_rulebook().in_force(ruleset, DAY).ruleset.types
]
_EXAMPLES = {"bls-tv-system": "system-measured.json", "fm-gap-filler": "fm-gap-filler.json"}
_QUIET = {"dBµV": 15, "dBµV/m": 15, "dBpW": 10, "dBµA": -20, "dBm": -90, "nW": 0.01, "µV/m": 5}


def good_unit(ruleset, type_name):
    if ruleset == "bls-tv":
        return document(ruleset, type_name, good_part(type_name), scope="full")
    if ruleset in _EXAMPLES:
        posted = json.loads((shipped.EXAMPLES / _EXAMPLES[ruleset]).read_text("utf-8"))
        posted["equipment"]["type"] = type_name
    else:
        posted = plan_for(shipped_rulebook().in_force(ruleset, DAY), type_name, on=DAY).document
        posted["measurements"] = [_quiet(m) for m in posted["measurements"]]
    return _what_passes(posted | {"scope": "submitted"})


def _quiet(blank):
    level = _QUIET.get(blank.get("unit"), 0)
    if "unit" not in blank:
        return blank | {"value": True}
    if "values" not in blank:
        return blank | {"value": level}
    return blank | {"values": (level + np.arange(len(blank["values"])) % 3 * level / 50).tolist()}


def _what_passes(posted):
    """Without the quantities that cannot pass, such as one whose limit is not held."""
    stopped = {r.quantity for r in verdict_of(posted).results if r.status != "pass"}
    kept = [m for m in posted["measurements"] if m["quantity"] not in stopped]
    return posted | {"measurements": kept}
