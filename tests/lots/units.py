"""Cables with two limits: a loss of at most 4 dB, and a shielding of at least 60 dB."""

from tests.records import cable


def ruleset():
    content = cable.ruleset(id="shielded")
    content["quantities"]["shielding"] = {"title": cable.title("Shielding"), "unit": "dB"}
    rule = {"quantity": "shielding", "bands": [{"from": 10, "to": 100, "min": 60}]}
    content["tables"]["one"]["rules"]["shielding"] = rule
    case = {"name": "At and under", "rule": "shielding", "points": [[50, 60, 0], [50, 59, -1]]}
    content["cases"]["one"].append(case)
    return content


def document(serial, *, lot="L1", model="5C", day=1, scope="submitted", more=None, **readings):
    sweep = {"unit": "dB", "frequency_unit": "MHz", "frequencies": [10, 100]}
    return {
        "ruleset": "shielded",
        "tested_on": f"2024-05-{day:02}",
        "scope": scope,
        "equipment": {"type": "CB-1", "model": model, "serial": serial, "lot": lot},
        "measurements": [sweep | {"quantity": q, "values": [v, v]} for q, v in readings.items()],
    } | (more or {})


def post(service, serial, *, headers=None, **fields):
    reply = service.http.post("/v1/evaluations", json=document(serial, **fields), headers=headers)
    assert reply.status_code == 201, reply.text
    return reply.json()["id"]


def void(service, evaluation):
    reply = service.http.post(f"/v1/evaluations/{evaluation}/void", json={"reason": "Loose plug"})
    assert reply.status_code == 201, reply.text
