"""Seeing what a file holds, before judging it."""

from typing import Literal

from fastapi import Request, Response

from limitline.api.multipart import is_multipart, parts_in
from limitline.api.query import Text
from limitline.api.replies import BINARY, as_json, gives, router_for
from limitline.api.service import Admitted
from limitline.judging.submission import Upload
from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.model.traces import Hints
from limitline.readers import read
from limitline.readers.summary import TraceList, summarise

router = router_for("Files")

_BODY = {"application/octet-stream": {"schema": BINARY}}


@router.post(
    "/v1/traces",
    responses={200: gives(TraceList, "What the file does not state is null.")},
    openapi_extra={"requestBody": {"required": True, "content": _BODY}},
)
async def read_traces(
    request: Request,
    call: Admitted,
    filename: Text = None,
    frequency_unit: Text = None,
    decimal: Literal[".", ","] | None = None,
    encoding: Text = None,
    sheet: Text = None,
) -> Response:
    """Reads an instrument's file, sent as the body. Nothing is stored."""
    hints = Hints(frequency_unit=frequency_unit, decimal=decimal, encoding=encoding, sheet=sheet)
    async with call.service.intake.body_of(request) as body:

        def summary() -> Response:
            upload = _upload_in(body, request.headers.get("content-type", ""))
            return as_json(summarise(read(upload.data, filename or upload.filename, hints)))

        return await call.service.lane_for(len(body)).run(summary)


def _upload_in(body: bytes, content_type: str) -> Upload:
    if not is_multipart(content_type):
        return Upload("upload", body)
    uploads = list(parts_in(body, content_type).values())
    if len(uploads) != 1:
        raise Refusal(say("one_file_needed"))
    return uploads[0]
