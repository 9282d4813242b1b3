"""The two clients. Each operation is written once, in `_calls` or `_approvals`."""

import inspect
import ipaddress
import os
from asyncio import sleep as async_sleep
from collections.abc import AsyncIterator, Callable, Coroutine, Iterator
from time import sleep
from typing import Any, Concatenate, ParamSpec, Self, TypeVar

import httpx

from limitline_client import _approvals, _calls
from limitline_client._attempts import Attempts
from limitline_client._calls import Call, Page
from limitline_client._errors import ProblemError
from limitline_client._version import __version__

P = ParamSpec("P")
T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])


def _like(operation: Callable[..., Any]) -> Callable[[F], F]:
    """Gives a method the operation's name, text and parameters, for `help` and autospec."""

    def describe(method: F) -> F:
        self = inspect.Parameter("self", inspect.Parameter.POSITIONAL_ONLY)
        parameters = [self, *inspect.signature(operation).parameters.values()]
        method.__name__ = method.__qualname__ = operation.__name__
        method.__doc__ = operation.__doc__
        method.__dict__["__signature__"] = inspect.Signature(parameters)
        return method

    return describe


def _sent(operation: Callable[P, Call[T]]) -> Callable[Concatenate["Client", P], T]:
    @_like(operation)
    def method(self: "Client", /, *args: P.args, **kwargs: P.kwargs) -> T:
        return self._send(operation(*args, **kwargs))

    return method


def _paged(
    operation: Callable[P, Call[Page[T]]],
) -> Callable[Concatenate["Client", P], Iterator[T]]:
    @_like(operation)
    def method(self: "Client", /, *args: P.args, **kwargs: P.kwargs) -> Iterator[T]:
        call, cursor = operation(*args, **kwargs), None
        while True:
            items, cursor = self._send(call.at(cursor))
            yield from items
            if cursor is None:
                return

    return method


def _awaited(
    operation: Callable[P, Call[T]],
) -> Callable[Concatenate["AsyncClient", P], Coroutine[Any, Any, T]]:
    @_like(operation)
    async def method(self: "AsyncClient", /, *args: P.args, **kwargs: P.kwargs) -> T:
        return await self._send(operation(*args, **kwargs))

    return method


def _async_paged(
    operation: Callable[P, Call[Page[T]]],
) -> Callable[Concatenate["AsyncClient", P], AsyncIterator[T]]:
    @_like(operation)
    async def method(self: "AsyncClient", /, *args: P.args, **kwargs: P.kwargs) -> AsyncIterator[T]:
        call, cursor = operation(*args, **kwargs), None
        while True:
            items, cursor = await self._send(call.at(cursor))
            for item in items:
                yield item
            if cursor is None:
                return

    return method


def _settings(base_url: str | None, key: str | None, options: dict[str, Any]) -> dict[str, Any]:
    base_url = base_url or os.environ.get("LIMITLINE_URL") or "http://127.0.0.1:8000"
    if not base_url.lower().startswith(("http://", "https://")):
        raise ValueError(f"The address must begin with http:// or https://, unlike {base_url!r}.")
    headers = httpx.Headers({"User-Agent": f"limitline-client/{__version__}"})
    if key := (os.environ.get("LIMITLINE_KEY", "") if key is None else key).strip():
        # Left to httpx, this error would quote the key.
        if not (key.isascii() and key.isprintable()):
            raise ValueError("The key holds characters that no key has. Copy it again.")
        headers["Authorization"] = f"Bearer {key}"
    headers.update(options.get("headers"))
    defaults: dict[str, Any] = {"timeout": httpx.Timeout(60, connect=5)}
    host = httpx.URL(base_url).host
    if _is_this_machine(host) and not options.get("proxy"):
        # httpx would send even this to HTTP_PROXY, key and all. None stands for no proxy.
        pattern = f"all://[{host}]" if ":" in host else f"all://{host}"
        options = options | {"mounts": {pattern: None, **(options.get("mounts") or {})}}
    return defaults | options | {"base_url": base_url, "headers": headers}


