"""The modulation spectrum: relative to the integrated carrier, and with no mask held."""

from math import log10

import pytest

from limitline.model.refusal import Refusal
from tests.gap_filler.bench import only_result, reading, spur, trace, verdict_of

CARRIER = trace("carrier_power", 79.9, 80.1, 3000, 5, method="power_sum")
CARRIER_DBM = 5 + 10 * log10(200 / 3)
MADE_UP_MASK = [
    {
        "quantity": "modulation_spectrum",
        "frequency_unit": "kHz",
        "offsets": [200, 300, 800],
        "limits": [-20, -40, -40],
    }
]


def sides(level=-60, **keys):
    method = {"method": "relative_to_carrier"} | keys
    return [
        trace("modulation_spectrum", 79.2, 79.8, 3000, -60, points=601, **method),
        trace("modulation_spectrum", 80.2, 80.8, 3000, level, points=601, **method),
    ]


def test_without_a_mask_the_attenuation_is_worked_out_but_not_judged():
    result = only_result(*sides(spur(80.25, -10)), CARRIER)
    assert (result.status, result.reason, result.margin) == ("inconclusive", "limit_not_held", None)
    assert result.measured == pytest.approx(-10 - CARRIER_DBM)
    assert len(result.bands) == 4


@pytest.mark.parametrize(("dbm", "status", "margin"), [(-11, "pass", 1), (-9, "fail", -1)])
def test_a_declared_mask_decides_it_provisionally(dbm, status, margin):
    given = sides(spur(80.25, dbm), inputs={"carrier_dbm": 20})
    verdict = verdict_of(*given, declared_limits=MADE_UP_MASK)
    (result,) = verdict.results
    assert (result.status, result.margin, result.basis) == (status, margin, "declared")
    assert verdict.provisional


def test_a_mask_that_stops_short_is_refused():
    short = [MADE_UP_MASK[0] | {"offsets": [200, 300, 400]}]
    with pytest.raises(Refusal, match="800 kHz"):
        verdict_of(*sides(), CARRIER, declared_limits=short)


def test_one_side_is_not_enough():
    assert only_result(sides()[0], CARRIER, declared_limits=MADE_UP_MASK).status == "incomplete"


def test_a_declared_mask_cannot_loosen_a_limit_that_is_held():
    loose = [MADE_UP_MASK[0] | {"quantity": "spurious_emission", "limits": [1e3] * 3}]
    with pytest.raises(Refusal, match="declared_limits"):
        verdict_of(reading("frequency", 80, "MHz"), declared_limits=loose)


def test_the_carrier_power_is_needed_and_must_be_sound():
    with pytest.raises(Refusal, match="carrier_power"):
        verdict_of(*sides())
    with pytest.raises(Refusal, match="3 kHz"):
        verdict_of(*sides(), CARRIER | {"rbw_hz": 100})
