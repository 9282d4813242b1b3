import io
import json
import pickle
from datetime import date

import pytest

import limitline_client
from limitline.records import keys
from limitline.records.location import Location
from tests.api.in_process import serving
from tests.clients import splitter
from tests.clients.splitter import TOUCHSTONE, TOUCHSTONE_DOCUMENT
from tests.records import cable


def test_a_verdict_has_its_margin_and_clause_and_can_be_fetched_again(either):
    verdict = either.evaluate(splitter.document(splitter.loss_db(4.2)))
    (result,) = verdict.results
    assert (verdict.verdict, verdict.passed, verdict.ruleset.version) == ("fail", False, "2023.1")
    assert (result.margin, result.frequency_hz) == (pytest.approx(-0.2), 500e6)
    assert (result.clause.table, result.conditions) == ("20", {"port": "out1"})
    assert either.evaluation(verdict.id).content == verdict.content
    assert json.loads(either.document(verdict))["equipment"]["model"] == "分配器"
    assert either.replay(verdict).reproduced
    assert either.replay(verdict, version="2022.1").ruleset.version == "2022.1"
    assert "SH-D2" in either.report(verdict, format="csv", lang="ja").decode("utf-8-sig")


def test_an_unstored_verdict_has_no_record_to_ask_about(client):
    serial = splitter.new_serial()
    verdict = client.evaluate(splitter.document(serial=serial), store=False)
    assert (verdict.passed, verdict.id, list(client.evaluations(serial=serial))) == (True, None, [])
    with pytest.raises(ValueError, match="not stored"):
        client.report(verdict)


@pytest.mark.parametrize(
    "files",
    [
        lambda: [TOUCHSTONE],
        lambda: str(TOUCHSTONE),
        lambda: {TOUCHSTONE.name: TOUCHSTONE.read_bytes()},
        lambda: {TOUCHSTONE.name: io.BytesIO(TOUCHSTONE.read_bytes())},
    ],
    ids=["paths", "one path", "bytes", "stream"],
)
def test_a_file_is_uploaded_byte_for_byte(client, files):
    verdict = client.evaluate(TOUCHSTONE_DOCUMENT, files=files())
    assert verdict.passed
    assert client.file(verdict, TOUCHSTONE.name) == TOUCHSTONE.read_bytes()
    assert client.document(verdict) == TOUCHSTONE_DOCUMENT.read_bytes()


def test_a_file_keeps_a_japanese_name_with_characters_that_urls_reserve(either):
    name = "測定/分配器 #1?.s3p"
    document = splitter.document() | {
        "measurements": [{"file": name, "ports": ["in", "out1", "out2"]}]
    }
    verdict = either.evaluate(document, files={name: TOUCHSTONE})
    assert either.file(verdict, name) == TOUCHSTONE.read_bytes()


def test_files_that_would_hide_one_another_are_refused(client):
    with pytest.raises(ValueError, match="same name"):
        client.evaluate(TOUCHSTONE_DOCUMENT, files=[TOUCHSTONE, TOUCHSTONE])
    with pytest.raises(ValueError, match="holds the JSON"):
        client.evaluate(TOUCHSTONE_DOCUMENT, files={"document": TOUCHSTONE})
    with pytest.raises(TypeError, match="binary mode"):
        client.traces(io.StringIO("10,3.5"))


def test_traces_show_what_a_file_holds(either):
    (trace,) = either.traces(cable.SCAN, filename="scan.csv")
    assert (trace.frequencies_hz, trace.values) == ([10e6, 55e6, 100e6], [3.0, 3.25, 3.5])
    assert (trace.unit, trace.detector) == ("dB", None)


def test_paging_gives_every_match_once_newest_first(either):
    serial = splitter.new_serial()
    document = splitter.document(serial=serial) | {"tested_on": date(2026, 11, 30)}
    posted = [either.evaluate(document).id for _ in range(5)]
    assert [found.id for found in either.evaluations(serial=serial, page_size=2)] == posted[::-1]
    assert list(either.evaluations(serial=serial, tested_from=date(2026, 12, 1))) == []
    assert list(either.evaluations(serial=serial, verdict="fail")) == []


@pytest.mark.parametrize("serial", ["", " \r\n"])
def test_a_blank_serial_does_not_find_other_units(client, serial):
    client.evaluate(splitter.document())
    with pytest.raises(ValueError, match="`serial` is empty"):
        list(client.evaluations(serial=serial))


def test_the_rules_can_be_read(either):
    assert either.plan("bls-tv", "ＳＨ－Ｄ２")["ports"] == ["in", "out1", "out2"]
    attributes = {"assigned_frequency_mhz": 80.0, "rated_power_w": 0.25}
    plan = either.plan("fm-gap-filler", "gap_filler", attributes=attributes)
    assert attributes.items() <= plan["document"]["equipment"]["attributes"].items()
    assert either.get("/v1/rulesets/bls-tv/limits?type=SH-D2")["type"] == "SH-D2"
    asked = {"type": "SH-D2", "as_of": date(2024, 6, 1)}
    assert either.get("/v1/rulesets/bls-tv/limits", params=asked)["as_of"] == "2024-06-01"


def test_a_refusal_carries_the_problem_detail(either):
    with pytest.raises(limitline_client.Refused, match="distribution_loss") as raised:
        either.evaluate(splitter.document(quantity="distributon_loss"))
    for error in (raised.value, pickle.loads(pickle.dumps(raised.value))):
        assert (error.status, error.type) == (422, "urn:limitline:problem:invalid")
        assert error.errors[0].pointer == "/measurements/0/quantity"
        assert error.request_id == error.response.headers["x-request-id"]
    with pytest.raises(limitline_client.NotFound):
        either.evaluation("no/such")


def test_an_idempotency_key_names_one_measurement(client):
    key = splitter.new_serial()
    first = client.evaluate(splitter.document(), idempotency_key=key)
    assert client.evaluate(splitter.document(), idempotency_key=key) == first
    with pytest.raises(limitline_client.Conflict, match=first.id):
        client.evaluate(splitter.document(serial="other"), idempotency_key=key)


def test_the_address_and_key_come_from_the_environment(connect, tmp_path, monkeypatch):
    with serving(Location(tmp_path)) as service:
        monkeypatch.setenv("LIMITLINE_URL", str(service.http.base_url))
        monkeypatch.setenv("LIMITLINE_KEY", keys.create(service.store, "acme", "lab") + "\r\n")
        posted = [connect().evaluate(cable.document()).id for _ in range(3)]
        entries = connect().ledger(kind="evaluation", page_size=2)
        assert [entry["subject"] for entry in entries] == posted
        with pytest.raises(limitline_client.AccessDenied, match="unknown or revoked"):
            connect(key="wrong").evaluate(cable.document())


def test_mistaken_settings_are_named(connect, server):
    with pytest.raises(ValueError, match="http://"):
        connect("127.0.0.1:8000")
    with pytest.raises(ValueError, match="Copy it again") as raised:
        connect(server.url, key="secret\nkey")
    assert "secret" not in str(raised.value)
    with pytest.raises(ValueError, match="Give a path"):
        connect(server.url).get(f"{server.url}/healthz")
