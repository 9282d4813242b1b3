"""Many units at once: their summary, and their results as a table."""

from collections.abc import AsyncIterator, Iterator
from contextlib import suppress
from typing import Annotated, Literal

from fastapi import Query, Response
from starlette.exceptions import HTTPException
from starlette.responses import StreamingResponse

from limitline.api.filters import Matching
from limitline.api.lanes import Lane
from limitline.api.language import AskedLanguage
from limitline.api.replies import as_json, gives, gives_bytes, refuses, router_for
from limitline.api.service import Admitted
from limitline.model.lots import LotSummary, MarginSeries

router = router_for("Lots")

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@router.get("/v1/summary", responses={200: gives(LotSummary, "Of the valid records that match.")})
async def get_summary(call: Admitted, filters: Matching) -> Response:
    """Yield, and each rule's margins and their drift."""

    def summarise() -> Response:
        from limitline.lots.summary import summary_of

        with call.database.snapshot() as connection:
            return as_json(summary_of(connection, call.service.store.signer, filters))

    return await call.service.slow.run(summarise)


@router.get(
    "/v1/summary/margins",
    responses={200: gives(MarginSeries, "One point for each unit."), **refuses(404)},
)
async def get_margins(
    call: Admitted, filters: Matching, rule: Annotated[str, Query(max_length=400)]
) -> Response:
    """One rule's margins over test order, and their distribution."""

    def collect() -> Response:
        from limitline.lots.summary import series_of

        with call.database.snapshot() as connection:
            return as_json(series_of(connection, call.service.store.signer, filters, rule))

    return await call.service.slow.run(collect)


@router.get("/v1/results", responses={200: gives_bytes("In test order.", "text/csv", _XLSX)})
async def export_results(
    call: Admitted,
    filters: Matching,
    lang: AskedLanguage,
    format: Literal["csv", "xlsx"] = "csv",
    include_void: Annotated[bool, Query(description="Void and superseded records too.")] = False,
) -> Response:
    """One row for each record and rule, streamed."""
    from limitline.lots.export import MEDIA_TYPES, export

    lane = call.service.slow
    pieces = await lane.run(
        lambda: export(call.database, filters, format, lang, with_void=include_void)
    )
    headers = {"Content-Disposition": f'attachment; filename="limitline-results.{format}"'}
    return StreamingResponse(_in_turns(pieces, lane), 200, headers, MEDIA_TYPES[format])


async def _in_turns(pieces: Iterator[bytes], lane: Lane) -> AsyncIterator[bytes]:
    with suppress(HTTPException):  # The lane raises it when the client has left.
        while (piece := await lane.run(lambda: next(pieces, None))) is not None:
            yield piece
