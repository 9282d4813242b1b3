"""The rows that a ledger entry vouches for, with a digest wherever a table holds bytes."""

from typing import Any

from sqlalchemy import Table

from limitline.records import campaign_events, definitions, evaluations, publications, standing
from limitline.records.ledger import Entry
from limitline.records.tables import (
    CAMPAIGN_EVENTS,
    DEFINITION_FILES,
    DEFINITIONS,
    EVALUATIONS,
    FILES,
    RULE_VERSIONS,
    VOIDS,
)


def rows_vouched_by(entry: Entry) -> dict[Table, list[dict[str, Any]]]:
    """A key's row is not among them, as its entry does not give the secret's hash away."""
    kind, data = entry["kind"], entry["data"]
    files = [
        {"seq": entry["seq"], "position": position, "data": file["digest"]}
        for position, file in enumerate(data.get("files", ()))
    ]
    rows: dict[Table, list[dict[str, Any]]] = {}
    if kind == "evaluation":
        digests = {"verdict_json": data["verdict_digest"], "document": data["document_digest"]}
        rows = {EVALUATIONS: [evaluations.row_of(entry, b"", b"") | digests], FILES: files}
    elif kind in ("instrument", "setup", "campaign"):
        row = definitions.row_of(entry, b"") | {"document": data["document_digest"]}
        rows = {DEFINITIONS: [row], DEFINITION_FILES: files}
    elif kind == "publication":
        row = publications.row_of(entry, b"") | {"content": data["content_digest"]}
        rows = {RULE_VERSIONS: [row]}
    elif kind == "void":
        rows = {VOIDS: [standing.row_of(entry)]}
    if "campaign" in data:
        rows[CAMPAIGN_EVENTS] = [campaign_events.row_of(entry)]
    return {table: expected for table, expected in rows.items() if expected}
