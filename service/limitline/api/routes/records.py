"""One stored evaluation: its verdict, what was posted, its receipt, reports and replay."""

from datetime import date

import orjson
from fastapi import Response

from limitline import reports
from limitline.api import shapes
from limitline.api.language import AskedLanguage
from limitline.api.query import Text
from limitline.api.replies import JSON, as_file, as_json, gives, gives_bytes, ref, router_for
from limitline.api.service import Admitted, Call
from limitline.judging.submission import Evaluation
from limitline.messages import say
from limitline.model.filenames import named
from limitline.model.refusal import NotFound, Refusal, clip
from limitline.model.verdict import Verdict
from limitline.records import evaluations
from limitline.records.evaluations import Record
from limitline.records.replay import Replayer, explained
from limitline.rulebook.version import RuleVersion

router = router_for("Evaluations", "/v1/evaluations/{id}")

_BYTES = "application/octet-stream"


@router.get("", responses={200: gives(Verdict, "The bytes that were first returned.")})
def get_evaluation(call: Admitted, id: str) -> Response:
    return Response(call.record(id).verdict_json, media_type=JSON)


@router.get(
    "/document",
    responses={200: {"description": "As posted.", "content": {JSON: {"schema": ref("Document")}}}},
)
def get_document(call: Admitted, id: str) -> Response:
    """The document byte for byte, in whatever encoding it came."""
    record = call.record(id)
    with call.database.reading() as connection:
        return Response(evaluations.document_of(connection, record), media_type=JSON)


@router.get("/files", responses={200: gives(shapes.PostedFiles, "In the order posted.")})
def list_files(call: Admitted, id: str) -> Response:
    return as_json({"items": call.record(id).entry["data"]["files"]})


@router.get("/files/{name:path}", responses={200: gives_bytes("As posted.", _BYTES)})
def get_file(call: Admitted, id: str, name: str) -> Response:
    """A file byte for byte, by its part's name or else its filename."""
    record = call.record(id)
    files = record.entry["data"]["files"]
    by_name = {position: file["name"] for position, file in enumerate(files)}
    by_filename = {position: file["filename"] for position, file in enumerate(files)}
    if positions := named(name, by_name, by_filename):
        with call.database.reading() as connection:
            upload = evaluations.file_of(connection, record, positions[0])
        return as_file(upload.data, _BYTES, upload.filename)
    raise NotFound(say("no_such_file", name=clip(name)))


@router.get("/receipt", responses={200: gives(shapes.LedgerEntry, "Its signed ledger entry.")})
def get_receipt(call: Admitted, id: str) -> Response:
    """Can be checked offline with the public key alone."""
    return as_json(call.record(id).entry)


@router.get(
    "/report",
    responses={
        200: gives_bytes("One self-contained file.", "text/html", "application/pdf", "text/csv")
    },
)
async def get_report(
    call: Admitted,
    id: str,
    lang: AskedLanguage,
    format: reports.Format = "html",
    layout: reports.Layout = "report",
) -> Response:
    """The test report, or with `layout=forms` the standard's own forms."""

    def render() -> Response:
        record = call.record(id)
        evaluation, version = _as_issued(call, record, plots=format != "csv")
        report = reports.render(
            evaluation,
            format=format,
            lang=lang,
            layout=layout,
            receipt=record.entry,
            stored=reports.Stored(record.verdict_json, call.standing(record)),
            version=version,
        )
        filename = (
            f"limitline-{record.id}{'-forms' * (layout == 'forms')}-{lang}.{report.extension}"
        )
        return as_file(report.body, report.media_type, filename, inline=format != "csv")

    # A table has no plots to draw, and need not wait behind the reports that have.
    return await (call.service.ordinary if format == "csv" else call.service.slow).run(render)


@router.get("/plots", responses={200: gives(shapes.SvgPlots, "Each sweep against its limit.")})
async def get_plots(call: Admitted, id: str, lang: AskedLanguage) -> Response:
    def draw() -> Response:
        evaluation, version = _as_issued(call, call.record(id), plots=True)
        return as_json({"items": reports.svg_plots(evaluation, lang, version=version)})

    return await call.service.slow.run(draw)


@router.post("/replay", responses={200: gives(shapes.Replay, "The new verdict and what differs.")})
async def replay_evaluation(
    call: Admitted, id: str, version: Text = None, ruleset: Text = None
) -> Response:
    """Judges the stored bytes again, under their own version or another. The record stays."""

    def replay() -> Response:
        record, rulebook = call.record(id), call.view.rulebook
        own = record.entry["data"]["ruleset"]
        if ruleset and not version:
            day = date.fromisoformat(record.entry["data"]["tested_on"])
            under = rulebook.in_force(ruleset, day)
        else:
            under = rulebook.get(ruleset or own["id"], version or own["version"])
        try:
            evaluation, differences = Replayer(call.database, rulebook).again(record, under)
        except NotFound as missing:
            raise Refusal.of(missing.faults) from None
        engine = orjson.loads(record.verdict_json)["engine_version"]
        return as_json(
            shapes.Replay(
                **dict(evaluation.verdict),
                replay_of=record.id,
                reproduced=not differences,
                differences=differences,
                stored_engine_version=engine,
                explanation=explained(engine, under.digest != own["digest"])
                if differences
                else None,
            )
        )

    return await call.service.slow.run(replay)


def _as_issued(call: Call, record: Record, *, plots: bool) -> tuple[Evaluation, RuleVersion]:
    rulebook, own = call.view.rulebook, record.entry["data"]["ruleset"]
    evaluation = Replayer(call.database, rulebook).as_issued(record, plots=plots)
    return evaluation, rulebook.get(own["id"], own["version"])
