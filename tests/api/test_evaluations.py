import base64
import gzip
import hashlib
import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from cryptography.hazmat.primitives.serialization import load_pem_public_key

from tests.api.in_process import problem
from tests.records import cable


def test_a_verdict_is_stored_and_comes_back_byte_for_byte(service):
    reply = service.post(4.2)
    verdict, address = reply.json(), reply.headers["location"]
    assert (reply.status_code, address) == (201, f"/v1/evaluations/{verdict['id']}")
    assert (verdict["verdict"], verdict["results"][0]["margin"]) == ("fail", pytest.approx(-0.2))
    assert service.http.get(address).content == reply.content
    assert service.http.get(f"{address}/document").content == cable.document(4.2)
    [listed] = service.http.get("/v1/evaluations").json()["items"]
    assert (listed["id"], listed["created_at"]) == (verdict["id"], verdict["created_at"])


def test_store_false_stores_nothing(shared):
    before = shared.entries()
    reply = shared.http.post("/v1/evaluations?store=false", content=cable.document())
    assert (reply.status_code, reply.json()["id"], reply.json()["verdict"]) == (200, None, "pass")
    assert shared.entries() == before


@pytest.mark.parametrize("kind", ["application/x-www-form-urlencoded", "text/plain", ""])
def test_json_is_taken_whatever_curl_calls_it(shared, kind):
    assert shared.post(headers={"Content-Type": kind}).status_code == 201


def test_a_gzip_body_is_stored_unpacked(shared):
    packed, headers = gzip.compress(cable.document()), {"Content-Encoding": "gzip"}
    address = shared.http.post("/v1/evaluations", content=packed, headers=headers).headers[
        "location"
    ]
    assert shared.http.get(f"{address}/document").content == cable.document()