def _is_this_machine(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return f".{host}".rstrip(".").endswith(".localhost")
    return address.is_loopback or address.is_unspecified


class Client:
    """A connection to Limitline, which threads may share.

    `base_url` and `key` default to LIMITLINE_URL and LIMITLINE_KEY. Other options, such as
    `timeout`, `verify` and `proxy`, are those of `httpx.Client`. A service on this machine is
    reached directly, whatever HTTP_PROXY says.
    """

    def __init__(
        self,
        base_url: str | None = None,
        *,
        key: str | None = None,
        retries: int = 5,
        **options: Any,
    ) -> None:
        self._http = httpx.Client(**_settings(base_url, key, options))
        self._retries = retries

    evaluate = _sent(_calls.evaluate)
    evaluation = _sent(_calls.evaluation)
    evaluations = _paged(_calls.evaluations)
    document = _sent(_calls.document)
    file = _sent(_calls.file)
    report = _sent(_calls.report)
    receipt = _sent(_calls.receipt)
    bundle = _sent(_calls.bundle)
    replay = _sent(_calls.replay)
    traces = _sent(_calls.traces)
    plan = _sent(_calls.plan)
    public_key = _sent(_calls.public_key)
    ledger = _paged(_calls.ledger)
    get = _sent(_calls.get)

    add_instrument = _sent(_approvals.add_instrument)
    instrument = _sent(_approvals.instrument)
    instruments = _paged(_approvals.instruments)
    add_setup = _sent(_approvals.add_setup)
    setup = _sent(_approvals.setup)
    setups = _paged(_approvals.setups)
    open_campaign = _sent(_approvals.open_campaign)
    campaign = _sent(_approvals.campaign)
    campaigns = _paged(_approvals.campaigns)
    issue = _sent(_approvals.issue)
    reopen = _sent(_approvals.reopen)
    void = _sent(_approvals.void)
    standing = _sent(_approvals.standing)

    def close(self) -> None:
        self._http.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _send(self, call: Call[T]) -> T:
        attempts = Attempts(call, self._retries)
        while True:
            try:
                return attempts.read(self._http.send(call.request(self._http)))
            except (httpx.RequestError, ProblemError) as error:
                sleep(attempts.wait_after(error))


class AsyncClient:
    """`Client` for asyncio. Other options are those of `httpx.AsyncClient`."""

    def __init__(
        self,
        base_url: str | None = None,
        *,
        key: str | None = None,
        retries: int = 5,
        **options: Any,
    ) -> None:
        self._http = httpx.AsyncClient(**_settings(base_url, key, options))
        self._retries = retries

    evaluate = _awaited(_calls.evaluate)
    evaluation = _awaited(_calls.evaluation)
    evaluations = _async_paged(_calls.evaluations)
    document = _awaited(_calls.document)
    file = _awaited(_calls.file)
    report = _awaited(_calls.report)
    receipt = _awaited(_calls.receipt)
    bundle = _awaited(_calls.bundle)
    replay = _awaited(_calls.replay)
    traces = _awaited(_calls.traces)
    plan = _awaited(_calls.plan)
    public_key = _awaited(_calls.public_key)
    ledger = _async_paged(_calls.ledger)
    get = _awaited(_calls.get)

    add_instrument = _awaited(_approvals.add_instrument)
    instrument = _awaited(_approvals.instrument)
    instruments = _async_paged(_approvals.instruments)
    add_setup = _awaited(_approvals.add_setup)
    setup = _awaited(_approvals.setup)
    setups = _async_paged(_approvals.setups)
    open_campaign = _awaited(_approvals.open_campaign)
    campaign = _awaited(_approvals.campaign)
    campaigns = _async_paged(_approvals.campaigns)
    issue = _awaited(_approvals.issue)
    reopen = _awaited(_approvals.reopen)
    void = _awaited(_approvals.void)
    standing = _awaited(_approvals.standing)

    async def aclose(self) -> None:
        await self._http.aclose()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.aclose()

    async def _send(self, call: Call[T]) -> T:
        attempts = Attempts(call, self._retries)
        while True:
            try:
                return attempts.read(await self._http.send(call.request(self._http)))
            except (httpx.RequestError, ProblemError) as error:
                await async_sleep(attempts.wait_after(error))
