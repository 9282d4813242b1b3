"""A lab's calls to a service, and a small standard to make them against."""

import json
from dataclasses import dataclass

import httpx

from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import RuleVersion
from tests.records import cable

EQUIPMENT = {"type": "CB-1", "model": "同軸-5C", "serial": "0001"}
YEAR = {"calibrated_on": "2024-01-01", "calibration_due": "2024-12-31"}


def standard(version="2020.1", limit=4.0):
    """The cable standard, with its loss for each of two cores, and two attestations."""
    content = cable.ruleset(version, limit)
    content["conditions"] = {"core": {"title": cable.title("Core"), "choices": ["red", "blue"]}}
    content["quantities"]["loss"]["conditions"] = ["core"]
    rules = content["tables"]["one"]["rules"]
    rules["loss"]["each"] = {"core": ["red", "blue"]}
    for name in ("audited", "marked"):
        quantity = {"title": cable.title(name), "axis": "none", "company_wide": name == "audited"}
        content["quantities"][name] = quantity
        rules[name] = {"quantity": name}
        content["cases"]["one"].append({"name": name, "rule": name, "points": [[None, True, None]]})
    return content


RULEBOOK = Rulebook([RuleVersion(standard())])


def loss(level=3.0, core="red", **more):
    """A flat sweep. The limit is 4 dB."""
    readings = {"frequencies": [10, 100], "values": [level, level], "frequency_unit": "MHz"}
    return {"quantity": "loss", "unit": "dB", "conditions": {"core": core}} | readings | more


def answer(quantity, value=True):
    return {"quantity": quantity, "value": value}


def scan(level):
    return f"Frequency (MHz),Loss (dB)\n10,{level}\n100,{level}\n".encode()


def document(*measurements, **more):
    terms = {"ruleset": "cable", "tested_on": "2024-05-01", "equipment": EQUIPMENT}
    return terms | {"scope": "submitted", "measurements": measurements} | more


def margin(verdict, rule="loss"):
    return next(result["margin"] for result in verdict["results"] if result["rule"] == rule)


def ok(reply):
    assert reply.is_success, reply.text
    return reply.json()


@dataclass
class Lab:
    http: httpx.Client
    headers: dict | None = None

    def send(self, path, content, files=None, **headers):
        headers = (self.headers or {}) | headers
        if not files:
            return self.http.post(f"/v1/{path}", json=content, headers=headers)
        parts = {"document": json.dumps(content)} | {n: (n, data) for n, data in files.items()}
        return self.http.post(f"/v1/{path}", files=parts, headers=headers)

    def ask(self, path):
        return self.http.get(f"/v1/{path}", headers=self.headers)

    def get(self, path):
        return ok(self.ask(path))

    def post(self, *measurements, files=None, **more):
        return self.send("evaluations", document(*measurements, **more), files)

    def judge(self, *measurements, **more):
        return ok(self.post(*measurements, **more))

    def instrument(self, name, offset=None, **more):
        correction = {} if offset is None else {"correction": {"offset": offset}}
        return ok(self.send("instruments", {"name": name} | YEAR | correction | more))

    def setup(self, name, files=None, **content):
        return ok(self.send("setups", {"name": name, "document": content}, files))

    def open(self, **more):
        return ok(self.send("campaigns", document(**{"scope": "full"} | more)))["id"]

    def issue(self, campaign, **more):
        return self.send(f"campaigns/{campaign}/issue", {"approved_by": "Quality manager"} | more)

    def void(self, record, reason="The wrong lead was used."):
        return self.send(f"evaluations/{record['id']}/void", {"reason": reason})

    def standing(self, record):
        return self.get(f"evaluations/{record['id']}/standing")

    def replay(self, record):
        return ok(self.send(f"evaluations/{record['id']}/replay", None))
