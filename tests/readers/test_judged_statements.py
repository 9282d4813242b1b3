"""What a file states beside its readings, in the verdict.

CISPR 13 limits the mains voltage at 1 MHz to 56 dBµV quasi-peak and 46 dBµV average.
"""

import pytest

from limitline.judging.submission import Upload
from limitline.model.refusal import Refusal
from tests.bls import bench
from tests.cispr.lab import QUASI_PEAK, mains_found, result_of, verdict_of

LIST = "Frequency (MHz),QP (dBuV)\n1,40\n2,41\n"
BOTH = "Frequency (MHz),Reading (dBuV),Factor (dB),Corr. Level (dBuV),Detector\n1,30,10,40,QP\n"
RAW_ONLY = "Frequency (MHz),Reading (dBuV),Factor (dB),Detector\n1,30,10,QP\n2,31,10,QP\n"
LISN = [{"name": "LISN", "offset": 20}]


def judged(text, tested_on="2026-11-30", **keys):
    measurement = {
        "quantity": "mains_voltage",
        "file": "f",
        "searched": [0.15, 30],
        "conditions": {"line": "max", "earthing": "max"},
    }
    files = {"f": Upload("f.csv", text.encode())}
    return verdict_of(measurement | keys, files=files, tested_on=tested_on)


def assumed(verdict, code):
    return [one.detail for one in verdict.assumptions if one.code == code]


def test_searched_takes_the_files_frequency_unit():
    kilohertz = "Frequency (kHz),QP (dBuV)\n1000,40\n"
    assert judged(LIST).verdict == judged(kilohertz, searched=[150, 30_000]).verdict == "pass"
    with pytest.raises(Refusal, match="`searched` runs from 150 Hz"):
        judged(kilohertz)


def test_a_row_of_totals_is_set_aside_and_passes():
    verdict = judged(f"{LIST}Max,41\n")
    assert (verdict.verdict, verdict.inputs[0].accounting.set_aside) == ("pass", 1)


def test_the_corrected_level_is_judged_unless_the_raw_one_is_named():
    assert result_of(judged(BOTH), QUASI_PEAK).margin == 16
    raw = judged(BOTH, trace="Reading QP")
    assert result_of(raw, QUASI_PEAK).margin == 26
    assert "Corr. Level" in assumed(raw, "raw_reading")[0]


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (RAW_ONLY, {}),
        (RAW_ONLY, {"corrections": LISN}),
        (BOTH, {"corrections": LISN}),
        (BOTH + "2,70,10,,QP\n", {}),
        ("MHz,QP (dBuV),Corr. Level (dBuV)\n1,40,60\n", {"conditions": {"detector": "qp"}}),
        ("MHz,QP (dBuV),Q? (dBuV)\n1,40,60\n", {"conditions": {"detector": "qp"}}),
        ("MHz\tQP (dBuV)\n1\t40\t60\n2\t41\t61\n", {"conditions": {"detector": "qp"}}),
    ],
)
def test_a_column_that_may_be_the_true_level_is_not_passed_over(text, keys):
    with pytest.raises(Refusal) as refused:
        judged(text, **keys)
    assert refused.value.faults[0].field == "trace"


def test_a_raw_reading_takes_the_factor_beside_it_when_asked():
    verdict = judged(RAW_ONLY, corrections=[{"file": "f"}])
    assert result_of(verdict, QUASI_PEAK).margin == 15


def test_a_factor_beside_a_finished_level_is_shown_as_included():
    verdict = judged("MHz,QP (dBuV),Corr. (dB)\n1,40,10\n")
    assert result_of(verdict, QUASI_PEAK).margin == 16
    assert "Corr." in assumed(verdict, "file_note")[0]


@pytest.mark.parametrize(("offset", "accepted"), [(1, "pass"), (20, "fail")])
def test_a_file_with_a_transducer_is_corrected_again_only_on_the_labs_word(offset, accepted):
    text, cable = f"Transducer,ENV216\n{LIST}", [{"name": "cable", "offset": offset}]
    assert judged(text).verdict == "pass"
    result = result_of(judged(text, corrections=cable), QUASI_PEAK)
    assert (result.status, result.code) == ("inconclusive", "correction_twice")
    accept = {"correction_twice": "The receiver corrects for the LISN only."}
    assert judged(text, corrections=cable, accept=accept).verdict == accepted


@pytest.mark.parametrize("level", [40, 70])
def test_an_overload_makes_the_test_invalid(level):
    result = result_of(judged(f"Overload,Yes\n{LIST}3,{level}\n"), QUASI_PEAK)
    assert (result.status, result.reason, result.code) == (
        "inconclusive",
        "test_invalid",
        "overload",
    )


def test_a_files_date_is_shown_unless_it_is_the_day_of_the_test():
    text = f"Date,2026-11-02\nInstrument,ESR7\n{LIST}"
    same = judged(text, tested_on="2026-11-02")
    assert (assumed(same, "file_date"), same.inputs[0].instrument) == ([], "ESR7")
    (other,) = assumed(judged(text), "file_date")
    assert ("2026-11-02" in other, "2026-11-30" in other) == (True, True)
    undated = judged(text, tested_on=None)
    assert "2026-11-02" in assumed(undated, "file_date")[0]
    assert "2026-11-30" in assumed(undated, "unstated_date")[0]


def test_a_number_in_quotes_is_refused_as_such():
    with pytest.raises(Refusal, match="Write the number without quotes"):
        bench.results_of("SH-D2", bench.single("warranty", "year", "5"))


def test_a_citi_file_is_judged_once_its_reference_is_stated():
    citi = (
        "CITIFILE A.01.00\nNAME DATA\nVAR FREQ MAG 2\nDATA S[1,1] RI\nSEG_LIST_BEGIN\n"
        "SEG 100000000 200000000 2\nSEG_LIST_END\nBEGIN\n0.2,0\n0.2,0\nEND\n"
    )

    def vswr(**keys):
        measurement = {"file": "f", "ports": ["in"]} | keys
        files = {"f": citi.encode()}
        return bench.verdict_of("SH-D2", [measurement], files=files).results[0].measured

    with pytest.raises(Refusal, match="as `impedance_ohm`"):
        vswr()
    assert vswr(impedance_ohm=75) == pytest.approx(1.5)
    # A reflection of 0.2 at 50 ohms is a load of 75 ohms.
    assert vswr(impedance_ohm=50, impedance="renormalize") == pytest.approx(1)


@pytest.mark.parametrize(
    ("keys", "added"), [({}, 10), ({"interpolation": "linear"}, 20 * 0.9 / 9.9)]
)
def test_a_correction_runs_between_its_points_as_its_file_says(keys, added):
    table = (
        'Amplitude Correction\n""\n""\n\n\nFrequency Unit,MHz\n'
        "Frequency Interpolation,Logarithmic\nDATA\n0.1,0\n10,20\n"
    )
    measurement = mains_found({1: 30}) | {"corrections": [{"file": "c"} | keys]}
    verdict = verdict_of(measurement, files={"c": Upload("c.csv", table.encode())})
    assert result_of(verdict, QUASI_PEAK).measured == pytest.approx(30 + added)
