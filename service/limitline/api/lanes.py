"""Threads for work that may take long, shared so that no client holds up the others.

Every document is judged here, but for the everyday ones that `express` admits.
"""

import asyncio
import contextvars
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TypeVar

from starlette.exceptions import HTTPException
from starlette.types import Receive

from limitline.messages import say

T = TypeVar("T")

_TURN_S = 0.2


@dataclass(frozen=True)
class Client:
    key_id: str | None = None
    receive: Receive | None = None
    """Given for a request that has no body and changes nothing, which may be dropped."""

    async def has_left(self) -> bool:
        if self.receive is None:
            return False
        try:
            # An open connection has nothing to say after its empty body, so this times out.
            async with asyncio.timeout(0):
                while (await self.receive())["type"] != "http.disconnect":
                    pass
        except TimeoutError:
            return False
        return True


CLIENT: contextvars.ContextVar[Client] = contextvars.ContextVar("client")
"""Whose request this is. The gate sets it."""


class Lane:
    """Starts `width` jobs at a time. One that outlasts its turn runs on, and the next starts.

    A thread cannot be stopped, so long jobs add up. Each key may hold `share` of the threads,
    which leaves the rest to other keys.
    """

    def __init__(self, name: str, *, width: int, share: int, threads: int) -> None:
        self._executor = ThreadPoolExecutor(threads, name)
        self._turns = asyncio.Semaphore(width)
        self._threads = asyncio.Semaphore(threads)
        self._shares: dict[str | None, asyncio.Semaphore] = defaultdict(
            lambda: asyncio.Semaphore(share)
        )

    async def run(self, work: Callable[[], T]) -> T:
        client = CLIENT.get(Client())
        async with self._shares[client.key_id], self._threads:
            async with self._turns:
                if await client.has_left():
                    raise HTTPException(400, say("client_left"))
                job = asyncio.get_running_loop().run_in_executor(self._executor, work)
                await asyncio.wait([job], timeout=_TURN_S)
            return await job

    def close(self) -> None:
        self._executor.shutdown(cancel_futures=True)
