"""What a file says of its rows decides what they are evidence of."""

import pytest

from limitline.judging.submission import Upload
from limitline.model.refusal import Refusal
from tests.cispr.lab import QUASI_PEAK, mains_found, mains_scan, verdict_of

HEADER = "Frequency (MHz),Level (dBuV),Detector,Line\n"
# Against the quasi-peak limit of 56 dBµV at 1 MHz, this peak needs a final reading.
PEAK_ON_N = mains_scan({1.0: 60}, line="N")


def judged(text, *others, **keys):
    measurement = {"quantity": "mains_voltage", "file": "f"} | keys
    return verdict_of(measurement, *others, files={"f": Upload("f.csv", text.encode())})


def statuses(verdict):
    return {r.conditions.get("line"): r.status for r in verdict.results if r.rule == QUASI_PEAK}


@pytest.mark.parametrize(("line", "settled"), [("L1", False), ("N", True)])
def test_a_final_settles_a_peak_on_its_own_line_only(line, settled):
    other = "N" if line == "L1" else "L1"
    text = f"{HEADER}1,50,QP,{line}\n5,40,QP,{other}\n"
    verdict = judged(text, PEAK_ON_N, conditions={"line": "N"})
    assert statuses(verdict) == {"N": "pass" if settled else "inconclusive"}


def test_rows_of_both_lines_are_judged_as_if_posted_apart():
    text = f"{HEADER}1,50,QP,L\n1,57,QP,N\n"
    together = judged(text, searched=[0.15, 30], frequency_unit="MHz")
    apart = verdict_of(mains_found({1: 50}, line="L"), mains_found({1: 57}, line="N"))
    assert together.verdict == "fail"
    own = {"results": {"__all__": {"remeasure": {"__all__": {"measurement"}}}}}
    assert together.model_dump(exclude=own)["results"] == apart.model_dump(exclude=own)["results"]


def test_a_line_that_contradicts_the_file_is_refused():
    with pytest.raises(Refusal, match="The file says line L, but `line` says N"):
        judged(f"{HEADER}1,50,QP,L1\n", conditions={"line": "N"})


def test_lines_that_the_rules_do_not_know_are_posted_one_by_one():
    text = f"{HEADER}1,50,QP,VB\n1,40,AV,VA\n"
    with pytest.raises(Refusal, match="differ in line"):
        judged(text)
    verdict = judged(text, PEAK_ON_N, trace="Level QP VB", conditions={"line": "N"})
    assert statuses(verdict) == {"N": "pass"}


def test_a_list_of_maxima_may_say_where_each_was_found():
    keys = {"searched": [0.15, 30], "frequency_unit": "MHz", "conditions": {"line": "max"}}
    assert statuses(judged(f"{HEADER}1,50,QP,L\n5,40,QP,N\n", **keys)) == {"max": "pass"}


def test_two_lines_at_one_frequency_are_not_maxima():
    verdict = judged(f"{HEADER}1,50,QP,L\n1,60,Peak,N\n", conditions={"line": "max"})
    assert statuses(verdict) == {"N": "inconclusive"}


@pytest.mark.parametrize(("step", "status"), [(5_000, "pass"), (50_000, "incomplete")])
def test_each_scan_range_is_held_to_its_own_bandwidth(step, status):
    points = [*range(9_000, 150_000, 1_000), *range(150_000, 30_000_001, step)]
    points += range(30_060_000, 31_000_000, 60_000)
    scans = ((9_000, 150_000, 200), (150_000, 30e6, 9_000), (30e6, 31e6, 120_000))
    text = (
        "Type;ESR-3;\nMode;Receiver;\nx-Unit;Hz;\ny-Unit;dBuV;\n"
        + "".join(
            f"Scan {n}:\nStart;{start};Hz\nStop;{stop};Hz\nRBW;{rbw};Hz\n"
            for n, (start, stop, rbw) in enumerate(scans, 1)
        )
        + f"TRACE 1:\nDetector;QUASI PEAK;\nValues;{len(points)};\n"
        + "".join(f"{f};20;\n" for f in points)
    )
    assert judged(text).verdict == status
