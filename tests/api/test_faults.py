"""A database that is locked, full or restarting: 503, no half record, and no restart needed."""

import os
import subprocess
import tempfile
from pathlib import Path

import pytest
from sqlalchemy import event

from limitline.records import database
from limitline.records.location import Location
from limitline.records.store import existing, replace_signing_key
from tests.api.in_process import problem, serving
from tests.api.load import assert_none_lost, posting
from tests.records import cable

POSTGRES = Path(__file__).parents[2] / ".ci" / "postgres"


def assert_told_to_retry(reply):
    problem(reply, 503)
    assert reply.headers["retry-after"].isdigit()


def test_a_locked_database(location, monkeypatch):
    monkeypatch.setattr(database, "_LOCK_WAIT_S", 0.2)
    with serving(location) as service:
        with service.store.database.writing():
            assert_told_to_retry(service.post(headers={"Idempotency-Key": "k"}))
            assert_told_to_retry(service.http.get("/readyz"))
            assert service.http.get("/v1/evaluations").json()["items"] == []
        assert service.post(headers={"Idempotency-Key": "k"}).status_code == 201
        assert service.http.get("/readyz").status_code == 200
        assert service.entries() == 3


def test_a_full_database(tmp_path):
    with serving(Location(tmp_path)) as service:
        room = {"pages": 200}

        @event.listens_for(service.store.database.engine, "checkout")
        def limit(connection, *_):
            connection.execute(f"PRAGMA max_page_count = {room['pages']}")

        # The entry and the evaluation fit, and the file after them does not.
        scan = cable.SCAN + "\r\n".encode("utf-16-le") * 300_000
        parts = {"document": cable.document(file="scan"), "scan": scan}
        assert_told_to_retry(service.http.post("/v1/evaluations", files=parts))
        assert_told_to_retry(service.http.get("/readyz"))
        room["pages"] = 100_000
        # With no write in between, as a load balancer sends none to a machine that is not ready.
        assert service.http.get("/readyz").status_code == 200
        assert service.entries() == 2
        assert service.http.post("/v1/evaluations", files=parts).status_code == 201
        assert service.entries() == 3


def test_a_worker_whose_signing_key_was_replaced_is_not_ready(tmp_path):
    location = Location(tmp_path)
    with serving(location) as service, existing(location.database) as elsewhere:
        replace_signing_key(elsewhere, location.key_file, "Exposed")
        assert_told_to_retry(service.post())
        assert_told_to_retry(service.http.get("/readyz"))


def postgres(*words):
    return subprocess.run(["sh", POSTGRES, *words], capture_output=True, text=True, check=True)


@pytest.mark.skipif(
    "LIMITLINE_TEST_POSTGRES_URL" not in os.environ, reason="PostgreSQL tests were not asked for"
)
def test_postgresql_restarting_under_load(tmp_path):
    try:
        postgres("found")
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("There are no PostgreSQL programs to make a cluster with")
    # Not under pytest's own folder, which the server's user may not enter.
    with tempfile.TemporaryDirectory() as home:
        try:
            with serving(Location(tmp_path, postgres("start", home).stdout.strip())) as service:
                with posting(service.http.base_url) as load:
                    load.wait_for(30)
                    postgres("restart", home)
                    load.wait_for(30)
                assert set(load.others) == {(503, True)}
                assert_none_lost(service, load)
                postgres("stop", home)
                assert_told_to_retry(service.http.get("/readyz"))
                assert service.http.get("/healthz").status_code == 200
        finally:
            postgres("stop", home)
