import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from limitline.model.verdict import Point
from limitline.reports.figures import figures, frequency, number


@pytest.mark.parametrize(
    ("measured", "limit", "margin", "shown"),
    [
        (4.2, 4.0, -0.2, ("4.20", "≦ 4.00", "-0.20")),
        (4.004, 4.0, -0.004, ("4.004", "≦ 4.000", "-0.004")),
        (3.9222, 4.0, 0.0778, ("3.922", "≦ 4.000", "+0.078")),
        (4.0, 4.0, -0.0, ("4.00", "≦ 4.00", "0.00")),
        (0.001, 0.00125, 0.00025, ("0.00100", "≦ 0.00125", "+0.00025")),
    ],
)
def test_reading_limit_and_margin_share_the_places_that_tell_them_apart(
    measured, limit, margin, shown
):
    got = figures(Point(measured=measured, limit=limit, margin=margin, bound="max"))
    assert (got.measured, got.limit, got.margin) == shown


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.floats(1e-300, 1e15), st.floats(-1e3, 1e3))
def test_a_failure_never_reads_as_zero(excess, limit):
    shown = figures(Point(measured=limit + excess, limit=limit, margin=-excess))
    assert float(shown.margin) < 0


@pytest.mark.parametrize(
    ("hertz", "text"),
    [(150e3, "150 kHz"), (4_899_750, "4.89975 MHz"), (3224e6, "3224 MHz"), (11.7e9, "11.7 GHz")],
)
def test_frequencies_are_in_the_unit_that_engineers_quote(hertz, text):
    assert frequency(hertz) == text


def test_large_whole_numbers_keep_every_digit():
    assert number(76_100_012.0) == "76100012"
