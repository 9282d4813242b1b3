import numpy as np
import pytest

from limitline.model.refusal import Refusal
from tests.engine.bench import receiver, sweep

FACTOR = {"unit": "dB/m", "frequency_unit": "MHz", "frequencies": [30, 1000], "values": [10, 29.4]}
SAVED_LOSS = b"Frequency (MHz),S21 (dB)\n10,-1.0\n1010,-3.0\n"


def field(*corrections, unit="dBuV", level=20, files=None, **keys):
    found = sweep("radiated_field", unit, [130], level, {"detector": "quasi_peak"}, **keys)
    return receiver(found | {"searched": [30, 1000], "corrections": corrections}, files=files)


def test_an_antenna_factor_and_an_offset_are_added_and_listed():
    verdict = field(FACTOR | {"name": "biconical"}, {"offset": 1.5})

    assert (verdict.results[0].measured, verdict.results[0].unit) == (20 + 12 + 1.5, "dBµV/m")
    applied = [(c.name, c.unit, c.highest) for c in verdict.inputs[0].corrections]
    assert applied == [("biconical", "dB/m", 12), ("correction 2", "dB", 1.5)]


def test_a_table_may_run_straight_against_the_logarithm_of_frequency():
    factor = 10 + 19.4 * np.log(130 / 30) / np.log(1000 / 30)

    result = field(FACTOR | {"interpolation": "log"}).results[0]

    assert result.measured == pytest.approx(20 + factor)


def test_dbm_goes_through_dbuv_to_a_field_strength():
    result = field(FACTOR, unit="dBm", level=-90, impedance_ohm=50).results[0]

    assert result.measured == pytest.approx(-90 + 106.9897 + 12, abs=1e-4)


def test_a_loss_saved_as_a_transmission_must_state_its_sign():
    with pytest.raises(Refusal, match="`sign`"):
        field(FACTOR, {"file": "cable.csv"}, files={"cable.csv": SAVED_LOSS})


def test_a_subtracted_transmission_raises_the_reading():
    verdict = field(
        FACTOR, {"file": "cable.csv", "sign": "subtract"}, files={"cable.csv": SAVED_LOSS}
    )

    assert verdict.results[0].measured == pytest.approx(20 + 12 + 1.24)


@pytest.mark.parametrize(
    ("corrections", "cause"),
    [
        ([FACTOR, FACTOR], "cannot be added to a reading in dBµV/m"),
        ([FACTOR | {"frequencies": [200, 1000]}], "covers none of the readings"),
        ([FACTOR | {"offset": 1}], "one of"),
        ([FACTOR | {"unit": "dBm"}], "dB, dB/m or dBΩ"),
        ([FACTOR | {"values": [1]}], "2 frequencies but 1 values"),
    ],
)
def test_a_correction_that_does_not_fit_is_refused(corrections, cause):
    with pytest.raises(Refusal, match=cause):
        field(*corrections)


def test_a_file_that_no_measurement_names_is_refused():
    with pytest.raises(Refusal, match="unjudged"):
        field(FACTOR, files={"cable.csv": SAVED_LOSS})
