"""What holds for each route under /v1, the page's own included, and for any that is added."""

import re
import socket
from types import SimpleNamespace

import pytest

from limitline.api import access
from limitline.model.refusal import MAX_BYTES
from limitline.records.location import Location
from tests.api.in_process import serving
from tests.approvals.lab import RULEBOOK, Lab, document, loss, ok, scan

HOUSE = {
    "id": "house",
    "version": "1.1",
    "base": {"id": "cable", "version": "2020.1"},
    "tighten": [{"by": 0.5, "unit": "dB"}],
    "visibility": "private",
}
ON_TOP = HOUSE | {"id": "on-top", "base": {"id": "house", "version": "1.1"}}
NAMES = {"{version}": "1.1", "{type:path}": "CB-1", "{name:path}": "Lead"}
QUERIES = {
    "/v1/summary/margins": "rule=loss",
    "/v1/rulesets/{id}/limits": "type=CB-1",
    "/v1/rulesets/{id}/diff": "from=1.1&to=1.1",
    "/v1/rulesets/{id}/impact": "version=1.1",
    "/v1/page/limits": "ruleset=house&type=CB-1",
    "/v1/page/then-and-now": "ruleset=house&type=CB-1",
    "/v1/page/history": "ruleset=house",
    "/v1/page/comparison": "ruleset=house&old=1.1&new=1.1",
    "/v1/page/vocabulary": "ruleset=house&version=1.1",
    "/v1/page/house-base": "ruleset=house&version=1.1",
    "/v1/page/setup-file": "name=Lead&revision=1&part=table",
}
USES_THEIRS = document(loss(instruments=["Lead"]))
BODIES = {
    "/v1/evaluations": USES_THEIRS,
    "/v1/page/trial": USES_THEIRS,
    "/v1/page/trial/curves": USES_THEIRS,
    "/v1/page/presets": {"document": document(setup="Lead"), "files": []},
    "/v1/campaigns": document(setup="Lead"),
    "/v1/campaigns/{id}/issue": {"approved_by": "Quality manager"},
    "/v1/campaigns/{id}/reopen": {"reason": "A test"},
    "/v1/evaluations/{id}/void": {"reason": "A test"},
    "/v1/setups": {"name": "Other", "document": {"defaults": {"instruments": ["Lead"]}}},
    "/v1/rulesets": ON_TOP,
    "/v1/page/house-draft": ON_TOP | {"id": "draft"},
}
NAMING_NOTHING = {"/v1/traces", "/v1/instruments", "/v1/page/document", "/v1/page/evidence"}
"""When posted to. The checkpoint is left out too, as it is about the whole ledger."""


@pytest.fixture(scope="module")
def services(tmp_path_factory):
    """One on which a lab has something of every kind, and an empty one."""
    used, empty = (Location(tmp_path_factory.mktemp("routes")) for _ in range(2))
    with serving(used, RULEBOOK) as service, serving(empty, RULEBOOK) as other:
        lab = Lab(service.http, service.key("acme", "editor"))
        ok(service.publish(HOUSE, lab.headers))
        lab.instrument("Lead", 0.1)
        defaults = {"corrections": [{"file": "table"}]}
        lab.setup("Lead", {"table": scan(0.1)}, defaults=defaults)
        from_file = {"quantity": "loss", "file": "Lead", "conditions": {"core": "red"}}
        record = lab.judge(from_file, files={"Lead": scan(3)}, ruleset="house")
        campaign = lab.open()
        lab.judge(loss(), campaign=campaign)
        yield SimpleNamespace(
            used=service,
            empty=other,
            owner=lab.headers,
            ids={"evaluations": record["id"], "campaigns": campaign, "rulesets": "house"},
        )


def operations(services):
    for route in services.used.app.routes:
        if access.needs_key(route.path):
            address = route.path
            for kind, id in services.ids.items():
                address = address.replace(f"{kind}/{{id}}", f"{kind}/{id}")
            for place, name in NAMES.items():
                address = address.replace(place, name)
            query = "reason=A" if route.path == "/v1/rulesets" and "POST" in route.methods else ""
            yield min(route.methods), route.path, f"{address}?{QUERIES.get(route.path, query)}"


def as_seen(reply):
    return reply.status_code, re.sub(r'"(request_id|key_id|published_at)":"[^"]*"', "", reply.text)


def test_another_lab_gets_the_answers_of_an_empty_service(services):
    rivals = [(s.http, s.key("rival", "editor")) for s in (services.used, services.empty)]
    for method, path, address in operations(services):
        if path == "/v1/ledger/checkpoint" or (method == "POST" and path in NAMING_NOTHING):
            continue
        body = {"json": BODIES.get(path)} if method == "POST" else {}
        used, empty = (http.request(method, address, headers=key, **body) for http, key in rivals)
        if path == "/v1/ledger":
            assert [entry["org"] for entry in ok(used)["items"]] == ["rival"]
        else:
            assert as_seen(used) == as_seen(empty), path
        ok_for_owner = services.used.http.request(method, address, headers=services.owner, **body)
        assert ok_for_owner.is_success, (path, ok_for_owner.text)


def test_each_needs_a_key_and_refuses_too_large_a_body(services):
    http = services.used.http
    for method, path, address in operations(services):
        assert http.request(method, address).status_code == 401, path
        if method == "POST" and not path.endswith("/replay"):  # That one reads no body.
            head = f"Authorization: {services.owner['Authorization']}\r\nHost: localhost"
            request = f"POST {address} HTTP/1.1\r\n{head}\r\nContent-Length: {MAX_BYTES + 1}"
            with socket.create_connection(("127.0.0.1", http.base_url.port), 20) as connection:
                connection.sendall(f"{request}\r\n\r\n".encode())
                assert connection.recv(12)[-3:] == b"413", path
