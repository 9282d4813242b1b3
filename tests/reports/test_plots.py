import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from limitline.model.building import Column, LevelDiagram, Stage
from limitline.model.plots import Curve, LimitSegment, Plot
from limitline.model.verdict import Missing
from limitline.reports import svg_plots
from limitline.reports.charts.thinning import thin
from tests.reports.verdicts import evaluation, plot, result, sample_of


def drawn(judged, lang="en"):
    return ElementTree.fromstring(svg_plots(judged, lang)[0]["svg"])


def lines(svg, role):
    """The polylines of every path with this class."""
    paths = [node.get("d") for node in svg if role in node.get("class", "").split()]
    pieces = [piece for path in paths for piece in path.split("M")[1:]]
    return [np.array(re.findall(r"(-?[\d.]+),(-?[\d.]+)", piece), float) for piece in pieces]


def texts(svg):
    return " ".join(svg.itertext())


def test_thinning_keeps_each_columns_extremes_and_the_point_it_is_told_to():
    values = np.random.default_rng(1).normal(size=50_000)
    share = (np.arange(50_000) + 0.5) / 50_000
    kept = thin(share, values, 100, keep=12_345)
    by_column = values.reshape(100, 500)
    assert {*by_column.min(axis=1), *by_column.max(axis=1), values[12_345]} <= set(values[kept])
    assert len(kept) <= 203


def test_one_spike_in_a_long_sweep_is_drawn_over_the_limit_and_marked():
    x, values = np.linspace(10e6, 770e6, 300_001), np.full(300_001, 3.0)
    values[123_457] = 4.2
    svg = drawn(evaluation(result(frequency_hz=x[123_457]), plots=[plot(x, values)]))
    (trace,), (limit,), (mark,) = (lines(svg, role) for role in ("trace", "limit", "worst"))
    top = trace[trace[:, 1].argmin()]
    assert len(trace) < 1000
    assert top[1] < limit[0, 1]
    assert top == pytest.approx(mark.mean(axis=0), abs=0.2)


def test_one_missing_reading_in_a_long_sweep_breaks_the_line_and_is_marked():
    values = np.full(100_001, 3.0)
    values[40_001] = np.nan
    x = np.linspace(10e6, 770e6, 100_001)
    hole = Missing(kind="no_reading", detail="", from_hz=x[40_001], to_hz=x[40_001])
    svg = drawn(evaluation(result(missing=[hole]), plots=[plot(x, values)]))
    assert len(lines(svg, "trace")) == 2
    assert len(lines(svg, "hole")) == 1


def test_a_gap_is_shaded_and_no_line_crosses_it():
    x = np.array([10, 20, 30, 600, 700, 770]) * 1e6
    svg = drawn(evaluation(plots=[plot(x, [3] * 6, gaps=[(30e6, 600e6)])]))
    (gap,), (before, after) = lines(svg, "gap"), lines(svg, "trace")
    assert (before[-1, 0], after[0, 0]) == (gap[:, 0].min(), gap[:, 0].max())


def test_listed_readings_are_separate_marks():
    svg = drawn(evaluation(plots=[plot([100e6, 400e6, 770e6], [3, 3.5, 4.2], listed=True)]))
    assert [np.ptp(mark[:, 0]) < 10 for mark in lines(svg, "trace")] == [True] * 3


def test_a_log_axis_gives_each_decade_the_same_width():
    svg = drawn(evaluation(plots=[plot([7.7e6, 77e6, 770e6], [3, 3, 4.2], log_x=True)]))
    first, second = np.diff(lines(svg, "trace")[0][:, 0])
    assert first == pytest.approx(second, abs=0.2)


def test_among_many_traces_the_worst_is_the_one_with_a_name():
    base = plot([10e6, 770e6], [3, 4.2])
    curves = [replace(base.curves[0], conditions={"port": f"out{n}"}) for n in range(1, 9)]
    svg = drawn(
        evaluation(result(conditions={"port": "out7"}), plots=[replace(base, curves=curves)])
    )
    assert re.findall(r"out\d", texts(svg)) == ["out7"]
    assert len(lines(svg, "trace")) == 8


