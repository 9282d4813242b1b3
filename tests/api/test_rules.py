from datetime import datetime, timedelta

import pytest

from tests.api.in_process import problem, serving
from tests.records import cable


def tighter(limit, **identity):
    """Only what differs from the first version."""
    whole = cable.ruleset(limit=limit)
    patch = {"tables": {"one": {"rules": whole["tables"]["one"]["rules"]}}, "cases": whole["cases"]}
    return {"id": "cable", "base": {"id": "cable", "version": "2020.1"}} | patch | identity


def test_a_version_goes_live_on_another_worker_and_history_says_who_and_why(service, location):
    with serving(location) as other:
        assert other.post(3.5).json()["verdict"] == "pass"
        editor = service.key("institute", "editor")
        reply = service.publish(tighter(3, version="2020.2"), editor)
        assert reply.status_code == 201
        other.http.headers.update(editor)
        assert other.post(3.5).json()["verdict"] == "fail"
        assert other.post(3.5, version="2020.1").json()["verdict"] == "pass"
        assert other.http.get(reply.headers["location"]).json()["digest"] == reply.json()["digest"]
        first, second = other.http.get("/v1/rulesets/cable/history?type=thin").json()["items"]
        assert first["published_by"].startswith("Limitline ")
        assert (second["published_by"], second["reason"]) == ("institute", "A test")
        diff = other.http.get("/v1/rulesets/cable/diff?from=2020.1&to=2020.2&type=thin").json()
        assert diff["changes"] == second["changes"] != []
        assert other.http.get("/v1/rulesets/cable").json()["current"] == "2020.2"


def test_what_get_returns_is_accepted_with_the_reason_in_any_place(service):
    held = service.http.get("/v1/rulesets/cable/versions/2020.1").json()
    assert service.publish(held).status_code == 200
    bodies = {
        "Key": held | {"version": "2020.2", "reason": "Key"},
        "Envelope": {"ruleset": held | {"version": "2020.3"}, "reason": "Envelope"},
        "Changes": held | {"version": "2020.4", "changes": "Changes"},
    }
    for reason, body in bodies.items():
        assert service.http.post("/v1/rulesets", json=body).json()["reason"] == reason
    copied = bodies["Changes"] | {"version": "2020.5"}
    assert "Say why" in problem(service.http.post("/v1/rulesets", json=copied), 422)


@pytest.mark.parametrize(
    ("content", "status", "words"),
    [
        (cable.ruleset(limit=9), 409, "never changes"),
        (cable.ruleset(id="ca-ble"), 409, "reads like"),
        (cable.ruleset("2020.2", 3, cases=cable.ruleset()["cases"]), 422, "/cases/one/0"),
        (cable.ruleset("2020.2", cases={}), 422, "case"),
        (cable.ruleset("2020.2", titel="x"), 422, "Did you mean 'title'"),
        (cable.ruleset("2020.2", types=7), 422, "/types"),
        (tighter(3, version="2020.2", base="1999.1"), 422, "/base"),
        ([], 422, "JSON object"),
        ({}, 422, "required"),
    ],
)
def test_a_bad_version_is_not_published(shared, content, status, words):
    before = shared.entries()
    assert words in problem(shared.publish(content), status)
    assert shared.entries() == before


@pytest.mark.parametrize(("key", "number"), [("from", -1e308), ("to", 10**30), ("max", 1e308)])
def test_a_number_that_would_overflow_is_refused_where_it_stands(shared, key, number):
    content = cable.ruleset("2020.2")
    content["tables"]["one"]["rules"]["loss"]["bands"][0][key] = number
    for reply in (
        shared.publish(content),
        shared.http.post("/v1/rulesets/cable/impact", json=content),
    ):
        assert f"/bands/0/{key}: This number is too large" in problem(reply, 422)


def test_a_huge_formula_is_refused(shared):
    content = cable.ruleset("2020.2")
    content["tables"]["one"]["rules"]["loss"]["bands"][0]["max"] = "1+" * 500_000 + "1"
    assert "/bands/0/max" in problem(shared.publish(content), 422)


