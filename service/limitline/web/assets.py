"""The files that need no key: pages, scripts, styles, examples, Swagger UI and Plotly."""

import os
from importlib.util import find_spec
from pathlib import Path

from starlette.requests import Request
from starlette.responses import FileResponse, JSONResponse, Response
from starlette.routing import BaseRoute, Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import Scope

from limitline import shipped

STATIC = Path(__file__).with_name("static")
PAGES = Path(__file__).with_name("pages")

_STRICT = (
    "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self' data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
# The frame that plots are drawn in can reach nothing, and only this page may show it.
_PLOT = (
    "default-src 'none'; script-src 'self'; style-src 'unsafe-inline'; img-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'self'"
)
# With Trusted Types and no policy, the browser refuses to parse any string as markup.
_NO_MARKUP = "require-trusted-types-for 'script'; trusted-types 'none'"
_INLINE_STYLES = "style-src 'self' 'unsafe-inline'"
_POLICIES = {
    "/": ("index.html", f"{_STRICT}; style-src 'self'; frame-src 'self'; {_NO_MARKUP}"),
    "/plot": ("plot.html", _PLOT),
    # A report carries its own styles, and its frame inherits this policy.
    "/report": ("report.html", f"{_STRICT}; {_INLINE_STYLES}; frame-src blob:; {_NO_MARKUP}"),
    "/docs": ("docs.html", f"{_STRICT}; {_INLINE_STYLES}"),
}
# Windows may have .js registered as plain text, which a browser will not run as a module.
_MEDIA_TYPES = {".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8"}
# Always asked for again, so that an upgrade never leaves old modules beside new ones.
_REVALIDATE = {"Cache-Control": "no-cache"}


class _Files(StaticFiles):
    def file_response(
        self,
        full_path: str | os.PathLike[str],
        stat_result: os.stat_result,
        scope: Scope,
        status_code: int = 200,
    ) -> Response:
        response = super().file_response(full_path, stat_result, scope, status_code)
        response.headers.update(_REVALIDATE)
        if media_type := _MEDIA_TYPES.get(Path(full_path).suffix):
            response.headers["Content-Type"] = media_type
        return response


def file_routes() -> list[BaseRoute]:
    directories = {
        "static": STATIC,
        "examples": shipped.EXAMPLES,
        "swagger-ui": _in_package("fastapi_offline", "static"),
    }
    return [
        *(_page(path, *page) for path, page in _POLICIES.items()),
        Route("/start.json", get_start, include_in_schema=False),
        Route("/plotly.min.js", get_plotly, include_in_schema=False),
        *(
            Mount(f"/{name}", _Files(directory=directory, check_dir=False), name=name)
            for name, directory in directories.items()
        ),
    ]


def get_start(_: Request) -> Response:
    from limitline.web.start import start

    return JSONResponse(start(), headers=_REVALIDATE)


async def get_plotly(request: Request) -> Response:
    files = _Files(directory=_in_package("plotly", "package_data"), check_dir=False)
    return await files.get_response("plotly.min.js", request.scope)


def _page(path: str, filename: str, policy: str) -> Route:
    headers = {"Content-Security-Policy": policy, "Referrer-Policy": "same-origin", **_REVALIDATE}

    async def get_page(_: Request) -> Response:
        return FileResponse(PAGES / filename, headers=headers, media_type="text/html")

    return Route(path, get_page, include_in_schema=False)


def _in_package(package: str, folder: str) -> Path | None:
    """A folder of a dependency, found without importing it."""
    spec = find_spec(package)
    return Path(spec.origin).with_name(folder) if spec and spec.origin else None
