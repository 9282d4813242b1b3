import numpy as np
import pytest

from tests.engine.bench import (
    SPLITTER_MHZ,
    by_detector,
    loss,
    made_up,
    mains,
    part,
    receiver,
    sweep,
    under,
)

POLICY = {"steps": {"max_step_hz": 25e6, "band_fraction": 0.25, "reason": "A test."}}


def judged(mhz, values=0, **band):
    rule = {"sweep": "steps", "bands": [{"from": 100, "to": 300, "max": 1} | band]}
    return under(made_up(rule, sweeps=POLICY), sweep("level", "dB", mhz, values)).results[0]


@pytest.mark.parametrize(
    ("mhz", "gaps"),
    [
        (np.arange(100, 301, 25), []),
        (np.arange(90, 311, 20), []),
        (np.arange(105, 296, 10), []),
        (np.arange(106, 297, 10), [(100, 106)]),
        (np.arange(104, 295, 10), [(294, 300)]),
        (np.r_[100:181:10, 206:301:2], [(180, 206)]),
        (np.r_[100:181:10, 205:306:5], []),
        (np.r_[0, 110:301:2], [(100, 110)]),
        (np.arange(100, 313, 26), [(100, 300)]),
        ([200], [(100, 200), (200, 300)]),
    ],
)
def test_a_sweep_must_span_the_band_to_half_its_spacing_without_a_gap(mhz, gaps):
    result = judged(mhz)

    assert [(m.from_hz / 1e6, m.to_hz / 1e6) for m in result.missing] == gaps
    assert result.status == ("incomplete" if gaps else "pass")
    assert result.margin == 1


@pytest.mark.parametrize(("first", "status"), [(140, "pass"), (141, "incomplete")])
def test_where_the_standard_sets_the_step_an_edge_may_be_one_step_away(first, status):
    assert judged(np.arange(first, 301, 40), step=40).status == status


@pytest.mark.parametrize(("step", "status"), [(5, "pass"), (10, "incomplete")])
def test_a_narrow_band_needs_steps_of_a_quarter_of_it(step, status):
    assert judged(np.arange(100, 121, step), to=120).status == status


def test_a_required_frequency_between_two_points_takes_the_worse():
    result = judged([190, 210, 250], [0.2, 0.7, 9], at=[200], only_at=True)

    assert (result.status, result.measured, result.frequency_hz) == ("pass", 0.7, 200e6)


def test_a_required_frequency_is_missing_when_its_neighbours_are_too_far_apart():
    result = judged([180, 210], at=[200])

    assert [(m.kind, m.frequency_hz) for m in result.missing] == [("frequency", 200e6)]


def test_sweeps_under_equal_conditions_share_a_band_and_others_do_not():
    low, high = SPLITTER_MHZ[SPLITTER_MHZ <= 500], SPLITTER_MHZ[SPLITTER_MHZ > 500]

    assert part("SH-D2", loss(3.5, low), loss(3.5, high)).verdict == "pass"
    assert part("SH-D2", loss(3.5, low), loss(3.5, high, "out2")).verdict == "incomplete"


def test_a_failure_stands_whatever_else_is_missing():
    assert part("SH-D2", loss(4.2, [770]), scope="full").verdict == "fail"


def test_a_full_scope_names_the_port_that_is_missing():
    verdict = part("SH-D2", loss(3.5), scope=["electrical"])

    (result,) = [r for r in verdict.results if r.quantity == "distribution_loss"]
    assert (result.status, result.reason, result.margin) == ("incomplete", "not_measured", 0.3)
    assert [m.conditions for m in result.missing] == [{"port": "out2"}]


def test_points_between_bands_are_counted_and_not_judged():
    mhz = np.arange(10, 3225, 2.0)
    (result,) = part("SH-D2", loss(np.where((mhz > 770) & (mhz < 1000), 99, 3.5), mhz)).results

    assert (result.status, result.points_unjudged) == ("pass", 114)


@pytest.mark.parametrize("spread", [np.linspace, np.geomspace])
@pytest.mark.parametrize(("points", "verdict"), [(401, "pass"), (351, "incomplete")])
def test_a_peak_scan_needs_the_steps_of_a_401_point_trace(spread, points, verdict):
    assert receiver(mains("peak", 20, spread(0.15, 30, points))).verdict == verdict


@pytest.mark.parametrize(("step", "status"), [(0.009, "pass"), (0.01, "incomplete")])
def test_a_quasi_peak_scan_steps_by_its_stated_bandwidth(step, status):
    scan = mains("quasi_peak", 20, np.arange(0.15, 30 + step, step), rbw_hz=9000)

    assert by_detector(receiver(scan))["quasi_peak"].status == status


def test_max_stands_for_every_line_and_earthing_state():
    worst = mains("peak", 20, conditions={"line": "max", "earthing": "max"})
    one = mains("peak", 20, conditions={"line": "L", "earthing": "max"})

    def status(scan):
        results = receiver(scan, scope="full").results
        return {r.status for r in results if r.quantity == "mains_voltage"}

    assert (status(worst), status(one)) == ({"pass"}, {"incomplete"})