def test_a_rule_set_stays_with_the_organisation_that_began_it(location):
    with serving(location, standards_org="institute") as service:
        institute, acme = service.key("institute", "editor"), service.key("acme", "editor")
        assert "new `id`" in problem(service.publish(tighter(3, version="2020.2"), acme), 403)
        assert service.publish(tighter(3, version="2020.2"), institute).status_code == 201
        assert service.publish(tighter(2, id="acme", version="1.1"), acme).status_code == 201
        problem(service.publish(tighter(9, id="acme", version="1.2"), institute), 403)


def test_limits_are_given_as_in_force_and_as_known(service):
    published = service.publish(tighter(3, version="2020.2")).json()["published_at"]
    service.publish(cable.ruleset("2024.1", 2))
    before = datetime.fromisoformat(published) - timedelta(microseconds=1)

    def ask(query):
        return service.http.get(f"/v1/rulesets/cable/limits?type=cb1&frequency_hz=5e7&{query}")

    assert ask("").json()["ruleset"]["version"] == "2024.1"
    assert ask("as_of=2023-12-31").json()["ruleset"]["version"] == "2020.2"
    assert ask(f"known_at={published}").json()["ruleset"]["version"] == "2020.2"
    assert ask(f"known_at={before.isoformat()}").json()["ruleset"]["version"] == "2020.1"
    assert "first held" in problem(ask("known_at=2001-01-01"), 404)
    assert "earliest" in problem(ask("as_of=2019-12-31"), 404)
    assert "Did you mean 'as_of'" in problem(ask("asof=2023-12-31"), 422)


def test_a_type_says_what_to_measure(shared):
    plan = shared.http.get("/v1/rulesets/cable/types/ｃｂ－１").json()
    assert plan["document"]["equipment"]["type"] == "CB-1"
    assert "CB-1" in problem(shared.http.get("/v1/rulesets/cable/types/CB-11"), 404)
    problem(shared.http.get("/v1/rulesets/cable/types/CB-1?attributes=[1]"), 422)


def test_replay_says_what_differs_and_leaves_the_record(service):
    reply = service.post(3.5)
    address = reply.headers["location"]
    service.publish(tighter(3, version="2020.2"))
    same = service.http.post(f"{address}/replay").json()
    assert (same["verdict"], same["reproduced"], same["differences"]) == ("pass", True, [])
    other = service.http.post(f"{address}/replay?version=2020.2").json()
    assert (other["verdict"], other["reproduced"]) == ("fail", False)
    assert {"rule": "loss", "field": "margin", "before": 0.5, "after": -0.5} in other["differences"]
    assert service.http.get(address).content == reply.content
    problem(service.http.post(f"{address}/replay?version=2020.9"), 404)


def test_impact_pages_through_the_verdicts_that_would_change_and_publishes_nothing(service):
    service.publish(cable.ruleset("2025.1"))
    ids = {loss: service.post(loss).json()["id"] for loss in (2.5, 3.2, 3.8, 4.5, 3.9)}
    service.post(3.5, tested_on="2025-06-01")
    entries, draft = service.entries(), tighter(3, version="2020.2")
    changed, cursor = [], ""
    while cursor is not None:
        page = service.http.post(
            f"/v1/rulesets/cable/impact?limit=2&cursor={cursor}", json=draft
        ).json()
        assert page["examined"] <= 2
        changed += [(item["id"], item["before"], item["after"]) for item in page["items"]]
        cursor = page["next"]
    assert changed == [(ids[loss], "pass", "fail") for loss in (3.9, 3.8, 3.2)]
    assert service.entries() == entries
    own = service.http.post(
        "/v1/rulesets/acme/impact", json=tighter(3.85, id="acme", version="1.1")
    )
    assert [item["id"] for item in own.json()["items"]] == [ids[3.9]]
