import pytest

from tests.api.in_process import problem
from tests.approvals.lab import EQUIPMENT, loss, ok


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
