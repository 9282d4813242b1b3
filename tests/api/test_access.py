import re
from functools import partial

import pytest

from limitline.api.routes.table import ROUTES
from limitline.records import keys
from limitline.records.location import Location
from limitline.records.replay import earlier_of
from tests.api.in_process import problem, serving
from tests.records import cable

OPERATIONS = [(method, route.path) for route in ROUTES for method in route.methods]
PUBLIC = {"/healthz", "/readyz", "/metrics", "/v1/schemas/{name}", "/v1/ledger/public-key"}


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "rebound.example"},
        {"Host": "localhost.example:8000"},
        {"Host": "127.0.0.1@rebound.example"},
        {"Origin": "https://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
        {"X-Forwarded-For": "192.0.2.1"},
        {"X-Forwarded-Proto": "https"},
        {"X-Real-IP": "192.0.2.1"},
        {"CF-Connecting-IP": "192.0.2.1"},
        {"Via": "1.1 proxy"},
    ],
)
def test_an_open_service_refuses_other_hosts_and_sites(shared, headers):
    assert "keys create" in problem(shared.post(headers=headers), 403)
    problem(shared.http.get("/v1/evaluations", headers=headers), 403)
    problem(shared.http.get("/metrics", headers=headers), 403)


def test_an_open_service_takes_its_own_page_and_a_link_to_it(shared):
    own = {
        "Host": "localhost:8000",
        "Origin": "http://localhost:8000",
        "Sec-Fetch-Site": "same-origin",
    }
    assert shared.post(headers=own).status_code == 201
    link = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}
    assert shared.http.get("/", headers=link).status_code == 200


def test_the_first_key_closes_every_data_route_for_good(service):
    key = service.key("acme", "lab")
    assert service.http.get("/healthz", headers={"Host": "lab.example"}).status_code == 200
    assert service.post(headers=key | {"Host": "lab.example"}).status_code == 201
    keys.revoke(service.store, key["Authorization"].split()[1])
    assert "revoked" in problem(service.post(headers=key), 401)
    for method, path in OPERATIONS:
        reply = service.http.request(method, re.sub(r"\{.*?\}", "x", path))
        assert (reply.status_code == 401) == (path not in PUBLIC), path
    assert service.post().headers["www-authenticate"] == "Bearer"


def test_another_labs_record_is_absent_on_every_route(service):
    ours, theirs = service.key("acme", "lab"), service.key("rival", "editor")
    parts = {"document": cable.document(file="scan"), "scan": cable.SCAN}
    same_key = {"Idempotency-Key": "k"}
    id = service.http.post("/v1/evaluations", files=parts, headers=ours | same_key).json()["id"]
    absent = "00000000-0000-4000-8000-000000000000"
    for method, path in OPERATIONS:
        if path.startswith("/v1/evaluations/{id}"):
            address = path.replace("{name:path}", "scan")
            ask = partial(service.http.request, method, json={"reason": "A test"})
            assert ask(address.format(id=id), headers=ours).is_success
            hidden, missing = (
                problem(ask(address.format(id=asked), headers=theirs), 404)
                for asked in (id, absent)
            )
            assert hidden == missing.replace(absent, id)
    for path in ("/v1/evaluations", "/v1/evaluations?org=acme", "/v1/ledger"):
        assert id in service.http.get(path, headers=ours).text
        assert id not in service.http.get(path, headers=theirs).text
    draft = cable.ruleset("2020.2", 1)
    impact = service.http.post("/v1/rulesets/cable/impact", json=draft, headers=theirs).json()
    assert impact == {"items": [], "examined": 0, "changed_elsewhere": 0, "next": None}
    assert earlier_of(service.store.database, "acme")(id).files["scan"].data == cable.SCAN
    assert earlier_of(service.store.database, "rival")(id) is None
    assert service.post(headers=theirs | same_key).status_code == 201


def test_only_the_standards_organisation_is_told_how_many_change_elsewhere(tmp_path):
    with serving(Location(tmp_path), standards_org="institute") as service:
        service.post(3.5, headers=service.key("acme", "lab"))

        def counts(org, role):
            impact = service.http.post(
                "/v1/rulesets/cable/impact",
                json=cable.ruleset("2020.2", 3),
                headers=service.key(org, role),
            ).json()
            return len(impact["items"]), impact["changed_elsewhere"]

        assert counts("institute", "editor") == (0, 1)
        assert counts("body", "auditor") == (1, 0)
        assert counts("rival", "editor") == (0, 0)


def test_each_role_does_its_own_job(service):
    early = service.post().headers["location"]
    lab, auditor = service.key("acme", "lab"), service.key("body", "auditor")
    address = service.post(headers=lab).headers["location"]
    entries = service.entries()
    problem(service.post(headers=auditor), 403)
    for headers in (lab, auditor):
        problem(service.publish(cable.ruleset("2020.2"), headers), 403)
    service.http.headers.update(auditor)
    assert service.http.post(f"{address}/replay").status_code == 200
    assert (
        service.http.post("/v1/evaluations?store=false", content=cable.document()).status_code
        == 200
    )
    assert [item["org"] for item in service.http.get("/v1/evaluations").json()["items"]] == [
        "acme",
        "local",
    ]
    first = service.http.get("/v1/ledger?limit=4").json()
    rest = service.http.get(f"/v1/ledger?cursor={first['next']}").json()
    chain = first["items"] + rest["items"]
    assert (len(chain), rest["next"], service.entries()) == (entries, None, entries)
    assert [entry["previous"] for entry in chain[1:]] == [entry["hash"] for entry in chain[:-1]]
    newest = service.http.get("/v1/ledger?limit=4&order=newest").json()
    older = service.http.get(f"/v1/ledger?order=newest&cursor={newest['next']}").json()
    assert newest["items"] + older["items"] == chain[::-1]
    assert service.http.get(early, headers=service.key("local", "lab")).status_code == 200
    problem(service.http.get(early, headers=lab), 404)


def test_a_key_over_its_rate_waits_and_others_do_not(tmp_path):
    with serving(Location(tmp_path), rate_limit=2) as service:
        busy, quiet = service.key("acme", "lab"), service.key("acme", "lab")
        replies = [service.http.get("/v1/whoami", headers=busy) for _ in range(3)]
        assert [reply.status_code for reply in replies[:2]] == [200, 200]
        problem(replies[2], 429)
        assert 1 <= int(replies[2].headers["retry-after"]) <= 30
        assert service.post(headers=quiet).status_code == 201
