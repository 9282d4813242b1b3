"""Short ways to post documents to the engine, under shipped rules or ones made on the spot."""

import json
from datetime import date

import numpy as np

from limitline.judging.documents import judge
from limitline.judging.submission import Submission, Upload
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.files import shipped_rulebook
from limitline.rulebook.version import RuleVersion

TITLE = {"en": "Test", "ja": "試験"}


def verdict_of(document, files=None, rulebook=None):
    body = json.dumps(document, default=lambda array: array.tolist()).encode()
    uploads = {name: Upload(name, data) for name, data in (files or {}).items()}
    held = rulebook or shipped_rulebook()
    return judge(Submission(body, uploads), held, today=date(2026, 11, 30)).verdict


def document(ruleset, type_name, measurements, attributes=None, **keys):
    equipment = {"type": type_name, "attributes": attributes or {}}
    return {
        "ruleset": ruleset,
        "scope": "submitted",
        "equipment": equipment,
        "measurements": list(measurements),
    } | keys


def receiver(*measurements, files=None, **keys):
    return verdict_of(document("cispr-13", "tv_receiver", measurements, **keys), files)


def part(type_name, *measurements, files=None, **keys):
    return verdict_of(document("bls-tv", type_name, measurements, **keys), files)


def sweep(quantity, unit, mhz, values, conditions=None, **keys):
    levels = np.broadcast_to(values, np.shape(mhz))
    return {
        "quantity": quantity,
        "unit": unit,
        "conditions": conditions or {},
        "frequency_unit": "MHz",
        "frequencies": np.asarray(mhz, dtype=float),
        "values": [None if np.isnan(level) else float(level) for level in levels],
    } | keys


MAINS_MHZ = np.round(np.linspace(0.15, 30, 598), 6)  # 50 kHz apart
SPLITTER_MHZ = np.r_[np.arange(10, 771, 2.0), np.arange(1000, 3225, 8.0)]


def mains(detector, values, mhz=MAINS_MHZ, conditions=None, **keys):
    conditions = {"detector": detector} | (conditions or {})
    return sweep("mains_voltage", "dBuV", mhz, values, conditions, **keys)


def loss(values, mhz=SPLITTER_MHZ, port="out1", **keys):
    return sweep("distribution_loss", "dB", mhz, values, {"port": port}, **keys)


def with_points(mhz, floor, points):
    values = np.full(len(mhz), float(floor))
    for at, level in points.items():
        (index,) = np.flatnonzero(np.isclose(mhz, at))
        values[index] = level
    return values


def by_detector(verdict):
    return {result.conditions["detector"]: result for result in verdict.results}


def made_up(rule, quantity=None, **keys):
    """A rule set `own` with the type `thing`, the quantity `level` and this one rule."""
    axis = "frequency" if "bands" in rule else "none"
    return {
        "id": "own",
        "version": "1.1",
        "title": TITLE,
        "document": "A made-up standard",
        "types": {"thing": {"title": TITLE}},
        "quantities": {"level": {"title": TITLE, "unit": "dB", "axis": axis} | (quantity or {})},
        "tables": {
            "one": {
                "title": TITLE,
                "clause": {"section": "1"},
                "rules": {"level": {"quantity": "level"} | rule},
            }
        },
    } | keys


def under(ruleset, *measurements, attributes=None, **keys):
    posted = document("own", "thing", measurements, attributes, **keys)
    return verdict_of(posted, rulebook=Rulebook([RuleVersion(ruleset)]))