@pytest.mark.parametrize(
    ("x", "values"),
    [
        ([770e6], [4.0]),
        ([0, 770e6], [np.nan, np.nan]),
        ([770e6, 770e6], [4.0, 4.0]),
        ([1e-300, 1e300], [-1.7e308, 1.7e308]),
        ([10e6, 770e6], [-np.inf, 4]),
    ],
)
@pytest.mark.parametrize("log_x", [False, True])
def test_degenerate_sweeps_stay_on_the_page(x, values, log_x):
    (item,) = svg_plots(evaluation(plots=[plot(x, values, log_x=log_x)]), "en")
    assert not re.search(r"nan|inf", "".join(re.findall(r' (?:d|x|y)="([^"]*)"', item["svg"])))


def test_a_search_that_found_nothing_shows_its_limit():
    empty = Curve({}, None, np.array([]), np.array([]), listed=True)
    nothing = result(status="pass", measured=None, margin=None, frequency_hz=None)
    svg = drawn(evaluation(nothing, plots=[replace(plot([1e6, 2e6], [0, 0]), curves=[empty])]))
    assert len(lines(svg, "limit")) == 1
    assert not lines(svg, "worst")


def test_a_sample_shows_each_unit_and_a_bound_over_the_limit():
    svg = drawn(evaluation(sample_of(52, 54, 55.5, 53, 55.9)))
    (bound,), (limit,) = lines(svg, "bound"), lines(svg, "limit")
    assert [unit[:, 1].mean() > limit[0, 1] for unit in lines(svg, "unit")] == [True] * 5
    assert bound[0, 1] < limit[0, 1]
    assert "SN-5" in texts(svg)


def test_the_level_diagram_has_a_plot_of_its_own():
    def stage(name, kind, gain, level):
        lists = {"cin_db": [None], "basis": ["printed"], "alternatives_db": [[]]}
        return Stage(name=name, kind=kind, gain_db=[gain], level_dbuv=[level], **lists)

    diagram = LevelDiagram(
        parts_ruleset="bls-tv",
        parts_version="2023.1",
        parts_digest="sha256:0",
        columns=[Column(band="UHF", frequency_hz=470e6)],
        stages=[
            stage("アンテナ", "source", 0, 60),
            stage("増幅器", "booster", 40, 100),
            stage("端子", "part", -20, 80),
        ],
    )
    judged = evaluation(level_diagram=diagram)
    assert [item["result"] for item in svg_plots(judged, "ja")] == [None]
    svg = drawn(judged, "ja")
    source, booster, outlet = lines(svg, "trace")[0][:, 1]
    assert outlet == pytest.approx((source + booster) / 2, abs=0.2)
    assert "増幅器" in texts(svg)


def test_users_text_in_a_plot_stays_text():
    base = plot([10e6, 770e6], [3, 4.2])
    curve = replace(base.curves[0], sample='<script>"\x1b&')
    assert '<script>"?&' in texts(drawn(evaluation(plots=[replace(base, curves=[curve])])))


def test_a_mask_crowded_round_the_beam_gets_a_closer_plot_without_the_far_worst_point():
    angles = np.arange(-180.0, 181)
    edges = [(0, 1), (1, 3), (3, 10), (10, 180)]
    mask = [LimitSegment("max", np.array(ends, float), np.zeros(2), False) for ends in edges]
    pattern = Plot(0, "angle", False, [Curve({}, None, angles, -abs(angles), False)], mask, [])
    judged = evaluation(result(frequency_hz=None, angle_deg=90), plots=[pattern])
    whole, close = (ElementTree.fromstring(item["svg"]) for item in svg_plots(judged, "en"))
    assert [len(lines(svg, "trace")[0]) for svg in (whole, close)] == [361, 11]
    assert [len(lines(svg, "worst")) for svg in (whole, close)] == [1, 0]
