"""Posting BLS TV measurements to the engine, as a bench would."""

import json
from datetime import date

import numpy as np

from limitline.judging.documents import judge
from limitline.judging.submission import Submission, Upload
from limitline.rulebook.files import shipped_rulebook

TODAY = date(2026, 11, 30)


def verdict_of(type_name, measurements, *, files=None, attributes=None, **keys):
    document = {
        "ruleset": "bls-tv",
        "scope": "submitted",
        "equipment": {"type": type_name, "attributes": attributes or {}},
        "measurements": measurements,
    }
    uploads = {name: Upload(name, data) for name, data in (files or {}).items()}
    submission = Submission(json.dumps(document | keys).encode(), uploads)
    return judge(submission, shipped_rulebook(), today=TODAY).verdict


def results_of(type_name, *measurements, **keys):
    return {r.rule: r for r in verdict_of(type_name, list(measurements), **keys).results}


def not_passed(verdict):
    return {r.rule: r.status for r in verdict.results if r.status != "pass"}


def grid(low, high, step):
    """From `low` in even steps, ending exactly on `high`."""
    return np.append(np.arange(low, high - 1e-9, step), high).round(6)


def sweep(quantity, unit, mhz, values, **conditions):
    return {
        "quantity": quantity,
        "unit": unit,
        "conditions": conditions,
        "frequency_unit": "MHz",
        "frequencies": np.asarray(mhz, float).tolist(),
        "values": np.broadcast_to(values, len(mhz)).astype(float).tolist(),
    }


def pattern(quantity, mhz, angles, levels, unit="dB", **conditions):
    return {
        "quantity": quantity,
        "unit": unit,
        "conditions": conditions,
        "frequency_unit": "MHz",
        "frequency": mhz,
        "angles": np.asarray(angles, float).tolist(),
        "values": np.broadcast_to(levels, len(angles)).astype(float).tolist(),
    }


def single(quantity, unit, value, **conditions):
    return {"quantity": quantity, "unit": unit, "value": value, "conditions": conditions}


def by_method(quantity, method, mhz=None, conditions=None, **inputs):
    where = {} if mhz is None else {"frequency_unit": "MHz", "frequency": mhz}
    named = {"quantity": quantity, "method": method, "conditions": conditions or {}}
    return named | where | {"inputs": inputs}