@pytest.mark.parametrize("filename", [None, "document.json"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_multipart_parts_are_stored_exactly(shared, filename, encoding):
    document = cable.document(file="scan").decode().encode(encoding)
    parts = {"document": (filename, document), "scan": ('測定 "1".csv', cable.SCAN)}
    reply = shared.http.post("/v1/evaluations", files=parts)
    assert reply.json()["equipment"]["model"] == "同軸-5C"
    address = reply.headers["location"]
    assert shared.http.get(f"{address}/document").content == document
    file = shared.http.get(f"{address}/files/scan")
    assert file.content == cable.SCAN
    assert file.headers["content-disposition"].startswith("attachment")
    assert shared.http.get(f"{address}/files").json()["items"][0]["size"] == len(cable.SCAN)
    problem(shared.http.get(f"{address}/files/other"), 404)


@pytest.mark.parametrize(
    "written", ["測定.csv".encode(), "測定.csv".encode("cp932"), b"=?utf-8?B?5ris5a6aLmNzdg==?="]
)
def test_a_japanese_filename_is_understood_as_clients_send_it(shared, written):
    head = b"--b\r\nContent-Disposition: form-data; name="
    body = head + b"document\r\n\r\n" + cable.document(file="測定.csv") + b"\r\n"
    body += head + b'f; filename="' + written + b'"\r\n\r\n' + cable.SCAN + b"\r\n--b--\r\n"
    headers = {"Content-Type": 'multipart/form-data; boundary="b"'}
    address = shared.http.post("/v1/evaluations", content=body, headers=headers).headers["location"]
    assert shared.http.get(f"{address}/files/測定.csv").content == cable.SCAN


def test_a_retry_returns_the_first_record_whatever_its_boundary(service):
    def send(scan):
        parts = {"document": cable.document(file="scan"), "scan": scan}
        return service.http.post("/v1/evaluations", files=parts, headers={"Idempotency-Key": "k"})

    first, again = send(cable.SCAN), send(cable.SCAN)
    assert first.request.headers["content-type"] != again.request.headers["content-type"]
    assert (again.status_code, again.content) == (201, first.content)
    assert "idempotent-replayed" in again.headers.keys() - first.headers.keys()
    assert first.json()["id"] in problem(send(cable.SCAN + "\r\n".encode("utf-16-le")), 409)
    problem(send(b"not even a table"), 409)
    assert service.entries() == 3


def test_racing_retries_store_one_record(service):
    with ThreadPoolExecutor(8) as threads:
        replies = list(
            threads.map(lambda _: service.post(headers={"Idempotency-Key": "k"}), range(16))
        )
    assert len({(reply.status_code, reply.content) for reply in replies}) == 1
    assert service.entries() == 3


def test_a_retry_gets_its_record_even_if_the_rules_now_refuse_it(service):
    first = service.post(headers={"Idempotency-Key": "k"})
    service.publish(cable.ruleset("2020.2", effective_to="2021-01-01")).raise_for_status()
    problem(service.post(), 422)
    assert service.post(headers={"Idempotency-Key": "k"}).content == first.content


def test_filters_match_as_people_type(service):
    service.post(serial="A-1")
    service.post(4.5, serial="a-2", type="cb2", tested_on="2024-06-01")
    service.post(serial="' OR 1=1 --", tested_on="2024-07-01")

    def found(query):
        items = service.http.get(f"/v1/evaluations?{query}").json()["items"]
        return [item["equipment"]["serial"] for item in items]

    assert found("type=ＣＢ－２") == found("verdict=fail") == found("date=令和6年6月1日") == ["a-2"]
    assert found("type=thin") == ["' OR 1=1 --", "A-1"]
    assert found("serial=ａ－１&model=同軸-5c&type=&verdict=") == found("to=2024/5/31") == ["A-1"]
    assert found("from=2024-05-02&ruleset=Cable&verdict=pass") == ["' OR 1=1 --"]
    assert found("serial=%25") == found("type=nonesuch") == found("ruleset=other") == []
    page = service.http.get("/v1/evaluations?limit=2").json()
    assert found(f"limit=2&cursor={page['next']}") == ["A-1"]


def test_a_receipt_is_checked_by_the_documented_recipe(shared):
    reply = shared.post(serial='改行\n"\u2028\x7f😀')
    receipt = shared.http.get(f"{reply.headers['location']}/receipt").json()
    key = load_pem_public_key(
        shared.http.get("/v1/ledger/public-key").json()["public_key"].encode()
    )
    signature, digest = receipt.pop("signature"), receipt.pop("hash")
    signed = json.dumps(receipt, sort_keys=True, separators=(",", ":"), ensure_ascii=False).encode()
    key.verify(base64.b64decode(signature), signed)
    assert digest == "sha256:" + hashlib.sha256(signed).hexdigest()
    assert (
        receipt["data"]["verdict_digest"] == "sha256:" + hashlib.sha256(reply.content).hexdigest()
    )
    assert shared.http.get("/v1/ledger/checkpoint").json()["head"] == digest


@pytest.mark.parametrize(
    ("format", "kind"), [("html", "text/html"), ("pdf", "application/pdf"), ("csv", "text/csv")]
)
def test_a_report_names_its_record(shared, format, kind):
    reply = shared.post()
    report = shared.http.get(f"{reply.headers['location']}/report?format={format}&lang=ja")
    assert report.headers["content-type"].startswith(kind)
    assert (b"%PDF" if format == "pdf" else reply.json()["id"].encode()) in report.content


def test_plots_are_left_out_when_judging_again_differs(shared, monkeypatch):
    from limitline.records import replay

    address = shared.post().headers["location"]
    assert "<svg" in shared.http.get(f"{address}/plots").json()["items"][0]["svg"]
    real, other = replay.judge, cable.draft(4.5).submission
    monkeypatch.setattr(replay, "judge", lambda _, *rest, **more: real(other, *rest, **more))
    assert shared.http.get(f"{address}/plots").json() == {"items": []}
    assert shared.http.get(f"{address}/report").status_code == 200


def test_a_file_is_read_without_being_judged(shared):
    raw = shared.http.post("/v1/traces?filename=scan.csv", content=cable.SCAN).json()
    assert raw["traces"][0]["frequencies_hz"] == [10e6, 55e6, 100e6]
    assert shared.http.post("/v1/traces", files={"f": ("scan.csv", cable.SCAN)}).json() == raw
    hinted = shared.http.post("/v1/traces?frequency_unit=kHz", content=b"1,2\n3,4\n").json()
    assert hinted["traces"][0]["frequencies_hz"] == [1e3, 3e3]
