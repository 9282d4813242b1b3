"""Rule versions in the store. Once there, a version never changes and never goes."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import orjson
from sqlalchemy import Connection, select

from limitline import __version__
from limitline.messages import say
from limitline.model.names import fold
from limitline.records import ledger
from limitline.records.errors import Conflict, Forbidden, Unusable
from limitline.records.keys import Caller
from limitline.records.signing import digest_of
from limitline.records.store import Store
from limitline.records.tables import RULE_VERSIONS
from limitline.records.trust import as_signed
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.lineage import linked
from limitline.rulebook.version import LOCAL, RuleVersion


@dataclass(frozen=True)
class Publication:
    version: RuleVersion
    entry: ledger.Entry

    def is_seen_by(self, org: str | None) -> bool:
        return not self.version.is_private or self.entry["org"] == org

    @property
    def credit(self) -> dict[str, Any]:
        """Who published it, when and why."""
        return {
            "published_at": self.entry["at"],
            "published_by": self.entry["org"] or self.entry["data"]["release"],
            "key_id": self.entry["actor"],
            "reason": self.entry["data"]["reason"],
        }


def name_of(version: RuleVersion) -> str:
    return f"{version.id}/{version.version}"


def held(connection: Connection, known: Sequence[Publication] = ()) -> list[Publication]:
    """Every publication, oldest first. Those that are `known` are not read again."""

    def content_of(entry: ledger.Entry) -> bytes | None:
        query = select(RULE_VERSIONS.c.content).where(RULE_VERSIONS.c.seq == entry["seq"])
        content: bytes | None = connection.scalar(query)
        return content

    entries = ledger.changes(connection, "publication")[len(known) :]
    return load(((entry, content_of(entry)) for entry in entries), known)


def load(
    stored: Iterable[tuple[ledger.Entry, bytes | None]], known: Sequence[Publication] = ()
) -> list[Publication]:
    """Entries and their contents, oldest first, each tied to the version that it was made from."""
    found = list(known)
    for entry, content in stored:
        signed = as_signed(entry, content, entry["data"]["content_digest"])
        seen = [earlier.version for earlier in found if earlier.is_seen_by(entry["org"])]
        version = linked(orjson.loads(signed), seen, entry["org"])
        version.digest = entry["data"]["ruleset"]["digest"]
        found.append(Publication(version, entry))
    return found


def adopt(store: Store, shipped: Rulebook, keep_stored: Collection[str] = ()) -> None:
    """Enters the shipped versions that the store lacks, and refuses any that contradict it."""
    with store.database.reading() as connection:
        if not _lacking(connection, shipped, keep_stored):
            return
    with store.database.writing() as connection:
        for version in _lacking(connection, shipped, keep_stored):
            reason = version.content.get("changes") or "Shipped with Limitline."
            _enter(connection, store, version, reason, None)


def publish(
    store: Store, version: RuleVersion, reason: str, by: Caller, standards_org: str | None
) -> tuple[Publication, bool]:
    """Enters a vetted version. The flag is false if the very same one was there already."""
    with store.database.writing() as connection:
        earlier = [
            entry
            for entry in ledger.changes(connection, "publication")
            if fold(entry["data"]["ruleset"]["id"]) == fold(version.id)
        ]
        if earlier:
            _check_owner(earlier, version, by, standards_org)
            _check_visibility(earlier[0], version)
        for entry in earlier:
            if entry["subject"] == name_of(version):
                check_unchanged(entry, version)
                return Publication(version, entry), False
        return Publication(version, _enter(connection, store, version, reason, by)), True


def check_unchanged(entry: ledger.Entry, version: RuleVersion) -> None:
    if entry["data"]["ruleset"]["digest"] != version.digest:
        detail = say("version_never_changes", ruleset=version.id, version=version.version)
        raise Conflict(detail, pointer="/version")


def row_of(entry: ledger.Entry, content: bytes) -> dict[str, Any]:
    ref = entry["data"]["ruleset"]
    return {
        "seq": entry["seq"],
        "ruleset": ref["id"],
        "version": ref["version"],
        "content": content,
    }


def _enter(
    connection: Connection, store: Store, version: RuleVersion, reason: str, by: Caller | None
) -> ledger.Entry:
    content = orjson.dumps(version.content)
    data: dict[str, Any] = {
        "ruleset": version.ref.model_dump(),
        # The rule digest ignores the order of keys, which sets the order of results.
        "content_digest": digest_of(content),
        "reason": reason,
        "release": None if by else f"Limitline {__version__}",
    }
    if version.is_private:
        data["visibility"] = "private"
    org, actor = (by.org, by.key_id) if by else (None, None)
    event = ledger.Event("publication", name_of(version), data, org, actor)
    [entry] = ledger.append(connection, store.signer, [event])
    connection.execute(RULE_VERSIONS.insert(), row_of(entry, content))
    return entry


def _check_owner(
    earlier: list[ledger.Entry], version: RuleVersion, by: Caller, standards_org: str | None
) -> None:
    """A revision changes every lab's verdicts, so a rule set stays with whoever began it."""
    taken = earlier[0]["data"]["ruleset"]["id"]
    if _is_private(earlier[0]) and by.sees not in (None, earlier[0]["org"]):
        raise Conflict(say("id_not_available"), pointer="/id")
    if taken != version.id:
        raise Conflict(say("id_reads_like", name=taken), pointer="/id")
    shared = earlier[0]["org"] == LOCAL or any(entry["org"] is None for entry in earlier)
    owner = standards_org if shared else earlier[0]["org"]
    if owner is not None and by.key_id is not None and by.org != owner:
        raise Forbidden(say("set_has_another_owner", org=owner, name=taken), pointer="/id")


def _check_visibility(first: ledger.Entry, version: RuleVersion) -> None:
    """Others may have judged by a public set, and a private one must not slip out by a revision."""
    if _is_private(first) != version.is_private:
        code = "set_stays_private" if _is_private(first) else "set_stays_public"
        raise Conflict(say(code, name=version.id), pointer="/visibility")


def _is_private(entry: ledger.Entry) -> bool:
    return bool(entry["data"].get("visibility") == "private")


def _lacking(
    connection: Connection, shipped: Rulebook, keep_stored: Collection[str]
) -> list[RuleVersion]:
    stored = {entry["subject"]: entry for entry in ledger.changes(connection, "publication")}
    for version in shipped:
        name = name_of(version)
        entry = stored.get(name)
        if not entry or entry["data"]["ruleset"]["digest"] == version.digest or name in keep_stored:
            continue
        cause = say("shipped_files_changed")
        if entry["org"]:
            cause = say("number_published_by", org=entry["org"], day=entry["at"][:10])
        names = {"ruleset": version.id, "version": version.version, "name": name}
        raise Unusable(say("shipped_version_differs", **names, cause=cause))
    return [version for version in shipped if name_of(version) not in stored]
