"""House sets on the shipped standards, and documents to try them with."""

import copy
import json

from limitline.judging.drafts import check_draft, read_draft
from limitline.rulebook.files import shipped_rulebook
from tests.engine.bench import document, verdict_of

CISPR = {"id": "cispr-13", "version": "4.2.2"}
QUASI_PEAK = "mains_voltage.quasi_peak"
AVERAGE = "mains_voltage.average"


def house(base=CISPR, **keys):
    return {"id": "acme", "version": "1.1", "base": base} | keys


def tighter(by=6, base=CISPR, **selectors):
    return house(base, tighten=[{"by": by, "unit": "dB"} | selectors])


def with_middle_band(limit, rule_id=AVERAGE, **keys):
    """CISPR 13 with another mains limit from 0.5 to 5 MHz, and a case for that band alone."""
    rule = shipped_rulebook().get(**names(CISPR)).content["tables"]["table-01"]["rules"][rule_id]
    bands = copy.deepcopy(rule["bands"])
    bands[1]["max"] = limit
    case = {"name": "Our band", "rule": rule_id, "points": [[1, limit, 0]]}
    return (
        house(tables={"table-01": {"rules": {rule_id: {"bands": bands}}}}, cases={"own": [case]})
        | keys
    )


def names(ref):
    return {"ruleset_id": ref["id"], "version": ref["version"]}


def published(*drafts):
    """The shipped rulebook and these, each vetted as the service would."""
    rulebook = shipped_rulebook()
    for draft in drafts:
        version, _ = read_draft(json.dumps(draft).encode(), rulebook, "acme-labs")
        check_draft(version, rulebook, run_cases=True)
        rulebook = rulebook.adding(version)
    return rulebook


def mains_at(mhz, level, ruleset="acme", **keys):
    """Both detectors read `level` at one frequency, and a search found nothing else."""
    measurements = [
        {
            "quantity": "mains_voltage",
            "conditions": {"detector": detector, "line": "max"},
            "unit": "dBuV",
            "frequency_unit": "MHz",
            "searched": [0.15, 30],
            "frequencies": [mhz],
            "values": [level],
        }
        for detector in ("quasi_peak", "average")
    ]
    return document(ruleset, "tv_receiver", measurements, tested_on="2026-11-30", **keys)


def judged(posted, *drafts):
    return verdict_of(posted, rulebook=published(*drafts))


def result_of(verdict, rule_id=AVERAGE):
    return next(result for result in verdict.results if result.rule == rule_id)
