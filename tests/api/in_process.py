"""The application on a loopback port in a thread: quicker to start than `limitline serve`."""

import socket
import threading
from contextlib import contextmanager
from dataclasses import dataclass

import httpx
import uvicorn
from fastapi import FastAPI

from limitline.api.app import create_app
from limitline.api.protocol import WithoutUpgrades
from limitline.api.settings import Settings
from limitline.records import keys, publications
from limitline.records.store import Store, open_store
from limitline.records.verify import verify
from tests.api.server import bearer
from tests.records import cable


@dataclass
class InProcess:
    http: httpx.Client
    store: Store
    app: FastAPI

    def key(self, org, role):
        """Headers that carry a new key."""
        return bearer(keys.create(self.store, org, role))

    def post(self, loss=3.5, *, headers=None, **more):
        content = cable.document(loss, **more)
        return self.http.post("/v1/evaluations", content=content, headers=headers)

    def publish(self, content, headers=None):
        return self.http.post("/v1/rulesets?reason=A test", json=content, headers=headers)

    def entries(self):
        """The length of the ledger, which must be intact."""
        found = verify(self.store.database, self.store.signer.public)
        assert found.faults == []
        return found.entries


@contextmanager
def serving(location, shipped=cable.RULEBOOK, **settings):
    store = open_store(location)
    publications.adopt(store, shipped)
    app = create_app(store, Settings(location, **settings))
    options = {"log_config": None, "proxy_headers": False, "ws": "none", "http": WithoutUpgrades}
    server = uvicorn.Server(uvicorn.Config(app, **options))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread = threading.Thread(target=server.run, args=[[listener]], daemon=True)
        thread.start()
        try:
            with httpx.Client(base_url=url, timeout=60, trust_env=False, verify=False) as http:
                http.get("/healthz")
                yield InProcess(http, store, app)
        finally:
            server.should_exit = True
            thread.join()


def problem(reply, status):
    """The detail of a reply that must be a well-formed problem."""
    assert reply.status_code == status, reply.text[:500]
    assert reply.headers["content-type"] == "application/problem+json"
    assert len(reply.content) < 10_000
    content = reply.json()
    assert (content["status"], content["request_id"]) == (status, reply.headers["x-request-id"])
    assert content["title"]
    assert content["errors"]
    return content["detail"]
