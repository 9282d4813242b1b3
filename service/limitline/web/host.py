"""What the page needs of the API, which stands above it and so cannot be imported."""

from collections.abc import Callable
from contextlib import AbstractAsyncContextManager
from typing import Protocol, TypeAlias, TypeVar

from starlette.requests import Request

from limitline.judging.submission import Submission
from limitline.model.approvals import Standing
from limitline.records.current import View
from limitline.records.database import Database
from limitline.records.evaluations import Record
from limitline.records.keys import Caller

T = TypeVar("T")

ReadSubmission: TypeAlias = Callable[[bytes, str], Submission]
"""From a request's body and content type."""


class Lane(Protocol):
    async def run(self, work: Callable[[], T]) -> T: ...


class Intake(Protocol):
    def body_of(self, request: Request) -> AbstractAsyncContextManager[bytes]: ...


class Service(Protocol):
    intake: Intake
    slow: Lane

    def lane_for(self, size: int) -> Lane: ...


class Call(Protocol):
    service: Service
    view: View
    caller: Caller
    database: Database

    def record(self, evaluation_id: str) -> Record: ...

    def standing(self, record: Record) -> Standing: ...


def admitted(request: Request) -> Call:
    """The API's gate leaves this on each request under /v1/ whose key it has accepted."""
    call: Call = request.scope["limitline.call"]
    return call
