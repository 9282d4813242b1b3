"""`limitline serve` as real processes."""

import json
import os
import re
import socket
import time
from contextlib import closing

import httpx
import pytest

from limitline.records import publications
from limitline.records.location import Location
from limitline.records.store import open_store
from tests.api.in_process import serving
from tests.api.load import assert_none_lost, posting
from tests.api.server import running
from tests.records import cable
from tests.records.test_commands import limitline

needs_signals = pytest.mark.skipif(os.name == "nt", reason="Windows has no SIGTERM")


def wait_until_closed(server):
    deadline = time.monotonic() + 30
    while time.monotonic() < deadline:
        try:
            socket.create_connection(("127.0.0.1", server.http.base_url.port)).close()
        except ConnectionError:
            return
        time.sleep(0.02)
    pytest.fail("The port is still open.")


def test_two_services_keep_one_ledger_and_a_kill_loses_no_acknowledged_record(location):
    place = {"data_dir": location.data_dir, "database_url": location.database_url, "wait": False}
    with running(**place) as one, running(**place) as two:
        one.wait_until_ready()
        two.wait_until_ready()
        one.http.post("/v1/rulesets?reason=A test", json=cable.ruleset()).raise_for_status()
        with posting(one.url, two.url) as load:
            while not all(
                '"/v1/evaluations","status":201' in s.log.read_text() for s in (one, two)
            ):
                load.wait_for(10)
            load.wait_for(100)
            assert not load.others
            one.process.kill()
            load.wait_for(30)
            two.process.kill()
    assert set(load.others) <= {(None, None)}
    with serving(location) as service:
        assert_none_lost(service, load)


@needs_signals
def test_workers_add_up_their_metrics_and_leave_with_their_supervisor(tmp_path):
    with running(tmp_path, env={"LIMITLINE_WORKERS": "2", "TMPDIR": str(tmp_path)}) as server:
        server.http.post("/v1/rulesets?reason=A test", json=cable.ruleset()).raise_for_status()
        # A worker that has only answered the publication must not count, nor end the loop unrun.
        stored, evaluated = 0, r'"pid":(\d+).*"/v1/evaluations","status":201'
        while len(set(re.findall(evaluated, server.log.read_text()))) < 2:
            with posting(server.url) as load:
                load.wait_for(20)
            assert not load.others
            # Counted by the benches, as a request is logged only after its reply.
            stored += len(load.acknowledged)
        metrics = server.http.get("/metrics").text
        assert f'limitline_evaluations_total{{verdict="pass"}} {stored}.0' in metrics
        server.process.kill()
        wait_until_closed(server)


@needs_signals
def test_sigterm_finishes_the_request_in_flight_and_the_log_is_json(tmp_path):
    with running(tmp_path) as server:
        server.http.post("/v1/rulesets?reason=A test", json=cable.ruleset()).raise_for_status()

        def slowly():
            yield cable.document()[:50]
            httpx.get(f"{server.url}/healthz", trust_env=False)
            server.process.terminate()
            wait_until_closed(server)
            yield cable.document()[50:]

        reply = server.http.post(
            "/v1/evaluations", content=slowly(), headers={"X-Request-ID": "r-1"}
        )
        assert (reply.status_code, reply.headers["x-request-id"]) == (201, "r-1")
        assert server.process.wait(30) == 0
    lines = [json.loads(line) for line in server.log.read_text().splitlines()]
    assert [line["status"] for line in lines if line.get("request_id") == "r-1"] == [201]


def test_an_open_service_will_not_listen_beyond_loopback(tmp_path, monkeypatch):
    from typer.testing import CliRunner

    from limitline.cli import app

    monkeypatch.setattr("uvicorn.run", lambda *_, **__: pytest.fail("It went on to listen."))
    monkeypatch.setattr("limitline.api.logs.configure", lambda _: None)
    result = CliRunner().invoke(app, ["serve", "--host", "0.0.0.0", "--data-dir", str(tmp_path)])
    assert result.exit_code == 2
    assert "limitline keys create" in result.output


def test_workers_that_cannot_start_end_the_service(tmp_path):
    with closing(open_store(Location(tmp_path))) as store:
        publications.adopt(store, cable.RULEBOOK)
        with store.database.writing() as connection:
            connection.exec_driver_sql("DELETE FROM rule_versions")  # Only workers read these.
    with running(tmp_path, "--workers", "2", wait=False) as server:
        assert server.process.wait(90) == 2
    assert "could not start" in server.log.read_text().splitlines()[-1]


def test_a_bad_certificate_is_named_before_any_worker_starts(tmp_path, monkeypatch):
    monkeypatch.setattr("limitline.api.logs.configure", lambda _: None)
    (certificate := tmp_path / "chain.pem").write_text("Not yet")
    result = limitline("serve", "--workers", 2, "--tls-cert", certificate, at=Location(tmp_path))
    assert (result.exit_code, "not a PEM certificate" in result.output) == (2, True)
