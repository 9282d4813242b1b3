"""Buildings and measured outlets, judged as a user posts them."""

import json
from datetime import date

import pytest
from pytest import approx

from limitline import shipped
from limitline.judging.documents import judge_document
from limitline.model.document import Document
from limitline.model.refusal import Refusal
from limitline.rulebook.files import shipped_rulebook
from tests.building.annex import TABLE_7


def example(name):
    return json.loads((shipped.EXAMPLES / f"system-{name}.json").read_bytes())


def verdict_of(document):
    parsed = Document.model_validate(document)
    return judge_document(parsed, {}, shipped_rulebook(), today=date(2026, 11, 30)).verdict


def not_passed(document):
    return {r.rule: r.status for r in verdict_of(document).results if r.status != "pass"}


@pytest.mark.parametrize("name", ["new-build", "dish", "measured"])
def test_the_examples_pass(name):
    verdict = verdict_of(example(name))
    assert (verdict.verdict, verdict.provisional) == ("pass", False)
    assert (verdict.level_diagram is None) == (name == "measured")


def test_table_6_has_its_printed_margins():
    margins = {r.rule: r.margin for r in verdict_of(example("new-build")).results}
    assert margins["outlet_level.uhf"] == approx(81 - 77.0, abs=0.1)
    assert margins["outlet_cin"] == approx(-13 + 14.9, abs=0.1)


def test_a_long_last_cable_fails_at_the_top_of_the_band():
    document = example("new-build")
    document["building"]["chain"][-2]["length_m"] = 30
    (failed,) = (r for r in verdict_of(document).results if r.status != "pass")
    assert (failed.rule, failed.frequency_hz, failed.limit) == (
        "outlet_level.satellite",
        3224e6,
        54,
    )
    document["equipment"]["attributes"] = {"satellite_service": "conventional"}
    assert not_passed(document) == {}


def test_an_overdriven_booster_fails_though_the_outlet_is_in_range():
    document = example("new-build")
    document["building"]["chain"][6]["settings"]["uhf"]["input_attenuation_db"] = 16.5
    assert not_passed(document) == {"booster_headroom.uhf": "fail"}


def test_a_booster_that_passes_a_band_unamplified_needs_no_headroom_there():
    document = example("new-build") | {"building": TABLE_7.building()}
    assert not_passed(document) == {"booster_headroom.satellite": "fail"}
    document["building"]["chain"][10]["settings"] = {"satellite": {"gain_reduction_db": 0.1}}
    assert not_passed(document) == {}


def test_a_band_or_a_band_end_that_is_left_out_never_passes():
    document = example("new-build")
    del document["building"]["signals"]["fm"]
    document["building"]["signals"]["satellite"]["frequencies_mhz"] = [1000]
    assert not_passed(document) == dict.fromkeys(
        ["outlet_level.fm", "outlet_level.satellite", "outlet_cin"], "incomplete"
    )


def test_a_verdict_that_hangs_on_an_inferred_loss_is_provisional():
    document = example("dish")
    signal = {"frequencies_mhz": ["BS-1", "ND23"], "level_dbuv": [60.5, 70], "cin_db": -20}
    # At BS-1 the outlet loses 6 dB as held, and 7 or 9 dB on another reading of table 27.
    document["building"] = {
        "signals": {"satellite": signal},
        "chain": document["building"]["chain"][-1:],
    }
    verdict = verdict_of(document)
    assert (verdict.verdict, verdict.provisional) == ("pass", True)


def test_a_rule_set_without_a_system_refuses_a_building():
    document = example("new-build") | {"ruleset": "bls-tv", "equipment": {"type": "SH-D2"}}
    with pytest.raises(Refusal, match="/building"):
        verdict_of(document)
