"""The bytes that were posted for a ledger entry: a document and its files."""

from typing import Any

from sqlalchemy import Connection, Table, select

from limitline.judging.submission import Submission, Upload
from limitline.records.ledger import Entry
from limitline.records.signing import digest_of
from limitline.records.tables import DEFINITION_FILES, DEFINITIONS, EVALUATIONS, FILES
from limitline.records.trust import as_signed


def digests_of(submission: Submission) -> dict[str, Any]:
    """What an entry says of them."""
    files = [
        {"name": name, "filename": f.filename, "size": len(f.data), "digest": digest_of(f.data)}
        for name, f in submission.files.items()
    ]
    return {"document_digest": digest_of(submission.document), "files": files}


def same_content(first: dict[str, Any], second: dict[str, Any]) -> bool:
    """Compares the parts and not the requests, as a multipart boundary differs on each try."""

    def content(data: dict[str, Any]) -> object:
        return data["document_digest"], {file["name"]: file["digest"] for file in data["files"]}

    return content(first) == content(second)


def file_rows(entry: Entry, submission: Submission) -> list[dict[str, Any]]:
    uploads = enumerate(submission.files.values())
    return [{"seq": entry["seq"], "position": n, "data": upload.data} for n, upload in uploads]


def document_of(connection: Connection, entry: Entry) -> bytes:
    documents, _ = _tables(entry)
    query = select(documents.c.document).where(documents.c.seq == entry["seq"])
    return as_signed(entry, connection.scalar(query), entry["data"]["document_digest"])


def file_of(connection: Connection, entry: Entry, position: int) -> Upload:
    _, files = _tables(entry)
    query = select(files.c.data).filter_by(seq=entry["seq"], position=position)
    file = entry["data"]["files"][position]
    return Upload(file["filename"], as_signed(entry, connection.scalar(query), file["digest"]))


def posted_for(connection: Connection, entry: Entry) -> Submission:
    """Without what it pins. A void notice has no bytes."""
    if "document_digest" not in entry["data"]:
        return Submission(b"")
    listed = enumerate(entry["data"]["files"])
    files = {file["name"]: file_of(connection, entry, position) for position, file in listed}
    return Submission(document_of(connection, entry), files)


def _tables(entry: Entry) -> tuple[Table, Table]:
    if entry["kind"] == "evaluation":
        return EVALUATIONS, FILES
    return DEFINITIONS, DEFINITION_FILES
