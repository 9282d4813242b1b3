"""The web page at `/` and the API reference at `/docs`.

`static` is the page itself. It judges and searches through the public API, and asks `views` for
whatever the reports already know how to word or draw.
"""

from fastapi import FastAPI

from limitline.web import assets, routes
from limitline.web.audit_routes import audit_routes
from limitline.web.bench_routes import bench_routes
from limitline.web.campaign_routes import campaign_routes
from limitline.web.host import ReadSubmission
from limitline.web.house_routes import house_routes
from limitline.web.plot_routes import plot_routes


def mount(app: FastAPI, read_submission: ReadSubmission) -> None:
    app.router.routes += [
        *routes.view_routes(read_submission),
        *plot_routes(read_submission),
        *campaign_routes(),
        *bench_routes(),
        *audit_routes(),
        *house_routes(),
        *assets.file_routes(),
    ]
