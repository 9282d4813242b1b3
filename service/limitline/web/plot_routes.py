"""The routes behind the plots that can be zoomed. They are not part of the public API."""

from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from limitline.judging.clock import today
from limitline.judging.submission import Evaluation
from limitline.records.library import judge_posted
from limitline.records.replay import Replayer
from limitline.web.host import ReadSubmission, admitted


def plot_routes(read_submission: ReadSubmission) -> list[Route]:
    async def trial_curves(request: Request) -> Response:
        call = admitted(request)

        def view(body: bytes) -> Response:
            submission = read_submission(body, request.headers.get("content-type", ""))
            rulebook, org = call.view.rulebook, call.caller.org
            evaluation = judge_posted(
                submission, call.database, rulebook, org, today=today(), plots=True
            )
            return curves_reply(request, evaluation)

        async with call.service.intake.body_of(request) as body:
            return await call.service.lane_for(len(body)).run(lambda: view(body))

    return [
        Route("/v1/page/trial/curves", trial_curves, methods=["POST"], include_in_schema=False),
        Route("/v1/page/evaluations/{id}/curves", stored_curves, include_in_schema=False),
    ]


async def stored_curves(request: Request) -> Response:
    call = admitted(request)

    def view() -> Response:
        record = call.record(request.path_params["id"])
        replayer = Replayer(call.database, call.view.rulebook)
        return curves_reply(request, replayer.as_issued(record, plots=True))

    return await call.service.slow.run(view)


def curves_reply(request: Request, evaluation: Evaluation) -> Response:
    from limitline.reports.words import Words
    from limitline.web.views.curves import CurvesQuery, curves_view

    query, own = CurvesQuery.of(request), evaluation.verdict.ruleset
    words = Words(query.lang, admitted(request).view.rulebook.get(own.id, own.version).content)
    return JSONResponse(curves_view(evaluation, words, query))
