"""Each posted reading is judged, used, set aside or unaccounted, and the last stops a pass."""

import numpy as np
import pytest

from limitline.engine.accounting import accounts
from limitline.model.refusal import Refusal
from tests.engine.bench import SPLITTER_MHZ, loss, made_up, part, sweep, under

IF_MHZ = np.linspace(1000, 3224, 557)
IF_GAIN = np.interp(IF_MHZ, [1000, 3224], [36, 46])
CATV_MHZ = np.arange(5.0, 801)


def fates(verdict, measurement=0):
    (read,) = [one for one in verdict.inputs if one.measurement == measurement]
    return tuple(read.accounting.model_dump().values())


def codes(verdict):
    return {assumption.code for assumption in verdict.assumptions}


def stops(verdict):
    return {(r.status, r.reason, r.code) for r in verdict.results if r.status != "pass"}


NOT_JUDGED = {("inconclusive", "not_judged", "not_judged")}


def test_points_between_and_beyond_the_bands_are_set_aside():
    mhz = np.arange(5.0, 3301)  # Of these, 10 to 770 and 1000 to 3224 have a limit.
    verdict = part("SH-D2", loss(3.5, mhz))

    assert (verdict.verdict, fates(verdict)) == ("pass", (761 + 2225, 0, 310, 0))
    assert verdict.inputs[0].set_aside[0].code == "frequency_not_limited"


def test_the_reference_of_a_difference_is_used():
    at_minimum = sweep("gain", "dB", [1000, 3224], [24, 34], {"gain_setting": "min"})
    verdict = part("SH-1", sweep("gain", "dB", IF_MHZ, IF_GAIN), at_minimum)

    assert (verdict.verdict, fates(verdict, 1)) == ("pass", (0, 2, 0, 0))


@pytest.mark.parametrize("mhz", [0.0005, 0.5, 500e3])
def test_a_point_that_another_unit_would_bring_into_range_stops_a_pass(mhz):
    verdict = part("SH-D2", loss(3.5), loss(3.5, [mhz]))

    assert (stops(verdict), fates(verdict, 1)) == (NOT_JUDGED, (0, 0, 0, 1))
    (hold,) = verdict.results[0].holds
    assert (hold.pointer, hold.acceptable) == ("/measurements/1", False)
    assert "frequency_unit" in hold.detail


def test_a_point_that_no_unit_would_bring_into_range_is_set_aside():
    assert part("SH-D2", loss(3.5), loss(30, [5000])).verdict == "pass"


def test_a_sweep_wholly_outside_the_range_stops_a_pass():
    assert stops(part("SH-D2", loss(3.5), loss(3.5, np.arange(4000, 5000.0, 10)))) == NOT_JUDGED


def test_a_quantity_of_another_type_stops_a_pass():
    verdict = part("SH-D2", loss(3.5), sweep("insertion_loss", "dB", SPLITTER_MHZ, 9))

    assert stops(verdict) == NOT_JUDGED
    assert "distribution_loss" in verdict.results[-1].holds[0].detail


def test_an_exempt_quantity_and_one_outside_the_scope_are_set_aside():
    gain, ctb = sweep("gain", "dB", IF_MHZ, IF_GAIN), sweep("ctb", "dB", [297], -10)
    assert [r.reason for r in part("SH-1", gain, ctb).recorded] == ["exempt"]

    warranty = {"quantity": "warranty", "unit": "year", "value": 0.5}
    verdict = part("SH-D2", loss(3.5), warranty, scope=["electrical"])
    assert (fates(verdict, 1), verdict.recorded[0].reason) == ((0, 0, 1, 0), "outside_scope")


def test_a_reading_that_the_engine_drops_stops_a_pass(monkeypatch):
    monkeypatch.setattr(accounts, "shares_of", lambda *_: [])

    verdict = part("SH-D2", loss(3.5))

    assert (stops(verdict), fates(verdict)) == (NOT_JUDGED, (0, 0, 0, SPLITTER_MHZ.size))


