from itertools import combinations

import numpy as np
import pytest

from tests.bls.bench import not_passed, results_of, verdict_of
from tests.bls.parts import WHOLE_MHZ, booster_gain
from tests.samples import SAMPLES

EP2C = SAMPLES / "touchstone/minicircuits_EP2C+_splitter.S3P"
TAP_PORTS = ["in", "out", "tap1", "tap2"]
TAP_DB = -np.array([[20, 1.8, 10, 10.6], [1.8, 18, 27, 29], [10, 27, 16, 23], [10.6, 29, 23, 21]])
GAMMA = 10 ** (-16 / 20)
# Against table 21's strictest cells for SH-C2, at 76 to 300 MHz.
TAP_MARGINS = {
    "SH-C2.insertion_loss": 2.0 - 1.8,
    "SH-C2.coupling_loss": 11 - 10.6,
    "SH-C2.reverse_coupling_loss": 27 - 25,
    "SH-C2.isolation": 23 - 20,
    "SH-C2.vswr": 1.6 - (1 + GAMMA) / (1 - GAMMA),
}


def touchstone(matrices_db, mhz=WHOLE_MHZ):
    lines = ["# MHz S DB R 75"]
    for f, matrix in zip(mhz, matrices_db, strict=True):
        rows = [matrix.T.ravel()] if len(matrix) == 2 else matrix
        lines.append(f"{f} " + "\n".join(" ".join(f"{db} 0" for db in row) for row in rows))
    return "\n".join(lines).encode()


def margins(verdict):
    return {result.rule: result.margin for result in verdict.results}


def test_one_multi_port_file_gives_every_loss_and_vswr():
    files = {"tap.s4p": touchstone([TAP_DB] * len(WHOLE_MHZ))}
    posted = [{"file": "tap.s4p", "ports": TAP_PORTS}]
    verdict = verdict_of("SH-C2", posted, files=files, scope=["electrical"])
    assert not_passed(verdict) == {"tap.leakage": "incomplete"}
    assert margins(verdict) == pytest.approx(TAP_MARGINS | {"tap.leakage": None})


def test_two_port_files_of_every_pair_give_the_same():
    files, posted = {}, []
    for pair in combinations(range(4), 2):
        name = f"{pair[0]}{pair[1]}.s2p"
        files[name] = touchstone([TAP_DB[np.ix_(pair, pair)]] * len(WHOLE_MHZ))
        posted.append({"file": name, "ports": [TAP_PORTS[i] for i in pair]})
    assert margins(verdict_of("SH-C2", posted, files=files)) == pytest.approx(TAP_MARGINS)
    del files[posted.pop()["file"]]
    verdict = verdict_of("SH-C2", posted, files=files, scope=["electrical"])
    assert not_passed(verdict) == dict.fromkeys(["SH-C2.isolation", "tap.leakage"], "incomplete")


def test_a_mixers_file_gives_pass_and_stop_bands():
    below = np.array([[14, 40, 1], [40, 0.5, 24], [1, 24, 14]])
    above = np.array([[0.5, 40, 21], [40, 9, 2], [21, 2, 9]])
    files = {"m.s3p": touchstone([-below if f < 900 else -above for f in WHOLE_MHZ])}
    posted = [{"file": "m.s3p", "ports": ["low", "high", "common"]}]
    verdict = verdict_of("SH-M", posted, files=files)
    assert verdict.verdict == "pass"
    assert margins(verdict)["satellite_mixer.passband_loss"] == pytest.approx(1.3 - 1)
    assert margins(verdict)["satellite_mixer.stopband_attenuation"] == pytest.approx(21 - 18)


def test_a_catv_boosters_upstream_gain_runs_from_output_to_input():
    gains = booster_gain("CATV-1E", WHOLE_MHZ)
    matrices = [
        np.array([[-15, g], [-60, -15]] if f < 62 else [[-15, -60], [g, -15]])
        for f, g in zip(WHOLE_MHZ, gains, strict=True)
    ]
    posted = [{"file": "b.s2p", "ports": ["in", "out"]}]
    verdict = verdict_of("CATV-1E", posted, files={"b.s2p": touchstone(matrices)})
    assert verdict.verdict == "pass"
    assert margins(verdict)["CATV-1E.gain"] == pytest.approx(1)


@pytest.mark.skipif(not EP2C.exists(), reason="LIMITLINE_TEST_SAMPLES does not hold this file")
@pytest.mark.parametrize(
    ("impedance", "margin", "mhz", "port"),
    [("as_is", 0.078, 200, "out2"), ("renormalize", 0.098, 300, "out1")],
)
def test_a_real_50_ohm_splitter(impedance, margin, mhz, port):
    posted = {"file": EP2C.name, "ports": ["in", "out1", "out2"], "impedance": impedance}
    results = results_of("SH-D2", posted, files={EP2C.name: EP2C.read_bytes()})
    loss = results["SH-D2.distribution_loss"]
    assert loss.margin == pytest.approx(margin, abs=0.0005)
    assert (loss.frequency_hz, loss.conditions["port"]) == (mhz * 1e6, port)
    assert (loss.status, results["SH-D2.isolation"].status) == ("incomplete", "fail")
