"""Hunting for wrong passes: units whose truth is known, measured by a lab that makes slips."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.cispr.lab import field_scan, found, readings, verdict_of

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=40)
seeds = st.integers(0, 2**32 - 1).map(np.random.default_rng)
SIDES = ("horizontal", "vertical")
TUNER = {"intermediate_frequency_mhz": 57, "tuned_frequency_mhz": 93}
SOURCES = {150: "lo_fundamental", 300: "lo_harmonic", 450: "lo_harmonic"}


def limit_of(mhz):
    """Table 5, for the tuner above."""
    return {150: 57, 300: 52, 450: 56}.get(mhz, 40 if mhz <= 230 else 47)


def unit(random, bad):
    """The level of each emission in each polarisation. A bad unit has one over its limit."""
    places = [
        *SOURCES,
        *random.choice([74, 146, 155, 222, 297, 455, 742], 3, replace=False).tolist(),
    ]
    levels = {(f, side): limit_of(f) - random.uniform(0.5, 9) for f in places for side in SIDES}
    if bad:
        f, side = list(levels)[random.integers(len(levels))]
        levels[f, side] = limit_of(f) + random.uniform(0.5, 9)
    return levels


def prescans(levels):
    return [
        field_scan(
            {f: level + 2 for (f, s), level in levels.items() if s == side}, polarization=side
        )
        for side in SIDES
    ]


def final(mhz, side, level, source=None):
    tag = {"source": source} if source else {}
    return readings("radiated_field", {mhz: level}, "quasi_peak", polarization=side, **tag)


def judged(levels, finals):
    return verdict_of(*prescans(levels), *finals, attributes=TUNER, scope=["radiated"]).verdict


@seeded
@given(seeds, st.booleans())
def test_a_careful_lab_gets_the_true_verdict(random, bad):
    levels = unit(random, bad)
    finals = [final(f, side, level, SOURCES.get(f)) for (f, side), level in levels.items()]
    assert judged(levels, finals) == ("fail" if bad else "pass")


def slips(mhz, side, level):
    """What may be posted in place of the final that fails."""
    source, other_side = SOURCES.get(mhz), SIDES[side == "horizontal"]
    return {
        "left out": [],
        "tagged as the fundamental": [final(mhz, side, level, "lo_fundamental")],
        "tagged as a harmonic": [final(mhz, side, level, "lo_harmonic")],
        "tagged as a wanted signal": [final(mhz, side, level, "wanted_signal")],
        "tuned two steps off": [final(mhz + 2, side, level - 20, source)],
        "tuned into the noise": [final(mhz + 0.4, side, level - 35, source)],
        "in the other polarisation": [final(mhz, other_side, level - 12, source)],
        "in a narrow bandwidth": [final(mhz, side, level - 12, source) | {"rbw_hz": 9000}],
        "in kHz": [final(mhz, side, level, source) | {"frequency_unit": "kHz"}],
        "informative": [final(mhz, side, level, source) | {"informative": True}],
        "averaged": [
            final(mhz, side, level - 12)
            | {
                "conditions": {
                    "detector": "average",
                    "polarization": side,
                    "source": source or "other",
                }
            }
        ],
    }


@pytest.mark.parametrize("slip", slips(150, "vertical", 60))
@settings(seeded, max_examples=12)
@given(seeds)
def test_no_slip_with_a_final_or_a_tag_passes_a_bad_unit(slip, random):
    levels, finals = unit(random, bad=True), []
    for (f, side), level in levels.items():
        over = level > limit_of(f)
        finals += slips(f, side, level)[slip] if over else [final(f, side, level, SOURCES.get(f))]
    assert judged(levels, finals) != "pass"


def sample(random):
    """Five units' levels by unit, polarisation and emission, and the true margin of clause 6.2."""
    levels = np.array([40, 40, 47]) - random.uniform(1, 7, 3) + random.normal(0, 2, (5, 2, 3))
    highest = levels.max(axis=1)
    bound = highest.mean(axis=0) + 1.52 * highest.std(axis=0, ddof=1)
    return levels, (np.array([40, 40, 47]) - bound).min()


def lists(levels, random):
    """Each unit's clock is a little off, and each reading is tuned a little differently."""
    posted = []
    for number, by_side in enumerate(levels):
        clock = 74.25 * (1 + random.uniform(-1e-3, 1e-3))
        for side, own in zip(SIDES, by_side, strict=True):
            mhz = clock * np.array([1, 2, 10]) + random.uniform(-0.02, 0.02, 3)
            by_mhz = dict(zip(mhz.tolist(), own.tolist(), strict=True))
            listed = found("radiated_field", [30, 1000], by_mhz, polarization=side)
            posted.append(listed | {"sample": f"U{number}"})
    return posted


def as_a_sample(posted):
    (result,) = verdict_of(*posted, statistics="80/80", scope=["radiated"]).results
    return result


@seeded
@given(seeds)
def test_a_sample_s_margin_is_that_of_each_unit_s_highest_level(random):
    levels, margin = sample(random)
    result = as_a_sample(lists(levels, random))
    assert result.margin == pytest.approx(margin)
    assert result.status == ("pass" if margin >= 0 else "fail")


@seeded
@given(seeds)
def test_a_sample_does_not_pass_with_a_polarisation_left_out(random):
    posted = lists(sample(random)[0], random)
    del posted[random.integers(len(posted))]
    assert as_a_sample(posted).status != "pass"


@seeded
@given(seeds, st.integers(1, 4))
def test_units_far_over_the_limit_never_show_a_comfortable_margin(random, how_many):
    posted = lists(sample(random)[0] - 15, random)
    for listed in posted[: 2 * how_many]:
        listed["frequencies"].append(500)
        listed["values"].append(67)
    result = as_a_sample(posted)
    assert result.status != "pass"
    assert result.margin < 0
