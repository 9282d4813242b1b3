import json
import zipfile
from dataclasses import replace

import pytest

from limitline.records import backup
from limitline.records.verify import verify
from limitline.rulebook.files import shipped_rulebook
from tests.api.in_process import problem, serving
from tests.api.server import bearer
from tests.approvals.lab import EQUIPMENT, Lab, answer, loss, ok
from tests.records.test_released import FIXTURES


def test_a_void_record_keeps_its_bytes_and_says_who_when_and_why(lab):
    stored = lab.post(loss(5))
    record, me = ok(stored), lab.get("whoami")
    assert lab.standing(record)["standing"] == "valid"
    problem(lab.void(record, " "), 422)

    assert [lab.void(record).status_code for _ in range(2)] == [201, 200]

    standing = lab.standing(record)
    assert (standing["standing"], standing["reason"]) == ("void", "The wrong lead was used.")
    assert (standing["by"], standing["key_id"]) == (me["org"], me["key_id"])
    assert standing["at"] > record["created_at"]
    assert lab.ask(f"evaluations/{record['id']}").content == stored.content
    assert [item["standing"] for item in lab.get("evaluations")["items"]] == ["void"]
    assert [entry["subject"] for entry in lab.get("ledger?kind=void")["items"]] == [record["id"]]
    problem(lab.void(record, "Another reason"), 409)


def test_a_successor_is_linked_both_ways_and_once(lab):
    first = lab.judge(loss(5))
    replacing = {"supersedes": first["id"].upper(), "supersedes_reason": "Typed in wrongly."}
    second = lab.judge(loss(3), **replacing)

    standing = lab.standing(first)
    assert (standing["standing"], standing["superseded_by"]) == ("superseded", second["id"])
    assert standing["reason"] == second["supersedes_reason"] == "Typed in wrongly."
    assert lab.standing(second)["supersedes"] == first["id"]
    assert second["id"] in problem(lab.post(loss(2), **replacing), 409)
    assert lab.replay(second)["reproduced"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"equipment": EQUIPMENT | {"serial": "0002"}}, "equipment.serial"),
        ({"equipment": EQUIPMENT | {"type": "CB-2"}}, "equipment.type"),
        ({"supersedes_reason": None}, "Say in"),
        ({"supersedes": None}, "goes with"),
        ({"supersedes": "nothing"}, "no evaluation"),
        ({"measurements": []}, "nothing to judge"),
    ],
)
def test_a_refused_successor_voids_nothing(lab, change, words):
    first = lab.judge(loss(5))
    replacing = {"supersedes": first["id"], "supersedes_reason": "Retested."}
    assert words in problem(lab.post(loss(), **replacing | change), 422)
    assert lab.standing(first)["standing"] == "valid"


def test_a_trial_supersedes_nothing(lab):
    first = lab.judge(loss(5))
    posted = lab.get(f"evaluations/{first['id']}/document")
    replacing = {"supersedes": first["id"], "supersedes_reason": "Retested."}
    ok(lab.send("evaluations?store=false", posted | replacing))
    assert lab.standing(first)["standing"] == "valid"


def test_a_record_of_release_1_0_0_is_voided_and_superseded_in_its_migrated_store(location):
    with zipfile.ZipFile(FIXTURES / "store-1.0.0.zip") as packed:
        packed.extractall(location.data_dir)
    issued = json.loads((location.data_dir / "issued.json").read_bytes())
    if location.database_url:
        backup.restore(replace(location, database_url=None).database, location.database)
    with serving(location, shipped_rulebook()) as service:
        lab = Lab(service.http, bearer(issued["keys"]["lab"]))
        first, *_, other = lab.get("evaluations?ruleset=bls-tv")["items"]
        assert (first["standing"], lab.standing(first)["standing"]) == ("valid", "valid")
        again = {
            "ruleset": "bls-tv",
            "equipment": lab.get(f"evaluations/{first['id']}")["equipment"],
        }
        lab.setup("Company", measurements=[answer("help_desk")])
        replacing = {"supersedes": first["id"], "supersedes_reason": "Retested."}
        ok(lab.send("evaluations", again | replacing | {"setup": "Company"}))
        ok(lab.void(other))

        assert [lab.standing(one)["standing"] for one in (first, other)] == ["superseded", "void"]
        assert lab.ask(f"evaluations/{first['id']}").text == issued["verdicts"][first["id"]]
        store = service.store
        assert verify(store.database, store.signer.public, issued["checkpoint"]).faults == []
