"""Post a prescan, measure what `remeasure` lists, post again: the verdict is the true one."""

import numpy as np
import pytest

from tests.cispr.lab import verdict_of
from tests.cispr.physics import FIELD, MAINS, Hump, Line, Receiver

TOO_CLOSE_DB = 1
"""A final is taken at its stretch's highest peak, where the margin need not be quite the least."""
SETUPS = {
    "mains-1001": (MAINS, 1001),
    "mains-6001": (MAINS, 6001),
    "field-401": (FIELD, 401),
    "field-4001": (FIELD, 4001),
}


def somewhere(table, random):
    return float(np.exp(random.uniform(np.log(table.low * 1.05), np.log(table.high / 1.05))))


def lowest_limit(table, mhz):
    return float(table.limit(np.array(mhz), table.detectors[-1]))


def narrowband(table, random):
    places = [somewhere(table, random) for _ in range(3)]
    return [Line(mhz, lowest_limit(table, mhz) + random.uniform(-12, 3)) for mhz in places]


def broadband(table, random, most_over=4):
    mhz, quasi_peak = somewhere(table, random), random.uniform(6, 14)
    under_peak = {"quasi_peak": quasi_peak, "average": quasi_peak + random.uniform(12, 18)}
    level = float(table.limit(np.array(mhz), "quasi_peak")) + random.uniform(-8, most_over)
    return [Hump(mhz, level + quasi_peak, random.uniform(0.1, 0.8), under_peak)]


def mixed(table, random):
    """A line on a hump, high enough to show in the prescan: it stands 3 dB or more out of it."""
    (hump,) = broadband(table, random, most_over=-3)
    mhz = float(np.clip(hump.mhz * 2 ** random.uniform(-2, 2), table.low * 1.05, table.high / 1.05))
    shows = hump.reading(mhz, "peak", table) - 3
    return [hump, Line(mhz, max(shows, lowest_limit(table, mhz) + random.uniform(-10, 2)))]


def second_round(receiver, points, by_sweeps=False):
    prescan = receiver.prescan(points)
    further = []
    for result in verdict_of(prescan).results:
        offers = result.sweep_instead if by_sweeps else []
        further += [receiver.sweep(offer) for offer in offers]
        further += [
            receiver.final(asked)
            for asked in result.remeasure
            if not any(offer.from_hz <= asked.frequency_hz <= offer.to_hz for offer in offers)
        ]
    return verdict_of(prescan, *further)


@pytest.mark.parametrize("by_sweeps", [False, True], ids=["finals", "sweeps"])
@pytest.mark.parametrize("kind", [narrowband, broadband, mixed])
@pytest.mark.parametrize("setup", SETUPS)
def test_one_round_gives_the_true_verdict(setup, kind, by_sweeps, seeds=range(8)):
    table, points = SETUPS[setup]
    truths = set()
    for seed in seeds:
        receiver = Receiver(table, kind(table, np.random.default_rng(seed)))
        verdict, margin = second_round(receiver, points, by_sweeps), receiver.true_margin()
        assert verdict.verdict in ("pass", "fail"), seed
        if abs(margin) > TOO_CLOSE_DB:
            truths.add(margin > 0)
            assert (verdict.verdict == "pass") == (margin > 0), seed
    assert truths == {True, False}


@pytest.mark.parametrize("setup", SETUPS)
def test_a_narrow_emission_needs_one_final_for_each_detector(setup):
    table, points = SETUPS[setup]
    random = np.random.default_rng(1)
    for _ in range(10):
        prescan = Receiver(table, [Line(somewhere(table, random), 75)]).prescan(points)
        for result in verdict_of(prescan).results:
            assert (len(result.remeasure), result.sweep_instead) == (1, [])


@pytest.mark.parametrize("setup", SETUPS)
def test_a_broad_hump_is_offered_a_sweep(setup):
    table, points = SETUPS[setup]
    hump = Hump(table.high / 3, 70, 0.5, {"quasi_peak": 12, "average": 25})
    for result in verdict_of(Receiver(table, [hump]).prescan(points)).results:
        assert any(o.from_hz < hump.mhz * 1e6 < o.to_hz for o in result.sweep_instead)


@pytest.mark.parametrize(("mhz", "status"), [(229.8, "fail"), (230.4, "pass")])
def test_a_point_that_straddles_a_step_in_the_limit_is_settled_on_its_lower_side(mhz, status):
    """With 601 points, one at 230.47 MHz holds both lines. The limit is 40 up to 230 MHz."""
    assert second_round(Receiver(FIELD, [Line(mhz, 45)]), 601).verdict == status


def test_a_final_on_a_hump_is_not_tuned_across_a_step_in_the_limit():
    hump = Hump(270, 50, 0.6, {"quasi_peak": 9})
    assert second_round(Receiver(FIELD, [hump]), 401).verdict == "fail"


def test_a_final_that_was_found_across_a_step_is_asked_for_on_the_lower_side():
    receiver = Receiver(FIELD, [Line(230.03, 45)])
    posted = [receiver.prescan(401)]
    for _ in range(2):
        (asked,) = verdict_of(*posted).results[0].remeasure
        posted.append(receiver.final(asked))
    assert asked.frequency_hz + asked.within_hz == pytest.approx(230e6, abs=10)
    assert verdict_of(*posted).verdict in ("pass", "fail")


@pytest.mark.parametrize(
    ("hump", "line"),
    [
        (Hump(0.302, 67, 0.24, {"quasi_peak": 12, "average": 27}), Line(0.358, 58)),
        (Hump(0.207, 70, 0.19, {"quasi_peak": 11, "average": 26}), Line(0.181, 60)),
        (Hump(0.155, 72, 0.1, {"quasi_peak": 11, "average": 26}), Line(0.181, 60)),
    ],
)
def test_a_line_one_coarse_step_beside_a_higher_hump_is_found(hump, line):
    """The points are 30 kHz apart, so no dip parts the two. The line breaks the average limit."""
    assert second_round(Receiver(MAINS, [hump]), 1001).verdict == "pass"
    assert second_round(Receiver(MAINS, [hump, line]), 1001).verdict == "fail"


def test_a_line_on_the_border_between_two_coarse_points_needs_one_final():
    prescan = Receiver(MAINS, [Line(0.2843, 75)]).prescan(1001)
    assert sum(level > 70 for level in prescan["values"]) == 2
    assert [len(result.remeasure) for result in verdict_of(prescan).results] == [1, 1]


@pytest.mark.parametrize("setup", SETUPS)
@pytest.mark.parametrize("over", [1, 4])
def test_one_round_settles_a_sample_whose_humps_lie_about_the_limit(setup, over):
    """The quasi-peak levels are 9 dB under the peaks, so the sample is good."""
    table, points = SETUPS[setup]
    mhz = table.high / 12
    top = float(table.limit(np.array(mhz), "quasi_peak")) + over
    units = {
        str(off): Receiver(table, [Hump(mhz, top - off, 0.6, {"quasi_peak": 9, "average": 24})])
        for off in (0, 0.4, 1, 1.9, 2.5)
    }
    posted = [unit.prescan(points) | {"sample": name} for name, unit in units.items()]
    for result in verdict_of(*posted, statistics="80/80").results:
        posted += [units[f.sample].final(f) | {"sample": f.sample} for f in result.remeasure]
    assert verdict_of(*posted, statistics="80/80").verdict == "pass"
