import pytest

from tests.api.in_process import problem
from tests.approvals.lab import YEAR, Lab, loss, margin, ok, scan


def test_a_table_posted_once_is_added_by_name(lab):
    lead = {"name": "ＬＥＡＤ-1", "maker": "Acme", "correction": {"file": "lead.csv"}} | YEAR
    reply = lab.send("instruments", lead, {"lead.csv": scan(0.75)})
    assert ok(lab.http.get(reply.headers["location"], headers=lab.headers)) == ok(reply)

    verdict = lab.judge(loss(3, instruments=["lead-1", "LEAD-1"], corrections=[{"offset": 0.5}]))

    assert (verdict["verdict"], margin(verdict)) == ("fail", 4 - 3 - 0.75 - 0.5)
    [used] = verdict["instruments"]
    assert (used["name"], used["maker"], used["measurements"]) == ("ＬＥＡＤ-1", "Acme", [0])
    assert verdict["inputs"][0]["corrections"][1]["name"] == "ＬＥＡＤ-1"


def test_the_calibration_is_that_of_the_day_of_test(lab):
    lab.instrument("Lead", 0.5, calibrated_on="2025-01-01", calibration_due="2025-12-31")
    lab.instrument("Lead", 0.25)  # The earlier certificate is posted later.
    measured = loss(3, instruments=["Lead"])

    assert margin(lab.judge(measured, tested_on="2024-12-31")) == 0.75
    assert margin(lab.judge(measured, tested_on="2025-01-01")) == 0.5
    assert margin(lab.judge(measured | {"tested_on": "2024-06-01"}, tested_on="2025-02-01")) == 0.75


def test_a_record_replays_from_the_revision_that_it_pinned(lab):
    lab.instrument("Lead", 0.25)
    record = lab.judge(loss(3, instruments=["Lead"]))
    assert lab.instrument("Lead", 2)["revision"] == 2

    assert margin(lab.judge(loss(3, instruments=["Lead"]))) == -1
    replayed = lab.replay(record)
    assert (replayed["reproduced"], margin(replayed)) == (True, 0.75)
    assert lab.get("instruments/Lead?revision=1")["correction"] == {"offset": 0.25}
    assert [item["revision"] for item in lab.get("instruments")["items"]] == [2]


def test_a_revision_that_forgets_its_table_says_so(lab):
    lab.instrument("Lead", 2)
    assert "no correction" in lab.instrument("Lead")["warnings"][0]
    verdict = lab.judge(loss(instruments=["Lead"]))
    assert "correction_dropped" in [a["code"] for a in verdict["assumptions"]]
    assert lab.instrument("Lead", correction=None)["warnings"] == []


def test_names_that_differ_only_in_their_hyphens_are_two_instruments(lab):
    assert [lab.instrument(name, 1)["revision"] for name in ("C-1-23", "C-12-3", "c/1")] == [1] * 3
    assert lab.get("instruments/c%2F1")["name"] == "c/1"
    first = lab.get("instruments?limit=2")
    rest = lab.get(f"instruments?limit=2&cursor={first['next']}")
    assert [i["name"] for i in first["items"] + rest["items"]] == ["c/1", "C-12-3", "C-1-23"]


@pytest.mark.parametrize(
    ("change", "files", "words"),
    [
        ({"calibration_due": "2023-01-01"}, None, "swapped"),
        ({"name": " "}, None, "empty"),
        ({"correction": {"file": "af.csv"}}, None, "no file 'af.csv'"),
        ({}, {"af.csv": scan(1)}, "does not name the file"),
        ({"correction": {"file": "s21.csv"}}, {"s21.csv": scan(-1)}, "`sign`"),
        ({"correction": {"frequencies": [1], "values": [1, 2]}}, None, "2 values"),
    ],
)
def test_a_bad_instrument_is_refused_when_it_is_posted(lab, change, files, words):
    assert words in problem(lab.send("instruments", {"name": "A"} | YEAR | change, files), 422)
    assert lab.get("instruments")["items"] == []


def test_everything_belongs_to_one_organisation(lab, shared):
    lab.instrument("Lead", 1)
    lab.setup("Bench")
    campaign = lab.open()
    step = lab.judge(loss(), campaign=campaign)
    org = lab.get("whoami")["org"]
    rival = Lab(shared.http, shared.key("rival", "editor"))
    auditor = Lab(shared.http, shared.key("audit", "auditor"))

    for naming in ({"setup": "Bench"}, {"campaign": campaign}):
        problem(rival.post(loss(), **naming), 422)
    problem(rival.post(loss(), supersedes=step["id"], supersedes_reason="Mine"), 422)
    assert "Did you mean" not in problem(rival.post(loss(instruments=["Lead"])), 422)
    readable = [f"instruments/Lead?org={org}", f"setups/Bench?org={org}", f"campaigns/{campaign}"]
    for path in [*readable, f"evaluations/{step['id']}/standing"]:
        problem(rival.ask(path), 404)
        auditor.get(path)
    for kind in ("instruments", "setups", "campaigns"):
        assert rival.get(kind)["items"] == rival.get(f"{kind}?org={org}")["items"] == []
        assert len(auditor.get(f"{kind}?org={org}")["items"]) == 1
        problem(auditor.send(kind, {}), 403)
    for other, status in ((rival, 404), (auditor, 403)):
        problem(other.void(step), status)
        problem(other.issue(campaign), status)
        problem(other.send(f"campaigns/{campaign}/reopen", {"reason": "Mine"}), status)
    assert rival.instrument("Lead", 3)["revision"] == 1
    assert margin(lab.judge(loss(2, instruments=["Lead"]))) == 1


def test_a_calibration_with_the_wrong_year_is_withdrawn(lab):
    lab.instrument("Lead", 1, calibrated_on="2025-01-01", calibration_due="2025-12-31")
    problem(lab.send("instruments", {"name": "Lead", "replaces": 2} | YEAR), 422)
    lab.instrument("Lead", 1, replaces=1)
    [result] = lab.judge(loss(1, instruments=["Lead"]), tested_on="2025-06-01")["results"]
    assert (result["status"], result["reason"]) == ("inconclusive", "test_invalid")


@pytest.mark.parametrize("level", [1, 9])
@pytest.mark.parametrize("day", ["2023-12-31", "2025-01-01"])
def test_an_instrument_out_of_calibration_neither_passes_nor_fails_a_unit(lab, day, level):
    lab.instrument("Analyser")
    verdict = lab.judge(loss(level, instruments=["Analyser"]), tested_on=day)
    assert (verdict["verdict"], verdict["results"][0]["reason"]) == ("inconclusive", "test_invalid")
    assert not verdict["instruments"][0]["in_calibration"]
