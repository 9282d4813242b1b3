"""A key for this machine does not travel by way of the office's proxy."""

import socket

import pytest

from limitline_client import Unreachable


@pytest.fixture
def proxy(monkeypatch):
    """It takes connections and answers none."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        for name in ("http_proxy", "all_proxy"):
            monkeypatch.setenv(name, url)
        for name in ("no_proxy", "NO_PROXY"):
            monkeypatch.delenv(name, raising=False)
        listener.settimeout(5)
        yield url, listener


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost"])
def test_this_machine_is_reached_directly(connect, server, proxy, host):
    client = connect(server.url.replace("127.0.0.1", host), trust_env=True, retries=0, timeout=20)
    assert client.get("/v1/whoami")["open"]


def test_a_proxy_that_is_asked_for_is_used(connect, server, proxy):
    url, listener = proxy
    with pytest.raises(Unreachable):
        connect(server.url, proxy=url, retries=0, timeout=0.2).get("/v1/whoami")
    with listener.accept()[0] as connection:
        assert connection.recv(100).startswith(f"GET {server.url}/v1/whoami".encode())
