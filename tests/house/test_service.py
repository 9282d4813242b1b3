"""House sets over HTTP and on the command line."""

import json

import pytest
from typer.testing import CliRunner

from limitline.cli import app
from limitline.judging.house import label_as
from limitline.records.location import Location
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.files import shipped_rulebook
from tests.api.in_process import problem, serving
from tests.house.sets import judged, mains_at, result_of, tighter, with_middle_band

SECRET = "acme-secret"


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    cispr = Rulebook(shipped_rulebook().versions("cispr-13"))
    with serving(Location(tmp_path_factory.mktemp("house")), cispr) as started:
        started.acme, started.rival = started.key("acme", "editor"), started.key("rival", "editor")
        started.auditor = started.key("audit", "auditor")
        draft = tighter(quantity="mains_voltage") | {"id": SECRET, "visibility": "private"}
        reply = started.http.post("/v1/rulesets", json=draft, headers=started.acme)
        assert reply.status_code == 201, reply.text
        yield started


def post(service, document, key):
    return service.http.post("/v1/evaluations", json=document, headers=key)


@pytest.mark.parametrize(
    "path",
    [
        "/v1/rulesets",
        "/v1/ledger",
        "/v1/page/house-sets",
        f"/v1/rulesets/{SECRET}",
        f"/v1/rulesets/{SECRET}/versions/1.1",
        f"/v1/rulesets/{SECRET}/history",
        f"/v1/rulesets/{SECRET}/diff",
        f"/v1/rulesets/{SECRET}/types/tv_receiver",
        f"/v1/rulesets/cispr-13/diff?from={SECRET}/1.1",
        f"/v1/page/comparison?ruleset={SECRET}&old=base&new=1.1",
    ],
)
def test_a_private_set_exists_only_for_its_organisation_and_for_auditors(service, path):
    for key in (service.acme, service.auditor):
        reply = service.http.get(path, headers=key)
        assert reply.status_code == 200
        assert SECRET in path + reply.text
    reply = service.http.get(path, headers=service.rival)
    assert reply.status_code == 404 if SECRET in path else SECRET not in reply.text


def test_another_organisation_can_neither_use_it_nor_build_on_it_nor_guess_it(service):
    assert post(service, mains_at(1, 30, SECRET), service.rival).status_code in (404, 422)
    assert SECRET not in post(service, mains_at(1, 30, "acme-secre"), service.rival).text
    on_it = tighter(base={"id": SECRET, "version": "1.1"}) | {"id": "rival"}
    assert "Unknown" in problem(service.publish(on_it, service.rival), 422)
    assert "acme" not in problem(service.publish(tighter() | {"id": SECRET}, service.rival), 409)


def test_diff_and_history_compare_a_house_set_with_its_base(service):
    diff = service.http.get(f"/v1/rulesets/{SECRET}/diff", headers=service.acme).json()
    assert [(change["kind"], change["by"]) for change in diff["changes"]] == [("tightened", 6)] * 6
    history = service.http.get(f"/v1/rulesets/{SECRET}/history", headers=service.acme).json()
    assert history["items"][0]["changes"] == diff["changes"]


def test_every_report_of_a_looser_pass_says_that_it_is_none_under_the_standard(service):
    assert service.publish(with_middle_band(50, id="lax"), service.acme).status_code == 201
    record = f"/v1/evaluations/{post(service, mains_at(1, 48, 'lax'), service.acme).json()['id']}"
    for report in ("html", "csv"):
        reply = service.http.get(f"{record}/report?format={report}", headers=service.acme)
        assert "not a pass under the standard" in reply.text.lower(), report


def test_a_verdict_that_was_issued_without_labels_is_shown_with_them():
    today = judged(mains_at(1, 48), with_middle_band(50))
    issued = today.model_copy(deep=True, update={"base": None, "base_verdict": None})
    for result in issued.results:
        result.house_limit, result.basis = None, "printed"
    label_as(today, issued)
    assert (issued.base_verdict, result_of(issued).house_limit.looser) == ("fail", True)
    assert "not part of the signed verdict" in issued.notices[0].en


def test_a_record_is_reproduced_after_its_revision_is_superseded(service):
    assert service.publish(tighter(1) | {"id": "line"}, service.acme).status_code == 201
    first = post(service, mains_at(1, 44, "line"), service.acme).json()
    service.publish(tighter(3) | {"id": "line", "version": "1.2"}, service.acme)
    pinned = post(service, mains_at(1, 44, "line", version="1.1"), service.acme).json()
    assert (first["provisional"], pinned["provisional"]) == (False, True)
    for record in (first, pinned):
        replay = service.http.post(f"/v1/evaluations/{record['id']}/replay", headers=service.acme)
        assert replay.json()["reproduced"]


def test_the_command_line_says_that_a_looser_pass_is_none_under_the_standard(tmp_path):
    (tmp_path / "acme.json").write_text(json.dumps(with_middle_band(50)))
    (tmp_path / "tv.json").write_text(json.dumps(mains_at(1, 48)))
    words = ["check", str(tmp_path / "tv.json"), "--rules", str(tmp_path / "acme.json")]
    assert "not a pass under the standard" in CliRunner().invoke(app, words).stdout
