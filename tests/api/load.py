"""Benches that post on loopback until they are stopped, or for two minutes at most."""

import threading
import time
from collections import Counter
from contextlib import contextmanager
from dataclasses import dataclass, field

import httpx

from tests.records import cable


@dataclass
class Load:
    acknowledged: dict = field(default_factory=dict)
    """The body of each 201, by its address."""
    others: Counter = field(default_factory=Counter)
    """By status and whether Retry-After came with it; a status of None is a broken connection."""

    def wait_for(self, more):
        goal, deadline = len(self.acknowledged) + more, time.monotonic() + 60
        while len(self.acknowledged) < goal:
            assert time.monotonic() < deadline, self.others
            time.sleep(0.01)


@contextmanager
def posting(*urls, benches=8):
    load, stop, deadline = Load(), threading.Event(), time.monotonic() + 120

    def bench(url):
        with httpx.Client(base_url=url, timeout=60, trust_env=False, verify=False) as http:
            while not stop.is_set() and time.monotonic() < deadline:
                try:
                    reply = http.post("/v1/evaluations", content=cable.document())
                except httpx.TransportError:
                    reply = None
                if reply and reply.status_code == 201:
                    load.acknowledged[reply.headers["location"]] = reply.content
                else:
                    load.others[
                        reply and reply.status_code, reply and "retry-after" in reply.headers
                    ] += 1
                    time.sleep(0.02)

    threads = [threading.Thread(target=bench, args=[urls[n % len(urls)]]) for n in range(benches)]
    for thread in threads:
        thread.start()
    try:
        yield load
    finally:
        stop.set()
        for thread in threads:
            thread.join()


def assert_none_lost(service, load):
    assert service.entries() > len(load.acknowledged)
    for address, body in load.acknowledged.items():
        assert service.http.get(address).content == body
