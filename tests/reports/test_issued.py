"""A stored record's report, as a lab issues it."""

import io
import json

import pytest
from PIL import Image
from pypdf import PdfReader

from limitline.records.location import Location
from limitline.rulebook.files import shipped_rulebook
from tests.api.in_process import serving
from tests.approvals.lab import Lab, ok
from tests.reports.approvals import yagi
from tests.reports.test_render import squeezed

PARTICULARS = {
    "laboratory": "第一試験所",
    "customer": "試験電機 品質保証部",
    "number": "R-2026-041",
    "received_on": "2026-11-02",
    "operator": "operator-7",
    "approved_by": "approver-2",
    "environment": "23 ℃, 45 %",
    "setup": "Open site, 4 m",
    "deviations": "None from TV-01",
}


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    with serving(Location(tmp_path_factory.mktemp("issued")), shipped_rulebook()) as service:
        yield Lab(service.http)


def pdf_of(lab, record, layout="report"):
    reply = lab.ask(f"evaluations/{record['id']}/report?format=pdf&lang=ja&layout={layout}")
    return PdfReader(io.BytesIO(reply.content))


def pages_of(lab, record, layout="report"):
    return [squeezed(page.extract_text()) for page in pdf_of(lab, record, layout).pages]


def test_the_report_carries_the_particulars_and_the_signed_files(lab):
    days = {"calibrated_on": "2026-04-01", "calibration_due": "2027-03-31"}
    lab.instrument("VNA-1", serial="MY-5501", **days)
    content = yagi() | {"report": PARTICULARS, "defaults": {"instruments": ["VNA-1"]}}
    record = ok(lab.send("evaluations", content))
    first, *others = pages_of(lab, record)
    stated = PARTICULARS | {"received_on": "2026年11月2日"}
    for text in (*stated.values(), "VNA-1", "MY-5501", "2027年3月31日"):
        assert squeezed(text) in "".join([first, *others])
    assert "総合判定" in first
    assert record["results"][0]["rule"] not in first
    attached, address = pdf_of(lab, record).attachments, f"evaluations/{record['id']}"
    assert attached["verdict.json"] == [lab.ask(address).content]
    assert json.loads(attached["receipt.json"][0]) == lab.get(f"{address}/receipt")


@pytest.mark.parametrize("layout", ["report", "forms"])
def test_a_void_record_says_so_on_every_page(lab, layout):
    record = ok(lab.send("evaluations", yagi()))
    ok(lab.void(record, "ケーブルの誤り"))
    pages = pages_of(lab, record, layout)
    assert all("この記録は取り消されています" in page for page in pages)
    assert "ケーブルの誤り" in pages[0]


def test_an_amendment_and_what_it_amends_name_each_other(lab):
    old = ok(lab.send("evaluations", yagi()))
    amendment = yagi() | {"supersedes": old["id"], "supersedes_reason": "A wrong date"}
    new = ok(lab.send("evaluations", amendment))
    assert new["id"] in lab.ask(f"evaluations/{old['id']}/report?format=csv").text
    assert old["id"] in lab.ask(f"evaluations/{new['id']}/report").text


def test_a_photograph_follows_the_forms_and_a_broken_one_is_refused(lab):
    photograph = io.BytesIO()
    Image.new("RGB", (40, 30), "grey").save(photograph, "jpeg")
    content = yagi() | {"report": {"figures": [{"file": "mast.jpg", "caption": "測定系"}]}}
    record = ok(lab.send("evaluations", content, {"mast.jpg": photograph.getvalue()}))
    last = pdf_of(lab, record, "forms").pages[-1]
    assert "測定系" in last.extract_text()
    assert [image.image.size for image in last.images] == [(40, 30)]
    refused = lab.send("evaluations", content, {"mast.jpg": photograph.getvalue()[:100]})
    assert refused.json()["errors"][0]["code"] == "figure_unreadable"


def test_each_sheet_of_a_campaign_has_the_month_of_its_own_steps(lab):
    whole = yagi()
    campaign = ok(lab.send("campaigns", whole | {"measurements": []}))["id"]
    curves, loads = whole["measurements"][:4], whole["measurements"][4:]
    for day, measurements in (("2026-09-30", curves), ("2026-10-01", loads)):
        step = {"campaign": campaign, "tested_on": day, "measurements": measurements}
        ok(lab.send("evaluations", whole | step))
    cover, performance, load = pages_of(lab, ok(lab.issue(campaign)), "forms")
    assert "Qualitymanager" in cover
    assert ("2026年9月" in performance, "2026年10月" in performance) == (True, False)
    assert ("2026年9月" in load, "2026年10月" in load) == (False, True)
    assert "未測定" not in performance


def test_forms_are_not_a_table(lab):
    record = ok(lab.send("evaluations", yagi()))
    reply = lab.ask(f"evaluations/{record['id']}/report?layout=forms&format=csv")
    assert (reply.status_code, reply.json()["errors"][0]["code"]) == (422, "forms_are_pages")
