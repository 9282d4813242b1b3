"""The routes behind a campaign's checklist and results. They are not part of the public API."""

from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from limitline.judging.clock import today
from limitline.judging.submission import Evaluation
from limitline.model.campaigns import Campaign
from limitline.records import campaigns
from limitline.web.host import admitted
from limitline.web.plot_routes import curves_reply


def campaign_routes() -> list[Route]:
    views = {"": view_checklist, "/verdict": view_verdict, "/curves": view_curves}
    return [
        Route("/v1/page/campaigns/{id}" + ending, view, include_in_schema=False)
        for ending, view in views.items()
    ]


async def view_checklist(request: Request) -> Response:
    from limitline.web.views.campaign import campaign_view
    from limitline.web.views.queries import InLanguage

    call, lang = admitted(request), InLanguage.of(request).lang

    def view() -> Response:
        campaign, evaluation = _so_far(request, plots=False)
        return JSONResponse(campaign_view(campaign, evaluation, call.view.rulebook, lang))

    return await call.service.slow.run(view)


async def view_verdict(request: Request) -> Response:
    from limitline.web.views.queries import InLanguage
    from limitline.web.views.verdict import verdict_view

    call, lang = admitted(request), InLanguage.of(request).lang

    def view() -> Response:
        _, evaluation = _so_far(request, plots=True)
        return JSONResponse(verdict_view(evaluation, call.view.rulebook, lang, None))

    return await call.service.slow.run(view)


async def view_curves(request: Request) -> Response:
    def view() -> Response:
        _, evaluation = _so_far(request, plots=True)
        return curves_reply(request, evaluation)

    return await admitted(request).service.slow.run(view)


def _so_far(request: Request, *, plots: bool) -> tuple[Campaign, Evaluation]:
    call, campaign_id = admitted(request), request.path_params["id"]
    rulebook, org = call.view.rulebook, call.caller.sees
    return campaigns.whole(call.database, rulebook, campaign_id, org, today=today(), plots=plots)
