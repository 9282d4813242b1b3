import pytest

from tests.api.in_process import problem
from tests.approvals.lab import EQUIPMENT, answer, loss, margin, ok, scan

BY_NAME = [{"match": "{serial}_{core}*.csv", "quantity": "loss"}]


def test_corrections_and_instruments_add_and_other_fields_replace(lab):
    lab.instrument("Lead", 0.25)
    lab.instrument("Pad", 0.5)
    shared = {"instruments": ["Lead"], "corrections": [{"file": "t.csv"}], "note": "Set-up"}
    lab.setup("Bench", {"t.csv": scan(0.125)}, defaults=shared | {"conditions": {"core": "blue"}})
    own = {"file": "t.csv", "instruments": ["Pad", "Lead"], "corrections": [{"offset": 1}]}
    defaults = [{"quantity": "loss", "note": "Own"}, {"quantities": ["marked"], "note": "Other"}]

    verdict = lab.judge(own, setup="Bench", defaults=defaults, files={"t.csv": scan(2)})

    assert margin(verdict) == 4 - 2 - 1 - 0.125 - 0.25 - 0.5
    assert verdict["inputs"][0]["note"] == "Own"
    assert verdict["results"][0]["conditions"] == {"core": "blue"}
    assert verdict["setups"] == [{"name": "Bench", "revision": 1}]


def test_a_record_keeps_the_revision_of_its_set_up(lab):
    lab.setup("Bench", defaults={"corrections": [{"offset": 0.5}]})
    record = lab.judge(loss(3), setup="Bench")
    lab.setup("Bench", defaults={"corrections": [{"offset": 2}]})

    assert margin(lab.judge(loss(3), setup="Bench")) == -1
    assert lab.replay(record)["reproduced"]


def test_files_alone_are_judged_by_their_names(lab):
    terms = {"ruleset": "cable", "equipment": {"type": "CB-1"}}
    lab.setup("Bench", **terms, patterns=BY_NAME, measurements=[answer("audited")])
    files = {"A_7_RED.csv": scan(1), "Ａ_7_blue (2).CSV": scan(2)}

    posted = {"setup": "Bench", "measurements": [answer("marked")]}
    verdict = ok(lab.send("evaluations", posted, files))

    assert (verdict["verdict"], verdict["scope"], margin(verdict)) == ("pass", "full", 2)
    assert verdict["equipment"]["serial"] == "A_7"


@pytest.mark.parametrize(
    ("names", "serial", "words"),
    [
        (["1_red.csv", "2_blue.csv"], None, "different serials"),
        (["1_red.csv"], "2", "different serials"),
        (["1_red.csv", "1_green.csv"], None, "fits no pattern"),
    ],
)
def test_files_are_never_merged_or_dropped_unasked(lab, names, serial, words):
    equipment, files = EQUIPMENT | {"serial": serial}, dict.fromkeys(names, scan(1))
    assert words in problem(lab.post(patterns=BY_NAME, equipment=equipment, files=files), 422)


def test_a_named_file_still_gets_the_corrections_of_its_pattern(lab):
    patterns = [{"match": "*_{core}.csv", "corrections": [{"offset": 2}]}]
    own = {"quantity": "loss", "file": "x_red.csv"}
    assert margin(lab.judge(own, patterns=patterns, files={"x_red.csv": scan(3)})) == -1


def test_the_document_overrules_the_companys_answer(lab):
    lab.setup("Bench", measurements=[answer("audited")])
    assert lab.judge(answer("audited", False), setup="Bench")["verdict"] == "fail"


def test_the_companys_answers_alone_are_no_pass(lab):
    lab.setup("Bench", measurements=[answer("audited")])
    assert "nothing to judge" in problem(lab.post(setup="Bench"), 422)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ({"measurements": [answer("marked")]}, "company-wide"),
        ({"measurements": [loss()]}, "company-wide"),
        ({"defaults": {"informative": True}}, "never a default"),
        ({"defaults": {"accept": {"same_trace": "Always"}}}, "never a default"),
        ({"defaults": [{"band": [1, 2]}]}, "never a default"),
        ({"defaults": {"conditions": {"Source": "ambient"}}}, "never a default"),
        ({"patterns": [{"match": "*", "informative": True}]}, "never a default"),
        ({"defaults": {"quantities": ["los"]}}, "Did you mean 'loss'"),
        ({"defaults": {"instruments": ["Lead"]}}, "/v1/instruments"),
        ({"ruleset": "cable", "patterns": [{"match": "{cor}.csv"}]}, "Did you mean 'core'"),
        ({"patterns": [{"match": "{core.csv"}]}, "brace"),
        ({"ruleset": "cabel"}, "Did you mean 'cable'"),
        ({"tested_on": "2024-05-01"}, "one test"),
        ({"defaults": {"inputs": {"cable_loss_db": "n/a"}}}, "instrument 'n/a'"),
        ({"defaults": {"tested_on": "2024-05-01"}}, "one test"),
        ({"equipment": {"serial": "1"}}, "one test"),
    ],
)
def test_a_set_up_is_refused_what_it_may_not_hold(lab, content, words):
    reply = lab.send("setups", {"name": "Bench", "document": content})
    assert words in problem(reply, 422)
    assert reply.json()["errors"][0]["pointer"].startswith("/document/")
