"""What one worker holds while it runs, and what a route is given for one request."""

import asyncio
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce, wraps
from typing import Annotated, Any, TypeAlias

from fastapi import Depends, Request
from fastapi.routing import APIRoute

from limitline.api.bodies import Intake
from limitline.api.express import Express
from limitline.api.lanes import Lane
from limitline.api.query import check_names
from limitline.api.settings import Settings
from limitline.messages import say
from limitline.model.approvals import Standing
from limitline.records import evaluations
from limitline.records.current import Current, View
from limitline.records.database import Database
from limitline.records.errors import Forbidden
from limitline.records.keys import Caller, Role
from limitline.records.standing import standing_of
from limitline.records.store import Store
from limitline.records.writer import Writer


class Service:
    def __init__(self, store: Store, settings: Settings) -> None:
        self.store = store
        self.settings = settings
        self.current = Current(store.database)
        self.writer = Writer(store)
        self.intake = Intake()
        self.express = Express()
        self.lookups = Lane("lookup", width=8, share=8, threads=16)
        self.queries = Lane("query", width=4, share=8, threads=32)
        self.ordinary = Lane("ordinary", width=4, share=16, threads=32)
        self.slow = Lane("slow", width=2, share=6, threads=12)
        # So few bound the memory that a million points take.
        self.large = Lane("large", width=1, share=1, threads=2)

    async def view(self) -> View:
        return self.current.at_a_glance() or await self.lookups.run(self.current.view)

    async def commit(self, draft: evaluations.Draft) -> evaluations.Record:
        # Requests that are ready are judged first. They then share a commit, and do not
        # contend with the writer for the interpreter lock.
        await asyncio.sleep(0)
        return await asyncio.wrap_future(self.writer.submit(draft))

    def lane_for(self, size: int) -> Lane:
        return self.large if size > 1024 * 1024 else self.ordinary

    def close(self) -> None:
        for part in (self.lookups, self.queries, self.ordinary, self.large, self.slow):
            part.close()
        self.writer.close()
        self.current.close()
        self.store.close()


@dataclass(frozen=True)
class Call:
    service: Service
    view: View
    caller: Caller

    @property
    def database(self) -> Database:
        return self.service.store.database

    def require(self, *roles: Role, to: str) -> None:
        if self.caller.role not in roles:
            needed = reduce(lambda a, b: say("one_or_another", first=a, second=b), map(str, roles))
            raise Forbidden(say("role_may_not", role=self.caller.role, action=to, needed=needed))

    def record(self, evaluation_id: str) -> evaluations.Record:
        with self.database.reading() as connection:
            return evaluations.find(connection, evaluation_id, self.caller.sees)

    def standing(self, record: evaluations.Record) -> Standing:
        with self.database.reading() as connection:
            return standing_of(connection, record)


class InALane(APIRoute):
    """Runs a plain function of a `call` in a lane, as one key could fill FastAPI's own threads."""

    def __init__(self, path: str, endpoint: Callable[..., Any], **options: Any) -> None:
        @wraps(endpoint)
        async def in_a_lane(call: Call, **values: Any) -> Any:
            return await call.service.queries.run(lambda: endpoint(call=call, **values))

        is_plain = not inspect.iscoroutinefunction(endpoint)
        takes_call = "call" in inspect.signature(endpoint).parameters
        super().__init__(path, in_a_lane if is_plain and takes_call else endpoint, **options)


async def _admitted(request: Request) -> Call:
    check_names(request)
    call: Call = request.scope["limitline.call"]
    return call


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Admitted: TypeAlias = Annotated[Call, Depends(_admitted)]
"""For a route that needs a key. The gate has checked it."""
Running: TypeAlias = Annotated[Service, Depends(_service)]
