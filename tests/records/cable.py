"""A made-up standard with one limit, so that these tests do not move with the shipped rules."""

import json
from datetime import date

from limitline.judging.documents import judge
from limitline.judging.submission import Submission, Upload
from limitline.records import bench, campaigns, evaluations, links, standing
from limitline.records.keys import ANYONE
from limitline.records.library import judge_posted
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import RuleVersion


def title(text):
    return {"en": text, "ja": text}


def ruleset(version="2020.1", limit=4.0, **more):
    rule = {"quantity": "loss", "bands": [{"from": 10, "to": 100, "max": limit}]}
    case = {"name": "At and over the limit", "rule": "loss"}
    return {
        "id": "cable",
        "version": version,
        "title": title("Cables"),
        "document": "A synthetic standard",
        "effective_from": f"{version[:4]}-01-01",
        "types": {
            "CB-1": {"title": title("Thin"), "aliases": ["thin"]},
            "CB-2": {"title": title("Thick")},
        },
        "quantities": {"loss": {"title": title("Loss"), "unit": "dB"}},
        "tables": {
            "one": {"title": title("Loss"), "clause": {"section": "1"}, "rules": {"loss": rule}}
        },
        "cases": {"one": [case | {"points": [[50, limit, 0], [50, limit + 1, -1]]}]},
    } | more


RULEBOOK = Rulebook([RuleVersion(ruleset())])
SCAN = "Frequency (MHz),Loss (dB)\r\n10,3.0\r\n55,3.25\r\n100,3.5\r\n".encode("utf-16")


def document(loss=3.5, *, serial="0001", type="CB-1", file=None, **more):
    readings = {
        "unit": "dB",
        "frequency_unit": "MHz",
        "frequencies": [10, 100],
        "values": [1, loss],
    }
    content = {
        "ruleset": "cable",
        "tested_on": "2024-05-01",
        "equipment": {"type": type, "model": "同軸-5C", "serial": serial},
        "measurements": [{"quantity": "loss"} | ({"file": file} if file else readings)],
    }
    return json.dumps(content | more, ensure_ascii=False).encode()


def draft(loss=3.5, *, by=ANYONE, key=None, file=None, **more):
    files = {file: Upload("scan.csv", SCAN)} if file else {}
    submission = Submission(document(loss, file=file, **more), files)
    verdict = judge(submission, RULEBOOK, today=date(2024, 5, 1)).verdict
    return evaluations.draft(submission, verdict, by, key)


def keep(store, *drafts):
    with store.database.writing() as connection:
        return links.store(connection, store.signer, drafts)


def run_campaign(store):
    """An instrument with a file, and a campaign with one void step that used it."""
    day = date(2024, 5, 1)
    dates = {"calibrated_on": "2024-01-01", "calibration_due": "2024-12-31"}
    lead = json.dumps({"name": "Lead", "correction": {"file": "table"}} | dates).encode()
    bench.add_instrument(store, ANYONE, Submission(lead, {"table": Upload("lead.csv", SCAN)}))
    opening = Submission(document(measurements=[], defaults={"instruments": ["Lead"]}))
    posted = Submission(
        document(campaign=campaigns.open_campaign(store, RULEBOOK, ANYONE, opening, day))
    )
    judged = judge_posted(posted, store.database, RULEBOOK, ANYONE.org, today=day)
    [step] = keep(store, evaluations.draft(posted, judged.verdict, ANYONE, pinned=judged.pins))
    standing.void_once(store, step, "The wrong lead", None)
