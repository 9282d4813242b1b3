"""Starting a service on loopback, and calling it with as little client overhead as possible."""

import os
import re
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path

from limitline.records.location import Location

HOST = "127.0.0.1"
JSON = "application/json"


@dataclass
class Service:
    port: int
    process: subprocess.Popen[bytes]
    connection: HTTPConnection
    start_up_s: float

    def get(self, path: str) -> bytes:
        self.connection.request("GET", path)
        return self._reply(200)

    def post(self, body: bytes, content_type: str = JSON) -> bytes:
        self.connection.request("POST", "/v1/evaluations", body, {"Content-Type": content_type})
        return self._reply(201)

    def peak_memory_mb(self) -> float:
        """Linux only."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) * 1024 / 1e6

    def _reply(self, expected: int) -> bytes:
        reply = self.connection.getresponse()
        body = reply.read()
        if reply.status != expected:
            raise RuntimeError(f"Expected {expected} and got {reply.status}: {body[:300]!r}")
        return body


def databases() -> dict[str, str]:
    """The name of each kind that can be measured here."""
    if os.environ.get("LIMITLINE_TEST_POSTGRES_URL"):
        return {"sqlite": "SQLite", "postgresql": "PostgreSQL"}
    print("For PostgreSQL too, run this under `sh .ci/postgres run`.", file=sys.stderr)
    return {"sqlite": "SQLite"}


@contextmanager
def scratch() -> Iterator[Path]:
    """Inside the working directory, as a temporary folder may be memory and never flush."""
    with tempfile.TemporaryDirectory(prefix=".benchmark-", dir=".") as folder:
        yield Path(folder).absolute()


def environment() -> dict[str, str]:
    """Without settings that would point Limitline elsewhere, or make it compile at each start."""
    unwanted = ("LIMITLINE_", "PYTHONDONTWRITEBYTECODE")
    return {name: value for name, value in os.environ.items() if not name.startswith(unwanted)}


@contextmanager
def limitline(location: Location | None = None, workers: int = 1) -> Iterator[Service]:
    """With default settings. A new store unless `location` names one."""
    with scratch() as folder:
        location = location or Location(folder)
        variables = {"LIMITLINE_DATA_DIR": str(location.data_dir)}
        if location.database_url:
            variables["LIMITLINE_DATABASE_URL"] = location.database_url
        with _started(["limitline", "serve", f"--workers={workers}"], folder, variables) as service:
            yield service


def floor() -> AbstractContextManager[Service]:
    return _peer("floor")


def zen() -> AbstractContextManager[Service]:
    return _peer("rules_engine")


@contextmanager
def _peer(factory: str) -> Iterator[Service]:
    command = ["uvicorn", "--factory", f"benchmarks.peers:{factory}", "--no-access-log"]
    command += ["--app-dir", str(Path(__file__).parents[1]), "--timeout-keep-alive", "120"]
    with (
        scratch() as folder,
        _started(command, folder, {"PEER_DATABASE": str(folder / "peer.db")}) as service,
    ):
        yield service


@contextmanager
def _started(module: list[str], folder: Path, variables: dict[str, str]) -> Iterator[Service]:
    with socket.create_server((HOST, 0)) as free:
        port = free.getsockname()[1]
    command = [sys.executable, "-m", *module, "--host", HOST, "--port", str(port)]
    began, log = time.perf_counter(), folder / "log"
    with (
        log.open("wb") as output,
        subprocess.Popen(
            command, stdout=output, stderr=output, env=environment() | variables
        ) as child,
        closing(HTTPConnection(HOST, port, timeout=120)) as connection,
    ):
        try:
            service = Service(port, child, connection, 0)
            while not _is_ready(service):
                if child.poll() is not None or time.perf_counter() > began + 60:
                    raise RuntimeError(f"The service did not start:\n{log.read_text()}")
                time.sleep(0.01)
            service.start_up_s = time.perf_counter() - began
            yield service
        finally:
            child.terminate()


def _is_ready(service: Service) -> bool:
    try:
        service.get("/readyz")
    except ConnectionError:
        service.connection.close()
        return False
    return True
