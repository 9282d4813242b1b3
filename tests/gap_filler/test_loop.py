"""Search near the carrier, take the power sums that `remeasure` lists, and get the true verdict."""

import numpy as np
import pytest

from tests.gap_filler.bench import only_result, trace, wide_searches

SPURIOUS = "spurious_emission"


def spectrum(random):
    """One emission's level in 3 kHz, and the most that any 100 kHz of it holds, in µW."""
    centre = 80 + random.choice([-1, 1]) * random.uniform(0.58, 0.98)
    width_mhz, total = random.choice([0.003, 0.02, 0.2]), random.uniform(5, 70)
    density = total / (width_mhz * np.sqrt(2 * np.pi))

    def microwatts(mhz):
        return density * 0.003 * np.exp(-(((mhz - centre) / width_mhz) ** 2) / 2) + 1e-5

    window = np.linspace(centre - 0.05, centre + 0.05, 2001)
    in_100_khz = microwatts(window).mean() * 0.1 / 0.003
    return (lambda mhz: 10 * np.log10(microwatts(mhz) / 1000)), in_100_khz


@pytest.mark.parametrize("seed", range(20))
def test_one_round_of_power_sums_gives_the_true_verdict(seed):
    level, truth = spectrum(np.random.default_rng(seed))
    searches = [*wide_searches(SPURIOUS), trace(SPURIOUS, 79, 81, 3000, level)]
    centres = [asked.frequency_hz / 1e6 for asked in only_result(*searches).remeasure]
    sums = [trace(SPURIOUS, f - 0.05, f + 0.05, 3000, level, method="power_sum") for f in centres]
    result = only_result(*searches, *sums)
    assert result.status == ("pass" if truth <= 25 else "fail")
    if truth > 25:
        assert result.measured == pytest.approx(truth, rel=0.02)
