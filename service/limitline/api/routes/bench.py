"""Instruments and set-ups."""

from typing import Annotated, TypeAlias
from urllib.parse import quote

from fastapi import Query, Request, Response
from sqlalchemy import Connection

from limitline.api.posting import takes, with_submission
from limitline.api.query import Cursor, Limit, Text
from limitline.api.replies import as_json, gives, router_for
from limitline.api.service import Admitted, Call
from limitline.judging.submission import Submission
from limitline.messages import say
from limitline.model.base import Open
from limitline.model.definitions import Instrument, NewInstrument, NewSetup, Revision, Setup
from limitline.model.refusal import NotFound, clip
from limitline.records import bench, definitions
from limitline.records.keys import org_name
from limitline.records.ledger import Entry
from limitline.records.listing import read_cursor

router = router_for("Instruments and set-ups", "/v1")

RevisionNumber: TypeAlias = Annotated[
    int | None, Query(ge=1, lt=2**31, description="Default: the latest.")
]


class InstrumentPage(Open):
    items: list[Instrument]
    next: str | None


class SetupPage(Open):
    items: list[Setup]
    next: str | None


@router.post(
    "/instruments",
    status_code=201,
    responses={201: gives(Instrument, "The new revision.")},
    openapi_extra=takes(NewInstrument, with_files=True),
)
async def create_instrument(request: Request, call: Admitted) -> Response:
    """Post a name again for a new calibration, or to correct one."""
    call.require("lab", "editor", to=say("to_post_definitions"))

    def add(submission: Submission) -> Response:
        instrument = bench.add_instrument(call.service.store, call.caller, submission)
        return _created("instruments", instrument)

    return await with_submission(request, call, add)


@router.get("/instruments", responses={200: gives(InstrumentPage, "The latest revisions.")})
def list_instruments(
    call: Admitted, org: Text = None, limit: Limit = 100, cursor: Cursor = None
) -> Response:
    with call.database.reading() as connection:
        entries, following = page_of(call, connection, "instrument", org, limit, cursor)
        items = [bench.instrument_of(connection, entry) for entry in entries]
    return as_json(InstrumentPage(items=items, next=following))


@router.get("/instruments/{name:path}", responses={200: gives(Instrument, "One revision.")})
def get_instrument(
    call: Admitted, name: str, revision: RevisionNumber = None, org: Text = None
) -> Response:
    with call.database.reading() as connection:
        entry = _find(call, connection, "instrument", name, revision, org)
        return as_json(bench.instrument_of(connection, entry))


@router.post(
    "/setups",
    status_code=201,
    responses={201: gives(Setup, "The new revision.")},
    openapi_extra=takes(NewSetup, with_files=True),
)
async def create_setup(request: Request, call: Admitted) -> Response:
    """Post a name again to revise it. Stored records keep the revision that they used."""
    call.require("lab", "editor", to=say("to_post_definitions"))

    def add(submission: Submission) -> Response:
        setup = bench.add_setup(call.service.store, call.view.rulebook, call.caller, submission)
        return _created("setups", setup)

    return await with_submission(request, call, add)


@router.get("/setups", responses={200: gives(SetupPage, "The latest revisions.")})
def list_setups(
    call: Admitted, org: Text = None, limit: Limit = 100, cursor: Cursor = None
) -> Response:
    with call.database.reading() as connection:
        entries, following = page_of(call, connection, "setup", org, limit, cursor)
        items = [bench.setup_of(connection, entry) for entry in entries]
    return as_json(SetupPage(items=items, next=following))


@router.get("/setups/{name:path}", responses={200: gives(Setup, "One revision.")})
def get_setup(
    call: Admitted, name: str, revision: RevisionNumber = None, org: Text = None
) -> Response:
    with call.database.reading() as connection:
        entry = _find(call, connection, "setup", name, revision, org)
        return as_json(bench.setup_of(connection, entry))


def page_of(
    call: Call,
    connection: Connection,
    kind: definitions.Kind,
    org: str | None,
    limit: int,
    cursor: str | None,
) -> tuple[list[Entry], str | None]:
    """An auditor reads those of every organisation, or of the one in `org`."""
    org, own = org and org_name(org), call.caller.sees
    if own and org not in (None, own):
        return [], None
    before = read_cursor(cursor)[0] if cursor else None
    return definitions.page(connection, own or org, kind, limit, before)


def _find(
    call: Call,
    connection: Connection,
    kind: definitions.Kind,
    name: str,
    revision: int | None,
    org: str | None,
) -> Entry:
    """A name means something only within one organisation: the caller's, unless `org` says."""
    org = org_name(org) if org else call.caller.org
    allowed = call.caller.sees in (None, org)
    if allowed and (entry := definitions.latest(connection, org, kind, name, revision)):
        return entry
    word = say("word_setup") if kind == "setup" else say("word_instrument")
    raise NotFound(say("no_such_definition", kind=word, name=clip(name)))


def _created(collection: str, added: Revision) -> Response:
    reply = as_json(added, 201)
    name = quote(added.name, safe="")
    reply.headers["Location"] = f"/v1/{collection}/{name}?revision={added.revision}"
    return reply
