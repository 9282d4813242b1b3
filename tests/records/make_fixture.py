"""Makes the store that this release leaves for all later ones to open, verify and replay.

Run it once for each release, from the top of the checkout, and never remake a released one:

    python -m tests.records.make_fixture
"""

import json
import tempfile
import zipfile
from contextlib import closing
from pathlib import Path

from limitline import __version__, shipped
from limitline.records import backup, keys
from limitline.records.store import open_store
from tests.api.server import bearer, running
from tests.records import cable


def post_examples(server, headers):
    """Every example document, with the files that it names."""
    for path in sorted(shipped.EXAMPLES.rglob("*.json")):
        document = json.loads(path.read_bytes())
        if not isinstance(document, dict) or "equipment" not in document:
            continue
        measurements = document.get("measurements", [])
        holders = measurements + [c for m in measurements for c in m.get("corrections", [])]
        names = {holder["file"] for holder in holders if "file" in holder}
        parts = {name: (name, (path.parent / name).read_bytes()) for name in sorted(names)}
        parts["document"] = (path.name, path.read_bytes())
        yield server.http.post("/v1/evaluations", files=parts, headers=headers)


def fill(server):
    http = server.http
    http.post("/v1/rulesets?reason=First", json=cable.ruleset()).raise_for_status()
    replies = [http.post("/v1/evaluations", content=cable.document(4.5))]
    held = {role: server.create_key("試験所", role) for role in ("lab", "editor", "auditor")}
    held["revoked"] = server.create_key("other", "lab")
    with closing(open_store(server.location)) as store:
        keys.revoke(store, held["revoked"])
    revision = cable.ruleset("2020.2", 3.75)
    editor, lab, auditor = (bearer(held[role]) for role in ("editor", "lab", "auditor"))
    http.post("/v1/rulesets?reason=訂正", json=revision, headers=editor).raise_for_status()
    parts = {"document": cable.document(file="scan"), "scan": ("測定.csv", cable.SCAN)}
    replies += [http.post("/v1/evaluations", files=parts, headers=lab | {"Idempotency-Key": "k"})]
    replies += post_examples(server, lab)
    ids = [reply.raise_for_status().json()["id"] for reply in replies]
    return {
        "keys": held,
        "verdicts": {id: reply.text for id, reply in zip(ids, replies, strict=True)},
        "receipts": [
            http.get(f"/v1/evaluations/{id}/receipt", headers=auditor).json() for id in ids
        ],
        "checkpoint": http.get("/v1/ledger/checkpoint", headers=auditor).json(),
    }


def main():
    target = Path(__file__).parent.parent / "fixtures" / f"store-{__version__}.zip"
    target.parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        with running(folder) as server:
            issued = fill(server)
        with closing(open_store(server.location)) as store:
            assert not backup.back_up(store.database, Path(folder, "copy.db")).faults
        with zipfile.ZipFile(target, "w", zipfile.ZIP_LZMA) as archive:
            archive.write(Path(folder, "copy.db"), "limitline.db")
            # These keys were made for this fixture and guard nothing else.
            archive.write(server.location.key_file, "signing-key.pem")
            archive.writestr("issued.json", json.dumps(issued))
    print(f"{target.name}: {len(issued['verdicts'])} evaluations, {target.stat().st_size} bytes")


if __name__ == "__main__":
    main()
