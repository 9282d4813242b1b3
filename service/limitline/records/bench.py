"""Posting and reading an organisation's instruments and set-ups."""

from typing import Any

from sqlalchemy import Connection

from limitline.judging import instruments, setups
from limitline.judging.submission import Submission
from limitline.messages import say
from limitline.model.definitions import Instrument, Setup
from limitline.model.refusal import Refusal, TooLarge
from limitline.readers.json_text import parse_json
from limitline.records import definitions, postings
from limitline.records.keys import Caller
from limitline.records.ledger import Entry
from limitline.records.library import StoredLibrary
from limitline.records.store import Store
from limitline.rulebook.catalogue import Rulebook

# They are read again for every document that names them, and listed with their JSON.
_MOST_JSON_BYTES = 512 * 1024
_MOST_FILE_BYTES = 4 * 1024 * 1024


def add_instrument(store: Store, by: Caller, submission: Submission) -> Instrument:
    check_size(submission)
    instrument = instruments.read_instrument(submission)
    facts = instruments.facts_of(instrument)
    with store.database.writing() as connection:
        earlier = definitions.revisions(connection, by.org, "instrument", instrument.name)
        if (instrument.replaces or 0) > len(earlier):
            detail = say("no_revision_to_replace", name=instrument.name, count=len(earlier))
            raise Refusal(detail, pointer="/replaces")
        unstated = "correction" not in instrument.model_fields_set
        if unstated and any(entry["data"]["corrects"] for entry in earlier):
            facts["drops_correction"] = True
        entry = definitions.add(
            connection, store.signer, by, "instrument", instrument.name, facts, submission
        )
        return instrument_of(connection, entry)


def add_setup(store: Store, rulebook: Rulebook, by: Caller, submission: Submission) -> Setup:
    check_size(submission)
    setup = setups.read_setup(submission, rulebook, StoredLibrary(store.database, by.org))
    with store.database.writing() as connection:
        entry = definitions.add(connection, store.signer, by, "setup", setup.name, {}, submission)
        return setup_of(connection, entry)


def instrument_of(connection: Connection, entry: Entry) -> Instrument:
    instrument = Instrument.model_validate(_fields(connection, entry))
    if entry["data"].get("drops_correction"):
        warning = say("correction_dropped", name=instrument.name, revision=instrument.revision)
        instrument.warnings = [warning]
    return instrument


def setup_of(connection: Connection, entry: Entry) -> Setup:
    return Setup.model_validate(_fields(connection, entry))


def check_size(submission: Submission) -> None:
    in_files = sum(len(upload.data) for upload in submission.files.values())
    if len(submission.document) > _MOST_JSON_BYTES or in_files > _MOST_FILE_BYTES:
        limits = {"kilobytes": _MOST_JSON_BYTES >> 10, "megabytes": _MOST_FILE_BYTES >> 20}
        raise TooLarge(say("definition_too_large", **limits))


def _fields(connection: Connection, entry: Entry) -> dict[str, Any]:
    posted: dict[str, Any] = parse_json(postings.document_of(connection, entry))
    stored = {"name": entry["subject"], "org": entry["org"], "created_at": entry["at"]}
    return {**posted, **entry["data"], **stored}
