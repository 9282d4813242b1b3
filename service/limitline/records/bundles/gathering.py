"""Putting one record, and all that it rests on, into a bundle."""

import re
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import orjson
from sqlalchemy import Connection, select

from limitline.judging.submission import Submission
from limitline.records import evaluations, ledger, pins, standing
from limitline.records.bundles.archive import as_text, pack
from limitline.records.evaluations import Record
from limitline.records.ledger import Entry
from limitline.records.publications import Publication, name_of
from limitline.records.signing import Signer
from limitline.records.tables import RULE_VERSIONS
from limitline.records.trust import as_signed
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import RuleVersion

RECEIPT, VERDICT, KEYS = "receipt.json", "verdict.json", "public-key.json"

# Unsafe in a file's name on some system.
_UNSAFE = re.compile(r'[\x00-\x1f\x7f<>:"/\\|?*]|[. ]$')


def bundle_of(
    connection: Connection, signer: Signer, record: Record, published: Mapping[str, Publication]
) -> bytes:
    members = {
        "README.txt": Path(__file__).with_name("README.txt").read_bytes(),
        VERDICT: record.verdict_json,
        KEYS: as_text(_keys(connection)),
    }
    evidence, rules = [], []
    for seq, (entry, posted) in sorted(_evidence(connection, record).items()):
        folder = "" if seq == record.entry["seq"] else f"pinned/{seq}-{entry['kind']}/"
        evidence.append(folder + RECEIPT)
        members[folder + RECEIPT] = as_text(entry)
        if "document_digest" in entry["data"]:
            members[f"{folder}document.json"] = posted.document
        for number, (name, upload) in enumerate(posted.files.items(), 1):
            members[f"{folder}files/{number}/{_safe(upload.filename or name)}"] = upload.data
    for publication in _rules(record, published):
        entry, version = publication.entry, publication.version
        folder = f"rules/{_safe(version.id)}/{_safe(version.version)}/"
        query = select(RULE_VERSIONS.c.content).where(RULE_VERSIONS.c.seq == entry["seq"])
        digest = entry["data"]["content_digest"]
        rules.append(folder + RECEIPT)
        members[folder + RECEIPT] = as_text(entry)
        members[f"{folder}rules.json"] = as_signed(entry, connection.scalar(query), digest)
    statement = {
        "evaluation": record.id,
        "at": ledger.stamp(datetime.now(UTC)),
        "standing": standing.standing_of(connection, record).model_dump(mode="json"),
        "revised_since": _revised_since(record, published),
        "evidence": evidence,
        "rules": rules,
    }
    return pack(members, statement, signer)


def _keys(connection: Connection) -> dict[str, Any]:
    *earlier, current = (
        {"key_id": key.key_id, "public_key": key.pem} for key in ledger.public_keys(connection)
    )
    return current | {"algorithm": "Ed25519", "earlier": earlier}


def _evidence(connection: Connection, record: Record) -> dict[int, tuple[Entry, Submission]]:
    found = pins.closure(connection, record.entry)
    # Release 1.0.0 named a first sample without pinning it.
    while first := orjson.loads(record.verdict_json)["first_sample"]:
        record = evaluations.find(connection, first, record.entry["org"])
        if record.entry["seq"] not in found:
            found |= pins.closure(connection, record.entry)
    return found


def _rules(record: Record, published: Mapping[str, Publication]) -> list[Publication]:
    """The record's version and those that judging by it consults, as they stood then."""
    known = Rulebook(p.version for p in published.values() if p.entry["seq"] < record.entry["seq"])
    own = record.entry["data"]["ruleset"]
    waiting, needed = [known.get(own["id"], own["version"])], set()
    later = orjson.loads(record.verdict_json).get("later_revisions", ())
    waiting += [known.get(revision["id"], revision["version"]) for revision in later]
    while waiting:
        version = waiting.pop()
        if name_of(version) not in needed:
            needed.add(name_of(version))
            waiting += _consulted(version, known)
    return [publication for name, publication in published.items() if name in needed]


def _revised_since(record: Record, published: Mapping[str, Publication]) -> list[str]:
    """The latest revisions of its version and its bases, where they came after the record."""
    rulebook, own = Rulebook(p.version for p in published.values()), record.entry["data"]["ruleset"]
    version = rulebook.get(own["id"], own["version"])
    latest = {name_of(rulebook.latest_revision(used)) for used in (version, *version.bases)}
    return sorted(name for name in latest if published[name].entry["seq"] > record.entry["seq"])


def _consulted(version: RuleVersion, known: Rulebook) -> Iterator[RuleVersion]:
    if version.parent and version.org:
        yield version.parent
    yield known.latest_revision(version)
    if parts := version.ruleset.parts_from:
        yield known.get(parts.id, parts.version)


def _safe(name: str) -> str:
    """The receipt has the name as it was posted."""
    return _UNSAFE.sub("_", name[-60:]) or "_"
