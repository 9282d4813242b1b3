"""Putting one worker's application together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI, Request, Response

from limitline import web
from limitline.api import problems
from limitline.api.gate import Gate
from limitline.api.multipart import submission_in
from limitline.api.replies import as_json
from limitline.api.routes.table import ROUTES
from limitline.api.service import Service
from limitline.api.settings import Settings
from limitline.records.store import Store


def create_app(store: Store, settings: Settings) -> FastAPI:
    """The application closes the store when it shuts down."""
    service = Service(store, settings)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        yield
        service.close()

    app = FastAPI(routes=list(ROUTES), lifespan=lifespan, openapi_url=None)
    app.state.service = service
    app.add_middleware(Gate, service=service)
    problems.install(app)
    app.add_api_route("/openapi.json", get_openapi, include_in_schema=False)
    web.mount(app, submission_in)
    return app


def get_openapi(request: Request) -> Response:
    from limitline.api.openapi import description

    prefix = request.scope["limitline.prefix"]
    return as_json(description() | ({"servers": [{"url": prefix}]} if prefix else {}))
