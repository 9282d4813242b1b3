"""What must hold of every document. The examples are drawn from a fixed seed."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from limitline.engine.evidence.operations import window_ripple
from limitline.engine.sweeps.peaks import highest
from tests.engine.bench import MAINS_MHZ, SPLITTER_MHZ, by_detector, loss, mains, part, receiver

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=40)
seeds = st.integers(0, 2**32 - 1).map(np.random.default_rng)


def scan(random):
    return random.uniform(25, 50) + random.normal(0, 3, MAINS_MHZ.size)


def summary(verdict):
    return [(r.rule, r.status, pytest.approx(r.margin, abs=1e-6)) for r in verdict.results]


@seeded
@given(seeds, st.sampled_from(["peak", "quasi_peak", "average"]))
def test_point_order_and_units_do_not_change_a_verdict(random, detector):
    levels, order = scan(random), random.permutation(MAINS_MHZ.size)
    in_volts = mains(detector, 10 ** (levels[order] / 20) * 1e-6, MAINS_MHZ[order] * 1000)

    other = receiver(in_volts | {"unit": "V", "frequency_unit": "kHz"})

    assert summary(other) == summary(receiver(mains(detector, levels)))


@seeded
@given(seeds, st.floats(0, 30))
def test_worsening_a_reading_never_improves_the_margin(random, more):
    levels = scan(random)
    worse = levels + more * (np.arange(levels.size) == random.integers(levels.size))

    before, after = (receiver(mains("quasi_peak", v)).results for v in (levels, worse))

    assert all(a.margin <= b.margin for a, b in zip(after, before, strict=True))


@seeded
@given(seeds, st.floats(0.01, 0.99))
def test_removing_evidence_from_a_passing_document_never_fails_it(random, share):
    levels = random.uniform(20, 40, MAINS_MHZ.size)
    spikes = random.choice(np.arange(10, 590, 10), 4, replace=False)
    levels[spikes] = 70
    finals = [mains(d, 42, [MAINS_MHZ[i]]) for i in spikes for d in ("quasi_peak", "average")]
    assert receiver(mains("peak", levels), *finals).verdict == "pass"
    kept = np.r_[True, random.random(levels.size - 1) < share]

    fewer = [final for final in finals if random.random() < share]
    verdict = receiver(mains("peak", levels[kept], MAINS_MHZ[kept]), *fewer).verdict

    assert verdict != "fail"
    averages = {f["frequencies"][0] for f in fewer}
    if any(kept[i] and MAINS_MHZ[i] not in averages for i in spikes):
        assert verdict == "inconclusive"


def quasi_peak_limit(mhz):
    if mhz < 0.5:
        return 66 - 10 * math.log10(mhz / 0.15) / math.log10(0.5 / 0.15)
    return 56 if mhz <= 5 else 60


@seeded
@given(seeds)
def test_the_mains_margin_agrees_with_a_plain_loop(random):
    mhz = np.round(np.r_[10 ** random.uniform(-1, 1.6, 200), 0.15, 0.5, 5, 30], 6)
    levels = random.uniform(30, 65, mhz.size)
    margin, at = min(
        (quasi_peak_limit(f) - level, f)
        for f, level in zip(mhz, levels, strict=True)
        if 0.15 <= f <= 30
    )

    result = by_detector(receiver(mains("quasi_peak", levels, mhz)))["quasi_peak"]

    assert (result.margin, result.frequency_hz) == pytest.approx((margin, at * 1e6))


@seeded
@given(seeds)
def test_the_splitter_margin_agrees_with_a_plain_loop(random):
    printed = [(10, 76, 4.3), (76, 300, 3.8), (300, 770, 4.0), (1000, 1489, 4.5)]
    printed += [(1489, 2150, 5.5), (2150, 2681, 6.5), (2681, 3224, 7.5)]
    levels = 3 + SPLITTER_MHZ / 800 * random.random() + random.normal(0, 0.2, SPLITTER_MHZ.size)
    margin = min(
        limit - level
        for f, level in zip(SPLITTER_MHZ, levels, strict=True)
        for low, high, limit in printed
        if low <= f <= high
    )

    (result,) = part("SH-D2", loss(levels)).results

    assert result.margin == pytest.approx(margin)
    assert result.status == ("pass" if margin >= 0 else "fail")


@seeded
@given(seeds, st.floats(0.1, 200))
def test_a_sliding_window_on_an_uneven_grid_agrees_with_a_plain_loop(random, width):
    x = np.cumsum(np.round(random.exponential(1, 120) ** 2, 1))
    values = random.normal(size=x.size)

    expected = [np.ptp(values[i:][x[i:] <= start + width]) for i, start in enumerate(x)]

    assert window_ripple(x, values, width) == pytest.approx(expected)


@seeded
@given(seeds)
def test_the_highest_separate_peaks_agree_with_scipys_prominence(random):
    from scipy.signal import find_peaks

    level = np.cumsum(random.normal(size=3000))
    peaks = find_peaks(np.r_[-1e9, level, -1e9], prominence=3)[0] - 1

    assert highest(level, None, 6, 3) == sorted(peaks, key=lambda i: -level[i])[:6]