def test_a_labs_own_rule_set_is_accounted_for_too():
    ruleset = made_up({"bands": [{"from": 100, "to": 200, "max": 5}]})
    readings = [sweep("level", "dB", [mhz], 1) for mhz in (150, 0.15)]

    assert stops(under(ruleset, *readings)) == NOT_JUDGED


def cable(last_mhz):
    return [{"frequency_unit": "MHz", "frequencies": [10, last_mhz], "values": [0.1, 0.1]}]


@pytest.mark.parametrize(("past_the_table", "verdict"), [(3.5, "pass"), (9, "inconclusive")])
def test_points_past_a_table_are_set_aside_if_another_sweep_has_them(past_the_table, verdict):
    short = loss(np.where(SPLITTER_MHZ > 2000, past_the_table, 3.5), corrections=cable(2000))

    assert part("SH-D2", short, loss(3.5, corrections=cable(3300))).verdict == verdict
    assert stops(part("SH-D2", short)) == NOT_JUDGED


@pytest.mark.parametrize(("reading", "provisional"), [(3.6, False), (9, True)])
def test_an_informative_reading_over_the_limit_makes_a_pass_provisional(reading, provisional):
    verdict = part("SH-D2", loss(3.5), loss(reading, [100], informative=True))

    assert (verdict.verdict, verdict.provisional) == ("pass", provisional)
    assert (fates(verdict, 1), "informative" in codes(verdict)) == ((0, 0, 1, 0), True)
    assert any("9 dB at 100 MHz" in one.detail for one in verdict.assumptions) == provisional


def test_an_informative_sweep_gives_no_coverage():
    assert part("SH-D2", loss(3.5, [100]), loss(3.5, informative=True)).verdict == "incomplete"


def test_points_cut_off_by_a_band_give_no_coverage_and_are_still_compared():
    cut = loss(np.where(SPLITTER_MHZ > 2000, 9, 3.5), band=[10, 770])
    assert part("SH-D2", cut).verdict == "incomplete"

    verdict = part("SH-D2", cut, loss(3.5, band=[1000, 3224]))
    assert (verdict.verdict, verdict.provisional) == ("pass", True)


def test_a_downstream_sweeps_stop_band_breaks_no_upstream_limit():
    down = sweep("gain", "dB", CATV_MHZ, np.where(CATV_MHZ < 60, -30, 39), band=[70, 770])
    up = sweep("gain", "dB", CATV_MHZ, np.where(CATV_MHZ < 60, 31, -30), band=[10, 55])

    verdict = part("CATV-1E", down, up)

    assert (verdict.verdict, verdict.provisional) == ("pass", False)


@pytest.mark.parametrize(
    ("accept", "cause"),
    [
        ({"not_judged": "It is fine."}, "not a check that a lab may accept"),
        ({"limit": "It is fine."}, "not a check that a lab may accept"),
        ({"implausible_reading": " "}, "reason"),
    ],
)
def test_only_a_plausibility_check_can_be_accepted_and_only_with_a_reason(accept, cause):
    with pytest.raises(Refusal, match=cause):
        part("SH-D2", loss(3.5, accept=accept))


def test_no_yagi_has_45_db_of_gain_unless_the_lab_insists():
    gain = sweep("gain", "dB", [473, 599], 45)
    (result,) = part("ULN-20", gain).results
    assert (result.status, result.code, result.acceptable) == (
        "inconclusive",
        "implausible_reading",
        True,
    )

    verdict = part("ULN-20", gain | {"accept": {"implausible_reading": "An array of 4,000."}})
    assert (verdict.verdict, "accepted" in codes(verdict)) == ("pass", True)


@pytest.mark.parametrize(
    ("day", "code"), [(None, {"unstated_date"}), ("2027-01-01", {"future_date"})]
)
def test_an_unstated_or_future_date_is_an_assumption(day, code):
    assert codes(part("SH-D2", loss(3.5), tested_on=day)) - {"default"} == code
