"""One client's slow work does not hold up another's. The slow work here waits to be released."""

import asyncio
import json
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest

from limitline import reports
from limitline.api import express, lanes
from limitline.api.routes import rulesets
from limitline.records import library
from limitline.records.location import Location
from limitline.rulebook.version import RuleVersion
from tests.api.in_process import serving
from tests.records import cable


@pytest.fixture
def service(tmp_path, monkeypatch):
    monkeypatch.setattr(lanes, "_TURN_S", 0.01)
    with serving(Location(tmp_path)) as started:
        started.http.timeout = 20
        yield started


@contextmanager
def stalling(monkeypatch, module, name, when):
    """Gives a semaphore that counts the calls that are held."""
    held, release, real = threading.Semaphore(0), threading.Event(), getattr(module, name)

    def slow(*args, **options):
        if when(*args, **options):
            held.release()
            release.wait(60)
        return real(*args, **options)

    monkeypatch.setattr(module, name, slow)
    try:
        yield held
    finally:
        release.set()


def test_small_documents_that_take_for_ever_hold_up_nobody_else(service, monkeypatch):
    # One slow document has closed the express way.
    monkeypatch.setattr(express, "_SLOW_S", 0)
    monkeypatch.setattr(express, "_CLOSED_FOR", 1e9)
    service.post()
    greedy, other = service.key("acme", "lab"), service.key("rival", "lab")
    with (
        ThreadPoolExecutor(40) as benches,
        stalling(monkeypatch, library, "judge", lambda s, *_, **__: b"slow" in s.document) as held,
    ):
        posts = [benches.submit(service.post, serial="slow", headers=greedy) for _ in range(8)]
        assert all(held.acquire(timeout=20) for _ in posts)
        assert service.post(headers=greedy).status_code == 201
        posts += [benches.submit(service.post, serial="slow", headers=greedy) for _ in range(32)]
        assert all(held.acquire(timeout=20) for _ in range(8))
        for probe in ("/healthz", "/readyz"):
            assert service.http.get(probe).status_code == 200
        assert service.post(headers=other).status_code == 201
    assert {post.result().status_code for post in posts} == {201}


@pytest.mark.parametrize(
    ("more", "admitted"),
    [
        ({}, True),
        ({"ruleset": "acme"}, False),
        ({"building": {}}, False),
        ({"setup": "bench-1"}, False),
        ({"measurements": [{}] * 5}, False),
        ({"measurements": [{"instruments": ["LISN-1"]}]}, False),
        ({"note": "x" * 300_000}, False),
    ],
)
def test_only_a_small_plain_document_is_judged_on_the_event_loop(more, admitted):
    house = RuleVersion(cable.ruleset() | {"id": "acme"}, org="acme")
    body = json.dumps(json.loads(cable.document()) | more).encode()

    found = express.Express().admitted(body, "application/json", cable.RULEBOOK.adding(house))

    assert (found is not None) == admitted


def test_many_slow_questions_hold_up_no_other_keys(service, monkeypatch):
    greedy, other = service.key("acme", "lab"), service.key("rival", "lab")
    with (
        ThreadPoolExecutor(50) as readers,
        stalling(monkeypatch, rulesets, "history", lambda *_, **__: True) as held,
    ):
        address = "/v1/rulesets/cable/history"
        asked = [readers.submit(service.http.get, address, headers=greedy) for _ in range(50)]
        assert all(held.acquire(timeout=20) for _ in range(8))
        assert not held.acquire(timeout=0.2)
        for page in ("/v1/evaluations", "/metrics"):
            assert service.http.get(page, headers=other).status_code == 200
    assert {reply.result().status_code for reply in asked} == {200}


def test_abandoned_pdfs_hold_up_no_other_report(service, monkeypatch):
    report = f"{service.post().headers['location']}/report"
    with stalling(monkeypatch, reports, "render", lambda *_, **k: k["format"] == "pdf") as held:
        for _ in range(2):
            with socket.create_connection(("127.0.0.1", service.http.base_url.port)) as browser:
                browser.sendall(
                    f"GET {report}?format=pdf HTTP/1.1\r\nHost: localhost\r\n\r\n".encode()
                )
                assert held.acquire(timeout=20)
        for format in ("csv", "html"):
            assert service.http.get(f"{report}?format={format}").status_code == 200


def test_work_is_dropped_if_its_reader_has_left():
    async def run(*messages):
        inbox = asyncio.Queue()
        for message in messages:
            inbox.put_nowait({"type": message})
        lanes.CLIENT.set(lanes.Client(None, inbox.get))
        return await lanes.Lane("test", width=1, share=1, threads=1).run(lambda: "drawn")

    assert asyncio.run(run("http.request")) == "drawn"
    with pytest.raises(Exception, match="connection closed"):
        asyncio.run(run("http.request", "http.disconnect"))
