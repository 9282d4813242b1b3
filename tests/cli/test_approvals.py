"""Set-ups and instruments from local files, and a campaign from the command line."""

import json
import uuid
from pathlib import Path

import pytest

from tests.cli.test_check import write
from tests.cli.test_folders import limitline, sweep

LEAD = {"name": "Lead", "calibrated_on": "2026-01-01", "calibration_due": "2026-12-31"}
DAY = ["--tested-on", "2026-11-30"]
LOCAL = ["--setup", "bench/setup.json", "--instruments", "bench/instruments.json", *DAY, "--json"]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def bench(match="{port}.csv", name="Bench"):
    """Its lead adds 0.25 dB. Table 20's strictest limit is 3.8 dB."""
    write("bench/lead.csv", "Frequency (MHz),Loss (dB)\n1,0.25\n4000,0.25\n")
    write("bench/instruments.json", json.dumps([LEAD | {"correction": {"file": "lead.csv"}}]))
    document = {
        "ruleset": "bls-tv",
        "equipment": {"type": "SH-D2"},
        "defaults": {"instruments": ["Lead"]},
        "patterns": [{"match": match, "quantity": "distribution_loss"}],
    }
    write("bench/setup.json", json.dumps({"name": name, "document": document}))


def summary(done):
    return [
        (unit["equipment"]["serial"], len(unit["inputs"]), unit["results"][0]["margin"])
        for unit in json.loads(done.stdout)
    ]


@pytest.mark.parametrize("given", ["lot", "lot/**/*.csv"])
def test_the_serials_in_the_names_part_a_folder_into_units(given):
    bench("{serial}_{port}.csv")
    sweep("A_OUT1.csv", 3.5), sweep("a_out2.csv", 3.25), sweep("B_OUT1.csv", 3.75)
    done = limitline("check", given, *LOCAL)
    assert (done.exit_code, summary(done)) == (1, [("A", 2, 0.05), ("B", 1, -0.2)])


def test_a_folder_is_one_unit_with_its_subfolders_and_its_document():
    bench()
    sweep("OUT1.csv", 3.5), sweep("later/OUT2.csv", 3.75), write("lot/photo.jpg", "")
    answers = [{"quantity": "dc_blocked", "value": True}]
    write("lot/unit.json", json.dumps({"scope": "submitted", "measurements": answers}))
    verdict = json.loads(limitline("check", "lot", *LOCAL).stdout)
    assert [(r["status"], r["margin"]) for r in verdict["results"]] == [
        ("pass", None),
        ("fail", -0.2),
    ]
    assert "give a folder" in limitline("check", "lot/unit.json", *LOCAL).stderr


def test_the_folders_of_two_units_are_never_merged():
    bench()
    sweep("A/OUT1.csv", 3.5), sweep("B/OUT1.csv", 3.75)
    assert "may be of two units" in limitline("check", "lot", *LOCAL).stderr
    assert summary(limitline("check", "lot/*", *LOCAL)) == [("A", 1, 0.05), ("B", 1, -0.2)]


def test_a_file_that_fits_no_pattern_is_not_passed_over():
    bench()
    sweep("OUT1.csv", 3.5), sweep("OUT2 again.csv", 9)
    done = limitline("check", "lot", *LOCAL)
    assert (done.exit_code, "fits no pattern" in done.stderr) == (2, True)


def test_an_instrument_that_was_given_is_applied_or_refused():
    bench()
    plain = ["check", sweep("1.csv", 3.75), "--ruleset", "bls-tv", "--type", "SH-D2", *DAY]
    plain += ["--quantity", "distribution_loss", "--condition", "port=out1"]
    plain += ["--instruments", "bench/instruments.json"]
    assert "none would be applied" in limitline(*plain).stderr
    assert limitline(*plain, "--instrument", "lead").exit_code == 1
    lapsed = limitline(*plain, "--instrument", "lead", "--tested-on", "2027-01-01")
    assert (lapsed.exit_code, "calibration ended" in lapsed.stdout) == (3, True)


def test_a_document_with_defaults_finds_their_files_beside_it():
    bench(), sweep("OUT1.csv", 3.75)
    terms = {"ruleset": "bls-tv", "equipment": {"type": "SH-D2"}, "scope": "submitted"}
    defaults = {"quantity": "distribution_loss", "corrections": [{"file": "../bench/lead.csv"}]}
    measurements = [{"file": "OUT1.csv", "conditions": {"port": "out1"}}]
    write("lot/unit.json", json.dumps(terms | {"defaults": defaults, "measurements": measurements}))
    assert summary(limitline("check", "lot", "--json")) == [(None, 1, -0.2)]


@pytest.mark.parametrize(
    ("text", "words"),
    [("{", "line 1"), ("[]", "JSON object"), ('{"defaults": {"band": [1, 2]}}', "never a default")],
)
def test_a_bad_set_up_is_named(text, words):
    bench(), sweep("OUT1.csv", 3.5), write("bench/setup.json", text)
    done = limitline("check", "lot", *LOCAL)
    assert done.exit_code == 2
    assert all(part in done.stderr for part in (words, "setup.json"))


def test_a_campaign_is_run_corrected_and_amended(server, monkeypatch):
    monkeypatch.setenv("LIMITLINE_URL", server.url)
    name = uuid.uuid4().hex
    bench(name=name)

    def run(*words, code=0):
        done = limitline(*words)
        assert done.exit_code == code, done.output
        return done.stdout

    def post(*words, code=0):
        step = run("post", "lot", "--campaign", campaign, *DAY, "--json", *words, code=code)
        return json.loads(step).get("id")

    assert run("instruments", "add", "bench/instruments.json") in run("instruments", "list")
    assert run("setups", "add", "bench/setup.json") in run("setups", "list")
    write("opening.json", '{"scope": "submitted"}')
    campaign = run("campaigns", "open", "opening.json", "--setup", name, "--serial", "7").strip()
    sweep("OUT1.csv", 3.5), sweep("OUT2.csv", 3.75)
    failed = post(code=1)
    assert f"Step {failed} of 2026-11-30: FAIL" in run("campaigns", "show", campaign, code=1)
    sweep("OUT2.csv", 3.4)
    good = post("--supersedes", failed, "--supersedes-reason", "A loose connector.")
    issued = run("campaigns", "issue", campaign, "--approved-by", "Quality manager")
    assert all(words in issued for words in ("Submitted only", "A loose connector.", "PASS"))
    record = issued.split()[-1]
    run("standing", record)

    assert "VOID" in run("void", good, "--reason", "The wrong unit.")
    assert good in run("standing", record, code=1)
    assert f"{campaign} of SH-D2 7: in need of amendment" in run("campaigns", "list")
    post(code=2)
    run("campaigns", "reopen", campaign, "--reason", "To measure the right unit.")
    Path("lot/OUT2.csv").unlink()
    assert post() == post() != post("--again")
