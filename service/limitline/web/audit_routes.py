"""The routes behind the audit view. They are not part of the public API."""

from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from limitline.judging.clock import today
from limitline.web.host import admitted


def audit_routes() -> list[Route]:
    return [
        Route("/v1/page/history", view_history, include_in_schema=False),
        Route("/v1/page/then-and-now", view_then_and_now, include_in_schema=False),
        Route("/v1/page/evidence", view_evidence, methods=["POST"], include_in_schema=False),
    ]


async def view_history(request: Request) -> Response:
    from limitline.web.views.history import HistoryQuery, history_view

    call, query = admitted(request), HistoryQuery.of(request)
    return await call.service.slow.run(lambda: JSONResponse(history_view(call.view, query)))


async def view_then_and_now(request: Request) -> Response:
    from limitline.web.views.then_and_now import ThenQuery, then_and_now_view

    call, query = admitted(request), ThenQuery.of(request)
    day = query.as_of or today()
    return await call.service.slow.run(
        lambda: JSONResponse(then_and_now_view(call.view, query, day))
    )


async def view_evidence(request: Request) -> Response:
    from limitline.web.views.evidence import evidence_view
    from limitline.web.views.queries import InLanguage

    call, lang = admitted(request), InLanguage.of(request).lang
    async with call.service.intake.body_of(request) as body:
        return await call.service.slow.run(
            lambda: JSONResponse(evidence_view(body, call.database, call.view, call.caller, lang))
        )
