"""A report says no more than is known, and never seems to contradict its verdict."""

import pytest

from limitline.messages import say
from limitline.model.verdict import (
    Assumption,
    Hold,
    HouseLimit,
    Input,
    RulesetRef,
    SetAside,
)
from limitline.reports import svg_plots
from tests.bls.bench import sweep
from tests.cispr import lab
from tests.reports.approvals import document, judged, yagi
from tests.reports.test_examples import judged as example
from tests.reports.test_render import FORMATS, rows_of, squeezed, text_of
from tests.reports.verdicts import DIGEST, evaluation, result


def emissions(*measurements):
    equipment = {"type": "tv_receiver"}
    terms = {"ruleset": "cispr-13", "scope": "submitted", "equipment": equipment}
    return judged(terms | {"measurements": measurements})


def test_a_calculated_building_was_not_measured():
    text = text_of(example("system-new-build"), "html")
    assert squeezed("Nothing was measured") in text
    assert "Measured" not in text


@pytest.mark.parametrize("format", FORMATS)
def test_the_limits_are_said_to_be_an_unchecked_transcription(format):
    assert "印刷された規格原本とは照合していません" in text_of(evaluation(), format, "ja")


def test_an_unstated_date_is_not_printed_as_the_date_of_test():
    undated = judged(yagi() | {"tested_on": None})
    assert ["Date of test", "Not stated"] in rows_of(undated)
    assert "2026年11月" not in text_of(undated, "html", "ja", layout="forms").split("様式－")[1]


def test_a_peak_reading_keeps_its_name_and_its_margin_is_in_decibels():
    evaluation = emissions(lab.mains_scan({1.0: 40}, line="max", earthing="max"))
    average = lab.result_of(evaluation.verdict, lab.AVERAGE)
    assert (average.conditions["detector"], average.reading_detector) == ("average", "peak")
    text = text_of(evaluation, "html", "ja")
    assert "規格値：平均値、測定値：尖頭値" in text
    assert "余裕度（dB）" in text
    assert "余裕度（dBµV）" not in text


def test_quasi_peak_and_average_limits_share_a_plot():
    drawn = svg_plots(example("cispr-tv-receiver"), "ja")[0]["svg"]
    assert "規格値（準尖頭値）" in drawn
    assert "規格値（平均値）" in drawn


def test_an_emission_table_goes_from_the_reading_to_the_margin_for_each_line():
    def line(name, level):
        found = lab.mains_found({1.0: level}, line=name, earthing="max")
        return found | {"corrections": [{"name": "LISN", "offset": 10.5}]}

    rows = [row[:6] for row in rows_of(emissions(line("L", 30), line("N", 32)))]
    # Table 1 gives 56 dBµV quasi-peak at 1 MHz.
    assert ["1 MHz", "30.00", "10.50", "40.50", "≦ 56.00", "15.50"] in rows
    assert ["1 MHz", "32.00", "10.50", "42.50", "≦ 56.00", "13.50"] in rows


def test_an_open_limit_has_its_own_sign_and_a_tolerance_both_sides():
    def on_the_band_edge(content):
        content["equipment"]["attributes"]["assigned_frequency_mhz"] = 76

    text = text_of(example("fm-gap-filler", on_the_band_edge), "html")
    assert ">76.00" in text
    assert "≧76.00" not in text
    assert "±20.00" in text


@pytest.mark.parametrize(
    ("format", "layout"), [*((format, "report") for format in FORMATS), ("html", "forms")]
)
def test_what_was_assumed_set_aside_and_held_is_shown(format, layout):
    hold = Hold(
        code="odd", detail="Check the lead.", pointer="", reason="implausible", acceptable=True
    )
    aside = SetAside(code="band", detail="They lie outside the band.", readings=7)
    held = evaluation(
        result(status="inconclusive", reason="implausible", margin=0.2, holds=[hold]),
        assumptions=[Assumption(code="accept", detail="The lab accepted it.", pointer="")],
        inputs=[Input(measurement=0, quantity="vswr", points=9, set_aside=[aside])],
    )
    text = text_of(held, format, layout=layout)
    for sentence in ("Check the lead.", "`odd`", "The lab accepted it.", "outside the band."):
        assert squeezed(sentence) in text


@pytest.mark.parametrize(
    ("format", "layout"), [*((format, "report") for format in FORMATS), ("pdf", "forms")]
)
def test_a_pass_by_looser_house_limits_is_no_pass_under_the_standard(format, layout):
    house = HouseLimit(org="acme", base_limit=4, base_margin=-0.2, looser=True)
    own = evaluation(
        result(status="pass", limit=5, margin=0.8, house_limit=house, provisional=True),
        base=RulesetRef(id="bls-tv", version="2023.1", digest=DIGEST),
        base_verdict="fail",
        provisional=True,
    )
    assert squeezed("not a pass under the standard") in text_of(own, format, layout=layout)


def searched_leakage(content):
    found = sweep("leakage", "dBuV/m", [500], 20, face="max", polarization="max")
    content["measurements"] = [found | {"searched": [70, 3224]}]


def test_an_assumption_names_its_quantity_by_title_and_quotes_the_lab_as_it_wrote():
    said = [
        say("accepted", name="odd", text="leakage is low"),
        *(item.detail for item in example("bls-splitter", searched_leakage).verdict.assumptions),
    ]
    assumed = [Assumption(code="any", detail=str(detail), pointer="") for detail in said]
    text = text_of(evaluation(assumptions=assumed), "csv", "ja")
    assert "漏洩電界強度" in text
    assert text.count("leakage") == text.count("leakageislow") == 1


def test_a_pass_on_what_was_submitted_does_not_claim_the_rest():
    text = text_of(judged(document("UWN-20", yagi()["measurements"][:1])), "html", "ja")
    assert "その他の要求事項は判定していません" in text
