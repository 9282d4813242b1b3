"""The routes behind the forms for files and set-ups. They are not part of the public API."""

from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from limitline.judging.clock import today
from limitline.judging.validation import as_model
from limitline.messages import say, translated
from limitline.model.refusal import NotFound, Refusal, clip
from limitline.readers.json_text import parse_json
from limitline.records import definitions, postings
from limitline.records.library import StoredLibrary
from limitline.rulebook.defaults import with_defaults
from limitline.web.host import admitted

_VOCABULARY = ("conditions", "quantities", "impedance_ohm", "statistics")


def bench_routes() -> list[Route]:
    return [
        Route("/v1/page/vocabulary", view_vocabulary, include_in_schema=False),
        Route("/v1/page/setup-file", get_setup_file, include_in_schema=False),
        Route("/v1/page/presets", view_presets, methods=["POST"], include_in_schema=False),
        Route("/v1/page/document", read_document, methods=["POST"], include_in_schema=False),
    ]


def view_vocabulary(request: Request) -> Response:
    """The part of a rule version that the forms ask their questions from."""
    from limitline.web.views.queries import VersionQuery

    query = VersionQuery.of(request)
    version = admitted(request).view.rulebook.get(query.ruleset, query.version)
    content = with_defaults(version.content)
    methods = [m for spec in version.ruleset.quantities.values() for m in spec.methods]
    titles = {spec.title for method in methods for spec in method.inputs.values()}
    vocabulary = {name: content[name] for name in _VOCABULARY if name in content}
    return JSONResponse(vocabulary | {"japanese": {t: translated(t, "ja") for t in sorted(titles)}})


def get_setup_file(request: Request) -> Response:
    """A table that came with a set-up, for the page to post again with the next revision."""
    from limitline.web.views.queries import SetupFileQuery

    call, query = admitted(request), SetupFileQuery.of(request)
    with call.database.reading() as connection:
        entry = definitions.latest(connection, call.caller.org, "setup", query.name, query.revision)
        upload = entry and postings.posted_for(connection, entry).files.get(query.part)
    if not upload:
        raise NotFound(say("no_such_definition", kind=say("word_setup"), name=clip(query.name)))
    return Response(upload.data, media_type="application/octet-stream")


async def view_presets(request: Request) -> Response:
    from limitline.web.views.presets import PresetsWanted, presets_view

    call = admitted(request)

    def view(body: bytes) -> Response:
        wanted = as_model(PresetsWanted, parse_json(body))
        library = StoredLibrary(call.database, call.caller.org)
        return JSONResponse(presets_view(wanted, library, call.view.rulebook, today()))

    async with call.service.intake.body_of(request) as body:
        return await call.service.lane_for(len(body)).run(lambda: view(body))


async def read_document(request: Request) -> Response:
    """A document in whatever encoding it was saved, as JSON that the page can edit."""
    service = admitted(request).service

    def view(body: bytes) -> Response:
        content = parse_json(body)
        if not isinstance(content, dict):
            raise Refusal(say("document_is_an_object"), pointer="")
        return JSONResponse(content)

    async with service.intake.body_of(request) as body:
        return await service.lane_for(len(body)).run(lambda: view(body))
