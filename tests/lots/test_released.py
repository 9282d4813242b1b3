"""Records that release 1.0.0 stored count in a lot and go into bundles."""

import json
import zipfile
from dataclasses import replace

from limitline.records import backup
from limitline.records.bundles.checking import check_bundle
from limitline.rulebook.catalogue import Rulebook
from tests.api.in_process import serving
from tests.api.server import bearer
from tests.records.test_released import FIXTURES


def test_they_are_summarised_exported_and_bundled(location):
    with zipfile.ZipFile(FIXTURES / "store-1.0.0.zip") as packed:
        packed.extractall(location.data_dir)
    issued = json.loads((location.data_dir / "issued.json").read_bytes())
    verdicts = [json.loads(text) for text in issued["verdicts"].values()]
    if location.database_url:
        backup.restore(replace(location, database_url=None).database, location.database)
    with serving(location, Rulebook([])) as service:
        http = service.http
        http.headers.update(bearer(issued["keys"]["auditor"]))
        found = http.get("/v1/summary").json()
        assert found["records"] == len(verdicts)
        margins = [r["margin"] for v in verdicts for r in v["results"] if r["margin"] is not None]
        assert {rule["min_margin"] for rule in found["rules"]} <= {*margins, None}
        assert found["passed"] > 0
        exported = http.get("/v1/results").text
        for verdict in verdicts:
            assert exported.count(verdict["id"]) >= len(verdict["results"])
            bundle = http.get(f"/v1/evaluations/{verdict['id']}/bundle").content
            assert check_bundle(bundle, [service.store.signer.public], Rulebook([])).reproduced
