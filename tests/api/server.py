"""A real `limitline serve` on a free loopback port."""

import os
import socket
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx

from limitline.records.location import Location


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def environment(extra=None):
    """This process's environment, without settings that would point a command elsewhere."""
    own = {name: value for name, value in os.environ.items() if not name.startswith("LIMITLINE_")}
    return own | (extra or {})


def bearer(key):
    return {"Authorization": f"Bearer {key}"}


@dataclass
class Server:
    url: str
    http: httpx.Client
    process: subprocess.Popen
    location: Location
    log: Path

    def create_key(self, org, role):
        from limitline.records import keys
        from limitline.records.store import open_store

        with closing(open_store(self.location)) as store:
            return keys.create(store, org, role)

    def wait_until_ready(self):
        deadline = time.monotonic() + 120
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                if self.http.get("/readyz").status_code == 200:
                    return
            except httpx.TransportError:
                pass
            time.sleep(0.03)
        raise RuntimeError(f"The service did not start:\n{self.log.read_text(errors='replace')}")


@contextmanager
def running(data_dir, *arguments, env=None, database_url=None, wait=True):
    data_dir, port = Path(data_dir), free_port()
    data_dir.mkdir(parents=True, exist_ok=True)
    log, url = data_dir / f"serve-{port}.log", f"http://127.0.0.1:{port}"
    command = [sys.executable, "-m", "limitline", "serve", "--port", port, "--data-dir", data_dir]
    command += [*arguments, *(["--database-url", database_url] if database_url else [])]
    with log.open("wb") as output, httpx.Client(base_url=url, timeout=60, trust_env=False) as http:
        process = subprocess.Popen(
            [str(word) for word in command], stdout=output, stderr=output, env=environment(env)
        )
        try:
            server = Server(url, http, process, Location(data_dir, database_url), log)
            if wait:
                server.wait_until_ready()
            yield server
        finally:
            http.close()
            process.terminate()
            try:
                process.wait(30)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()
