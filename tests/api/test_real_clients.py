"""Requests as real HTTP libraries and proxies send them."""

import socket
import unicodedata
from urllib.parse import quote

import pytest

from limitline.records.location import Location
from tests.api.in_process import problem, serving
from tests.records import cable

H2C = {"Connection": "Upgrade, HTTP2-Settings", "Upgrade": "h2c", "HTTP2-Settings": "AAMAAABk"}
NAME = "ガイド 1.csv"
SPLIT = unicodedata.normalize("NFD", NAME)


def test_an_offer_of_http2_is_declined_and_the_body_is_kept(shared):
    document = cable.document()
    for content in (document, iter([document[:9], document[9:]])):
        reply = shared.http.post("/v1/evaluations", content=content, headers=H2C)
        assert (
            shared.http.get(f"{reply.headers['location']}/document", headers=H2C).content
            == document
        )


def test_a_body_in_the_packet_of_the_offer_is_kept_and_a_tunnel_is_refused(shared):
    def status(request):
        with socket.create_connection(("127.0.0.1", shared.http.base_url.port), 20) as connection:
            connection.sendall(request)
            return connection.recv(12)[-3:]

    head = b"Host: localhost\r\nConnection: close, Upgrade\r\nUpgrade: h2c\r\nContent-Length: %d"
    request = b"POST /v1/evaluations HTTP/1.1\r\n" + head + b"\r\n\r\n%s"
    assert status(request % (len(cable.document()), cable.document())) == b"201"
    assert status(b"CONNECT localhost:1 HTTP/1.1\r\n\r\n") == b"400"


@pytest.mark.parametrize(
    ("disposition", "written"),
    [
        (f'name="file"; filename="{quote(NAME)}"', NAME),
        ('name="file"; filename="scan%201.csv"', "scan 1.csv"),
        ('name="file"; filename="50%25.csv"', "50%25.csv"),
        (f'name="file"; filename="{SPLIT}"', NAME),
        (f'name="file"; filename="{NAME}"', SPLIT),
        (f'name="{SPLIT}"', NAME),
        (f"name=file; filename*=UTF-8''{quote(NAME)}", NAME),
        (f"name=file; filename=_.csv; filename*=Shift_JIS'ja'{quote(NAME, encoding='sjis')}", NAME),
        (f"name*=utf-8''{quote(NAME)}; filename=upload", NAME),
    ],
)
def test_a_file_is_found_however_its_name_was_spelt(shared, disposition, written):
    part = b"--b\r\nContent-Disposition: form-data; %s\r\n\r\n%s\r\n"
    body = part % (b"name=document", cable.document(file=written))
    body += part % (disposition.encode(), cable.SCAN) + b"--b--\r\n"
    headers = {"Content-Type": "multipart/form-data; boundary=b"}
    reply = shared.http.post("/v1/evaluations", content=body, headers=headers)
    assert reply.json()["verdict"] == "pass"
    assert (
        shared.http.get(f"{reply.headers['location']}/files/{quote(written)}").content == cable.SCAN
    )


@pytest.mark.parametrize("path", ["/healthz", "/readyz", "/metrics", "/v1/evaluations"])
def test_head_gives_the_headers_of_get(shared, path):
    reply = shared.http.head(path)
    assert (reply.status_code, reply.content) == (200, b"")
    assert reply.headers["content-type"] == shared.http.get(path).headers["content-type"]


def test_a_redirect_names_no_scheme(shared):
    assert (
        shared.http.get("/v1/evaluations/?limit=1").headers["location"] == "/v1/evaluations?limit=1"
    )


def test_under_a_prefix_whether_or_not_the_proxy_strips_it(tmp_path):
    with serving(Location(tmp_path), root_path="/emc") as service:
        key, http = service.key("acme", "lab"), service.http
        address = service.post(headers=key).headers["location"]
        assert address.startswith("/emc/v1/evaluations/")
        assert http.get(address, headers=key).status_code == 200
        problem(http.get(address), 401)
        assert http.get("/emc").headers["location"] == "/emc/"
        assert http.get("/emc/static/main.js").status_code == 200
        assert http.get("/v1/ledger/", headers=key).headers["location"] == "/emc/v1/ledger"


def test_a_proxy_may_name_its_prefix_but_no_other_host(tmp_path):
    with serving(Location(tmp_path)) as service:
        key = service.key("acme", "lab")
        for given, start in {"/emc/": "/emc/v1/", "//other.example": "/v1/"}.items():
            reply = service.post(headers=key | {"X-Forwarded-Prefix": given})
            assert reply.headers["location"].startswith(start)
        described = service.http.get("/openapi.json", headers={"X-Forwarded-Prefix": "/emc"})
        assert described.json()["servers"] == [{"url": "/emc"}]
