"""Checking a bundle with a public key alone, and judging it again from what it holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

import orjson

from limitline.judging.documents import judge
from limitline.judging.second_opinions import as_when_issued
from limitline.judging.submission import Submission, Upload
from limitline.messages import say
from limitline.model.approvals import Standing
from limitline.model.verdict import Verdict
from limitline.records import pins, publications
from limitline.records.bundles.archive import NotGenuine, Opened, unpack
from limitline.records.bundles.gathering import KEYS, RECEIPT, VERDICT
from limitline.records.errors import Altered
from limitline.records.ledger import Entry
from limitline.records.outlook import Outlook, outlook_of
from limitline.records.signing import PublicKey
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import RuleVersion


@dataclass(frozen=True)
class Checked:
    """A bundle that is genuine."""

    receipt: Entry
    made_at: str
    standing: Standing
    """When the bundle was made."""
    revised_since: list[str]
    """The rule revisions that the service had gained by then, which the bundle does not hold."""
    repacked: bool
    replay: Outlook
    """By this release, under the rules in the bundle."""
    latest: Outlook | None
    """Under a later revision that this release ships, if there is one."""

    @property
    def reproduced(self) -> bool:
        same = not (self.replay.judged_otherwise or self.replay.differences)
        return same and not (self.latest and self.latest.judged_otherwise)


def check_bundle(data: bytes, trusted: Sequence[PublicKey], shipped: Rulebook) -> Checked:
    """Raises NotGenuine. Nothing in it is judged until all of it is known to be signed."""
    opened = unpack(data, trusted)
    contents = _Contents(opened)
    receipt, verdict_json = contents.receipt, opened.members[VERDICT]
    own = receipt["data"]["ruleset"]
    pinned = contents.rulebook.get(own["id"], own["version"])
    later = [
        revision["digest"] for revision in orjson.loads(verdict_json).get("later_revisions", ())
    ]
    then = as_when_issued(contents.rulebook, pinned, later)
    replay = outlook_of(verdict_json, pinned, partial(contents.judge, then))
    today, latest = shipped.adding(*contents.rulebook), None
    if any(today.latest_revision(version) is not version for version in contents.rulebook):
        version = today.latest_revision(pinned)
        latest = outlook_of(verdict_json, version, partial(contents.judge, today))
    manifest = opened.manifest
    return Checked(
        receipt,
        made_at=manifest["at"],
        standing=Standing.model_validate(manifest["standing"]),
        revised_since=manifest["revised_since"],
        repacked=opened.repacked,
        replay=replay,
        latest=latest,
    )


class _Contents:
    """Finds each of the bytes by the digest that a signed ledger entry gives for it."""

    def __init__(self, opened: Opened) -> None:
        self._members = members = opened.members
        self._by_digest = {m["digest"]: members[m["path"]] for m in opened.manifest["members"]}
        # The trusted key signed the manifest, and with it this list of the keys before it.
        current = orjson.loads(members[KEYS])
        self._keys = [PublicKey.from_pem(k["public_key"]) for k in (current, *current["earlier"])]
        self.receipt = self._entry(RECEIPT)
        if self._bytes(self.receipt["data"]["verdict_digest"]) != members[VERDICT]:
            raise NotGenuine(say("bundle_member_altered", path=VERDICT))
        evidence = [self._entry(path) for path in opened.manifest["evidence"]]
        self._posted = {entry["seq"]: (entry, self._posted_for(entry)) for entry in evidence}
        try:
            self._submissions = {
                entry["subject"]: pins.assemble(entry["seq"], self._posted.__getitem__)
                for entry in evidence
                if entry["kind"] == "evaluation"
            }
        except (KeyError, Altered):
            raise NotGenuine(say("bundle_not_whole")) from None
        rules = [self._entry(path) for path in opened.manifest["rules"]]
        stored = [(entry, self._bytes(entry["data"]["content_digest"])) for entry in rules]
        self.rulebook = Rulebook(publication.version for publication in publications.load(stored))

    def judge(self, rulebook: Rulebook, version: RuleVersion) -> Verdict:
        return judge(
            self._submissions[self.receipt["subject"]],
            rulebook,
            today=date.fromisoformat(self.receipt["data"]["tested_on"]),
            version=version,
            earlier=lambda named: self._submissions.get(named.strip().lower()),
        ).verdict

    def _entry(self, path: str) -> Entry:
        entry: Entry = orjson.loads(self._members[path])
        if not any(key.signed(entry) for key in self._keys):
            raise NotGenuine(say("bundle_member_altered", path=path))
        return entry

    def _bytes(self, digest: str) -> bytes:
        if digest not in self._by_digest:
            raise NotGenuine(say("bundle_not_whole"))
        return self._by_digest[digest]

    def _posted_for(self, entry: Entry) -> Submission:
        data = entry["data"]
        if "document_digest" not in data:
            return Submission(b"")
        files = {f["name"]: Upload(f["filename"], self._bytes(f["digest"])) for f in data["files"]}
        return Submission(self._bytes(data["document_digest"]), files)
