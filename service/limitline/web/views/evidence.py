"""A bundle or a receipt, checked with this service's own keys."""

from collections.abc import Iterable
from typing import Any

from sqlalchemy import Connection

from limitline.messages import Language, say, translated
from limitline.model.refusal import NotFound, Refusal
from limitline.readers.json_text import parse_json
from limitline.records import evaluations, ledger, standing
from limitline.records.bundles import findings
from limitline.records.bundles.archive import NotGenuine
from limitline.records.bundles.checking import check_bundle
from limitline.records.current import View
from limitline.records.database import Database
from limitline.records.keys import Caller
from limitline.records.ledger import Entry


def evidence_view(
    data: bytes, database: Database, view: View, caller: Caller, lang: Language
) -> dict[str, Any]:
    def shown(state: str, lines: Iterable[str], record: str | None = None) -> dict[str, Any]:
        return {"state": state, "lines": [translated(line, lang) for line in lines], "id": record}

    with database.reading() as connection:
        keys = ledger.public_keys(connection)
    if data.startswith(b"PK"):
        try:
            checked = check_bundle(data, keys, view.rulebook)
        except NotGenuine as cause:
            return shown("not_genuine", [say("not_genuine", cause=cause.args[0])])
        receipt, lines = checked.receipt, list(findings.of_bundle(checked, keys[-1]))
        sound = checked.reproduced and checked.standing.standing == "valid"
    else:
        receipt, sound = _statement(data), True
        if not findings.is_receipt(receipt, keys):
            return shown("not_genuine", [say("not_genuine", cause=findings.not_a_receipt(keys))])
        lines = list(findings.of_receipt(receipt, keys[-1]))
    # Whoever holds another organisation's evidence learns nothing more of it here.
    own = caller.sees in (None, receipt["org"])
    with database.reading() as connection:
        doubt = _doubt(connection, receipt) if own else say("evidence_of_another_org")
    state = "genuine" if sound and not doubt else "doubtful"
    return shown(state, [*lines, *filter(None, [doubt])], receipt["subject"] if own else None)


def _statement(data: bytes) -> Entry:
    statement = parse_json(data)
    if not isinstance(statement, dict):
        raise Refusal(say("not_a_receipt_file"))
    return statement


def _doubt(connection: Connection, receipt: Entry) -> str | None:
    """What the store says today against a genuine receipt."""
    try:
        record = evaluations.find(connection, receipt["subject"], None)
    except NotFound:
        return say("evidence_not_in_store")
    now = standing.standing_of(connection, record)
    if now.standing != "valid":
        return say("evidence_now_void", text=now.reason)
    return say("bundle_needs_amendment") if now.needs_amendment else None
