"""Every number that 15.33(b), 15.107, 15.109 and 15.111 print, as a verdict applies it.

The tables are a model-made reading of the regulation. Each edge is tried on it and on either side.
"""

from math import log10

import numpy as np
import pytest

from tests.engine.bench import document, sweep, verdict_of

RECEIVERS = ["tv_receiver", "fm_receiver"]
CLASS_A = "digital_device_class_a"
TYPES = [*RECEIVERS, "digital_device_class_b", CLASS_A]

# MHz: quasi-peak and average in dBµV, then the same for class A. The second is mid-slope.
CONDUCTED = {
    0.15: (66, 56, 79, 66),
    (0.15 * 0.5) ** 0.5: (61, 51, 79, 66),
    0.4999: (56, 46, 79, 66),
    0.5: (56, 46, 73, 60),
    5: (56, 46, 73, 60),
    5.001: (60, 50, 73, 60),
    30: (60, 50, 73, 60),
}
# MHz: µV/m at 3 m, and at 10 m for class A.
RADIATED = {
    30: (100, 90),
    88: (100, 90),
    88.01: (150, 150),
    216: (150, 150),
    216.01: (200, 210),
    960: (200, 210),
    960.01: (500, 300),
    1000: (500, 300),
    1000.01: (500, 300),
    40000: (500, 300),
}
# The highest frequency in the equipment, and the top of the range, in MHz.
RANGES = {107: 1000, 109: 2000, 499: 2000, 501: 5000, 1000: 5000, 1200: 6000, 9000: 40000}


def judged(type_name, measurements, highest_mhz=600, **attributes):
    attributes["highest_internal_frequency_mhz"] = highest_mhz
    return verdict_of(document("fcc-15b", type_name, measurements, attributes, scope="submitted"))


def assert_limit(limit_db, type_name, quantity, unit, mhz, detector, **attributes):
    """A reading 0.1 dB over it fails by that much, and one 0.1 dB under it does not fail."""

    def verdict_at(level):
        reading = sweep(quantity, unit, [mhz], level, {"detector": detector})
        return judged(type_name, [reading], **attributes)

    over = verdict_at(limit_db + 0.1)
    margins = [result.margin for result in over.results if result.status == "fail"]
    assert margins == [pytest.approx(-0.1, abs=0.005)]
    assert verdict_at(limit_db - 0.1).verdict != "fail"


def detectors_at(mhz):
    """15.35: each detector that has a limit, and how many dB above the printed one that is."""
    return {"quasi_peak": 0} if mhz <= 1000 else {"average": 0, "peak": 20}


@pytest.mark.parametrize("type_name", TYPES)
@pytest.mark.parametrize("mhz", CONDUCTED)
def test_conducted_limits(type_name, mhz):
    quasi_peak, average = CONDUCTED[mhz][2:] if type_name == CLASS_A else CONDUCTED[mhz][:2]
    assert_limit(quasi_peak, type_name, "mains_voltage", "dBuV", mhz, "quasi_peak")
    assert_limit(average, type_name, "mains_voltage", "dBuV", mhz, "average")


@pytest.mark.parametrize("type_name", TYPES)
@pytest.mark.parametrize("mhz", RADIATED)
def test_radiated_limits(type_name, mhz):
    printed_db = 20 * log10(RADIATED[mhz][1 if type_name == CLASS_A else 0])
    for detector, above in detectors_at(mhz).items():
        assert_limit(printed_db + above, type_name, "radiated_field", "dBuV/m", mhz, detector)


@pytest.mark.parametrize("type_name", RECEIVERS)
@pytest.mark.parametrize("ohm", [50, 75, 300])
@pytest.mark.parametrize("mhz", [30, 1000, 1000.01, 5000])
def test_2_nanowatts_at_the_antenna_terminal(type_name, ohm, mhz):
    printed_db = 20 * log10((2e-9 * ohm) ** 0.5 * 1e6)
    for detector, above in detectors_at(mhz).items():
        limit_db = printed_db + above
        assert_limit(
            limit_db, type_name, "antenna_voltage", "dBuV", mhz, detector, impedance_ohm=ohm
        )


@pytest.mark.parametrize("type_name", TYPES)
@pytest.mark.parametrize("highest_mhz", RANGES)
def test_the_top_of_the_range(type_name, highest_mhz):
    def status_up_to(top_mhz):
        scans = [(np.arange(30, min(top_mhz, 1000) + 1, 1.0), 120e3)]
        if top_mhz > 1000:
            scans.append((np.arange(1000, top_mhz + 1, 10.0), 1e6))
        conditions = {"detector": "peak", "polarization": "max"}
        posted = [sweep("radiated_field", "dBuV/m", f, 30, conditions, rbw_hz=b) for f, b in scans]
        return judged(type_name, posted, highest_mhz).verdict

    assert status_up_to(RANGES[highest_mhz]) == "pass"
    assert status_up_to(RANGES[highest_mhz] - 100) == "incomplete"
