"""Every later release must open, verify and replay the stores that earlier ones made."""

import json
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

from limitline import __version__
from limitline.records import backup
from limitline.records.verify import verify
from limitline.rulebook.files import shipped_rulebook
from tests.api.in_process import serving
from tests.api.server import bearer
from tests.records import cable

FIXTURES = Path(__file__).parent.parent / "fixtures"
RELEASED = sorted({*FIXTURES.glob("store-*.zip"), FIXTURES / f"store-{__version__}.zip"})


@pytest.mark.parametrize("archive", RELEASED, ids=lambda path: path.stem)
def test_a_released_store_opens_verifies_and_replays(archive, location):
    with zipfile.ZipFile(archive) as packed:
        packed.extractall(location.data_dir)
    issued = json.loads((location.data_dir / "issued.json").read_bytes())
    if location.database_url:
        backup.restore(replace(location, database_url=None).database, location.database)
    # Start-up also refuses any shipped version that has changed since that release.
    with serving(location, shipped_rulebook()) as service:
        http, lab = service.http, bearer(issued["keys"]["lab"])
        assert http.get("/v1/whoami", headers=bearer(issued["keys"]["revoked"])).status_code == 401
        http.headers.update(bearer(issued["keys"]["auditor"]))
        for receipt in issued["receipts"]:
            address = f"/v1/evaluations/{receipt['subject']}"
            assert service.store.signer.public.signed(receipt)
            assert http.get(address).text == issued["verdicts"][receipt["subject"]]
            assert http.get(f"{address}/receipt").json() == receipt
            assert http.post(f"{address}/replay").json()["differences"] == []
            assert http.get(f"{address}/report?format=csv").status_code == 200
            assert "総合判定" in http.get(f"{address}/report?lang=ja").text
        parts = {"document": cable.document(file="scan"), "scan": ("測定.csv", cable.SCAN)}
        retry = http.post("/v1/evaluations", files=parts, headers=lab | {"Idempotency-Key": "k"})
        assert retry.json()["id"] in issued["verdicts"]
        assert http.post("/v1/evaluations", files=parts, headers=lab).status_code == 201
        found = verify(service.store.database, service.store.signer.public, issued["checkpoint"])
        assert found.faults == []
