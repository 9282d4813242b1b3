import gzip
import json
import socket

import pytest

from limitline.api import bodies, problems
from limitline.model.refusal import MAX_BYTES, Fault, Refusal
from tests.api.in_process import problem
from tests.records import cable

GOOD = cable.document()
FORM = {"Content-Type": "multipart/form-data; boundary=b"}
PART = b"--b\r\nContent-Disposition: form-data; name=%s\r\n\r\n%s\r\n"
GZIP = {"Content-Encoding": "gzip"}
TINY = {"quantity": "loss", "unit": "dB", "value": 1}

BODIES = {
    "empty": (b"", {}, 422),
    "cut short": (GOOD[:-20], {}, 422),
    "not an object": (b"[]", {}, 422),
    "nested too deep": (b"[" * 100_000 + b"]" * 100_000, {}, 422),
    "duplicate key": (GOOD.replace(b"{", b'{"ruleset": "x", ', 1), {}, 422),
    "misspelt key": (GOOD.replace(b"values", b"valeus"), {}, 422),
    "long key": (GOOD.replace(b"values", b"v" * 100_000), {}, 422),
    "boolean reading": (GOOD.replace(b"3.5", b"true"), {}, 422),
    "text readings": (GOOD.replace(b"3.5", b'"3.5",' * 50_000 + b"1"), {}, 422),
    "infinity": (GOOD.replace(b"3.5", b"1e999"), {}, 422),
    "lone surrogate": (GOOD.replace(b"0001", rb"\ud800"), {}, 422),
    "NUL": (GOOD.replace(b"0001", rb"\u0000"), {}, 422),
    "thousands of measurements": (cable.document(measurements=[TINY] * 20_000), {}, 422),
    "unknown rule set": (cable.document(ruleset="nonesuch"), {}, 422),
    "unknown type": (cable.document(type="nonesuch"), {}, 422),
    "multipart without boundary": (GOOD, {"Content-Type": "multipart/form-data"}, 422),
    "multipart cut short": (PART % (b"document", GOOD), FORM, 422),
    "multipart that is JSON": (GOOD, FORM, 422),
    "multipart without document": (PART % (b"doc", GOOD) + b"--b--", FORM, 422),
    "two documents": (PART % (b"document", GOOD) * 2 + b"--b--", FORM, 422),
    "thousands of parts": (PART % (b"x", b"1") * 5000 + b"--b--", FORM, 413),
    "gzip cut short": (gzip.compress(GOOD)[:-4], GZIP, 422),
    "gzip that is not": (GOOD, GZIP, 422),
    "unknown encoding": (GOOD, {"Content-Encoding": "br"}, 415),
    "long idempotency key": (GOOD, {"Idempotency-Key": "k" * 201}, 422),
}


@pytest.mark.parametrize("name", BODIES)
def test_a_bad_body_gets_a_short_problem_and_stores_nothing(shared, name):
    body, headers, status = BODIES[name]
    reply = shared.http.post("/v1/evaluations", content=body, headers=headers)
    problem(reply, status)
    assert shared.entries() == 2


def test_a_fault_is_pointed_at(shared):
    reply = shared.http.post("/v1/evaluations", content=GOOD.replace(b"values", b"valeus"))
    assert reply.json()["errors"][0]["pointer"] == "/measurements/0/valeus"
    assert "Did you mean 'values'" in reply.json()["detail"]


@pytest.mark.parametrize(
    ("method", "path", "status"),
    [
        ("GET", "/v1/nonesuch", 404),
        ("GET", "/nonesuch" + "x" * 20_000, 404),
        ("DELETE", "/v1/evaluations/x", 405),
        ("GET", "/v1/evaluations/%00", 404),
        ("GET", "/v1/evaluations?serial=%00", 422),
        ("GET", "/v1/evaluations?limit=0", 422),
        ("GET", "/v1/evaluations?verdict=pass&verdict=fail", 422),
        ("GET", "/v1/evaluations?cursor=" + "9" * 30, 422),
        ("GET", "/v1/evaluations?date=31/11/2026", 422),
        ("POST", "/v1/evaluations?stor=false", 422),
        ("GET", "/v1/rulesets/cable/limits?type=CB-1&frequency_hz=nan", 422),
        ("GET", "/v1/rulesets/cable/limits?type=CB-1&known_at=0001-01-01T00:00", 422),
        ("GET", "/v1/rulesets/cable/diff", 422),
        ("GET", "/v1/schemas/..%5Cpyproject.toml", 404),
    ],
    ids=lambda value: str(value)[:60],
)
def test_the_frameworks_own_errors_are_problems_too(shared, method, path, status):
    problem(shared.http.request(method, path), status)


def answer_to(service, head, body=b""):
    with socket.create_connection(("127.0.0.1", service.http.base_url.port), timeout=30) as line:
        line.sendall(
            b"POST /v1/evaluations HTTP/1.1\r\nHost: localhost\r\n" + head + b"\r\n\r\n" + body
        )
        return line.recv(12)


def test_a_body_declared_too_large_is_refused_before_it_is_sent(shared):
    assert answer_to(shared, b"Content-Length: %d" % (MAX_BYTES + 1)) == b"HTTP/1.1 413"


def test_a_chunked_or_packed_body_is_cut_off_at_the_cap(shared):
    chunks = [b" " * 2**20] * 65
    problem(shared.http.post("/v1/evaluations", content=iter(chunks)), 413)
    packed = gzip.compress(b"".join(chunks), 1)
    problem(shared.http.post("/v1/traces", content=packed, headers=GZIP), 413)


def test_a_body_that_stalls_times_out(shared, monkeypatch):
    monkeypatch.setattr(bodies, "_STALL_S", 0.05)
    assert answer_to(shared, b"Content-Length: 100", b"{") == b"HTTP/1.1 408"


def test_large_uploads_wait_when_too_much_is_held_and_the_count_recovers(shared, monkeypatch):
    monkeypatch.setattr(bodies, "_HELD_BYTES", 3 * 2**20)
    for megabytes, status in [(4, 503), (2, 200), (2, 200)]:
        reply = shared.http.post(
            "/v1/evaluations?store=false", content=GOOD + b" " * megabytes * 2**20
        )
        assert (reply.status_code, "retry-after" in reply.headers) == (status, status == 503)


def test_the_longest_refusal_fits_in_ten_kilobytes():
    fault = Fault("\x01" * 600, "\x01" * 200, "\x01" * 120, 1, "unit", ("\x01" * 60,) * 50)
    reply = problems.problem_for({"limitline.request_id": "r"}, Refusal.of([fault] * 10))
    assert len(reply.body) < 10_000
    assert json.loads(reply.body)["errors"]


def test_a_fault_of_our_own_is_a_problem_that_gives_nothing_away(shared, monkeypatch, caplog):
    monkeypatch.setattr("limitline.api.routes.evaluations._judge", lambda *_: {}["secret"])
    assert "secret" not in problem(shared.post(), 500)
    assert "KeyError" in caplog.text
