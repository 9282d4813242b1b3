"""A small invented rule set, and revisions of it, for comparing versions."""

from limitline.rulebook.bases import resolve
from limitline.rulebook.version import RuleVersion

TITLE = {"en": "Widget", "ja": "部品"}
_METHOD = {
    "name": "difference",
    "title": TITLE,
    "types": ["A"],
    "inputs": {
        "sent": {"title": "Sent", "unit": "dBm"},
        "received": {"title": "Got", "unit": "dBm"},
    },
    "formula": "sent - received",
}
_RULES = {
    "loss": {
        "quantity": "loss",
        "sweep": "scan",
        "bands": [{"from": 10, "to": 100, "max": 4}, {"from": 100, "to": 500, "max": 6}],
    },
    "warranty": {"quantity": "warranty", "limit": {"min": 2}},
}
FIRST = RuleVersion(
    {
        "id": "widgets",
        "version": "1.1",
        "title": TITLE,
        "document": "WS:1",
        "effective_from": "2020-01-01",
        "types": {"A": {"title": TITLE, "introduced": "2015-06-01"}, "B": {"title": TITLE}},
        "absent_types": {"OLD": {"introduced": "2001-04-01", "withdrawn": "2012-04-01"}},
        "conditions": {"port": {"title": TITLE, "choices": ["a", "b"]}},
        "sweeps": {"scan": {"max_step_hz": 25e6, "reason": "Invented."}},
        "statistics": {
            "clause": {"section": "6"},
            "k": {"3": 2.04},
            "proportion": 0.8,
            "confidence": 0.8,
            "usual_minimum": 5,
        },
        "quantities": {
            "loss": {"title": TITLE, "unit": "dB", "conditions": ["port"], "methods": [_METHOD]},
            "warranty": {"title": TITLE, "unit": "year", "axis": "none"},
        },
        "tables": {
            "main": {"title": TITLE, "clause": {"table": "1"}, "types": ["A", "B"], "rules": _RULES}
        },
    }
)


def revised(version="1.2", of=FIRST, **patch):
    return resolve({"id": of.id, "version": version, "base": of.version, **patch}, lambda *_: of)


def rule(**patch):
    return revised(tables={"main": {"rules": {"loss": patch}}})


def bands(*line):
    return rule(bands=list(line))
