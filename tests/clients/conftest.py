import asyncio
import inspect

import pytest

from limitline_client import AsyncClient, Client


class Blocking:
    """An AsyncClient with Client's manners, so that one test drives both."""

    def __init__(self, client, runner):
        self._client, self._runner = client, runner

    def __getattr__(self, name):
        async def finish(started):
            return (
                [item async for item in started] if inspect.isasyncgen(started) else await started
            )

        method = getattr(self._client, name)
        return lambda *args, **kwargs: self._runner.run(finish(method(*args, **kwargs)))

    def close(self):
        self.aclose()


@pytest.fixture(autouse=True)
def no_settings_from_outside(monkeypatch):
    monkeypatch.delenv("LIMITLINE_URL", raising=False)
    monkeypatch.delenv("LIMITLINE_KEY", raising=False)


@pytest.fixture(params=["sync", "async"])
def connect(request):
    opened = []

    def connect(*args, **options):
        # Loading the trust store would take longer than the test.
        options = {"trust_env": False, "verify": False} | options
        if request.param == "sync":
            opened.append(Client(*args, **options))
        else:
            opened.append(Blocking(AsyncClient(*args, **options), runner))
        return opened[-1]

    with asyncio.Runner() as runner:
        yield connect
        for client in opened:
            client.close()


@pytest.fixture
def either(connect, server):
    """Each of the two clients in turn."""
    return connect(server.url)


@pytest.fixture(scope="session")
def client(server):
    with Client(server.url, key="", trust_env=False) as client:
        yield client
