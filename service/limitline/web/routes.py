"""The routes that word and draw for the page. They are not part of the public API.

They stand under /v1/ so that the gate asks for a key. Each imports its view on first use, which
keeps the reports' modules out of start-up.
"""

from collections.abc import Callable
from typing import Any

from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from limitline.judging.clock import today
from limitline.records.library import judge_posted
from limitline.records.replay import Replayer
from limitline.web.host import ReadSubmission, admitted


def view_routes(read_submission: ReadSubmission) -> list[Route]:
    async def view_trial(request: Request) -> Response:
        """Judges without storing, as `?store=false` does, and with the plots."""
        from limitline.web.views.queries import InLanguage
        from limitline.web.views.verdict import verdict_view

        call, lang = admitted(request), InLanguage.of(request).lang

        def view(body: bytes) -> dict[str, Any]:
            submission = read_submission(body, request.headers.get("content-type", ""))
            rulebook, org = call.view.rulebook, call.caller.org
            evaluation = judge_posted(
                submission, call.database, rulebook, org, today=today(), plots=True
            )
            return verdict_view(evaluation, rulebook, lang, None)

        async with call.service.intake.body_of(request) as body:
            return await call.service.lane_for(len(body)).run(lambda: JSONResponse(view(body)))

    return [
        Route("/v1/page/trial", view_trial, methods=["POST"], include_in_schema=False),
        Route("/v1/page/evaluations/{id}", view_evaluation, include_in_schema=False),
        Route("/v1/page/limits", view_limits, include_in_schema=False),
        Route("/v1/page/comparison", view_comparison, include_in_schema=False),
    ]


async def view_evaluation(request: Request) -> Response:
    from limitline.web.views.queries import InLanguage
    from limitline.web.views.verdict import verdict_view

    call, lang = admitted(request), InLanguage.of(request).lang

    def view() -> dict[str, Any]:
        record, rulebook = call.record(request.path_params["id"]), call.view.rulebook
        evaluation = Replayer(call.database, rulebook).as_issued(record, plots=True)
        return verdict_view(evaluation, rulebook, lang, record.entry)

    return await _drawn(request, view)


async def view_limits(request: Request) -> Response:
    from limitline.web.views.limits import limits_view
    from limitline.web.views.queries import LimitsQuery

    rulebook, query = admitted(request).view.rulebook, LimitsQuery.of(request)
    return await _drawn(request, lambda: limits_view(rulebook, query, query.as_of or today()))


async def view_comparison(request: Request) -> Response:
    from limitline.web.views.comparison import comparison_view
    from limitline.web.views.queries import ComparisonQuery

    rulebook, query = admitted(request).view.rulebook, ComparisonQuery.of(request)
    return await _drawn(request, lambda: comparison_view(rulebook, query))


async def _drawn(request: Request, view: Callable[[], dict[str, Any]]) -> Response:
    return await admitted(request).service.slow.run(lambda: JSONResponse(view()))
