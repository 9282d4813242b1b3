"""The routes behind the view of house limits. They are not part of the public API."""

from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from limitline.web.host import admitted


def house_routes() -> list[Route]:
    return [
        Route("/v1/page/house-sets", view_sets, include_in_schema=False),
        Route("/v1/page/house-base", view_base, include_in_schema=False),
        Route("/v1/page/house-draft", view_draft, methods=["POST"], include_in_schema=False),
    ]


async def view_sets(request: Request) -> Response:
    from limitline.web.views.house import sets_view
    from limitline.web.views.queries import InLanguage

    call, lang = admitted(request), InLanguage.of(request).lang
    return await call.service.slow.run(
        lambda: JSONResponse(sets_view(call.view.rulebook, call.caller, lang))
    )


async def view_base(request: Request) -> Response:
    from limitline.web.views.house import base_view
    from limitline.web.views.queries import VersionQuery

    rulebook, query = admitted(request).view.rulebook, VersionQuery.of(request)
    return await admitted(request).service.slow.run(
        lambda: JSONResponse(base_view(rulebook.get(query.ruleset, query.version), query.lang))
    )


async def view_draft(request: Request) -> Response:
    from limitline.web.views.house import draft_view
    from limitline.web.views.queries import InLanguage

    call, lang = admitted(request), InLanguage.of(request).lang
    async with call.service.intake.body_of(request) as body:
        return await call.service.slow.run(
            lambda: JSONResponse(draft_view(body, call.view.rulebook, call.caller.org, lang))
        )
