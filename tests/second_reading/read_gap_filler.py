"""The second reading of the gap fillers' limits and method, as cells."""

from functools import partial
from itertools import pairwise

from tests.second_reading.cells import SETTINGS, Cell, exact

_cell = partial(Cell, "gap_filler")


def _one(item):
    [value] = SETTINGS[f"fm_{item}"]
    return value


def _mhz(item):
    return [khz / 1000 for khz in SETTINGS[f"fm_{item}_khz"]]


def _step(span_mhz):
    """The step of the fewest points over a span, rounded up to three figures."""
    step = span_mhz / (_one("least_points") - 1)
    digit = 10.0 ** (int(f"{step:e}".partition("e")[2]) - 2)
    return exact(-(-step // digit) * digit)


def gap_filler_cells(edition, stated):
    lowest, highest = SETTINGS[f"fm_band_{edition}_mhz"]
    yield _cell("channel_frequency", min=lowest, strict=True)
    yield _cell("channel_frequency", max=highest)
    yield _cell("rated_power", max=_one("rated_power_w"))
    yield _cell("occupied_bandwidth", max=_one("occupied_bandwidth_khz"))
    yield _cell("room_temperature", min=5, max=35)
    yield _cell("room_humidity", min=45, max=85)
    least, most = SETTINGS["fm_power_percent"]
    yield _cell("power_deviation", min=least, max=most)
    least, most = SETTINGS["fm_frequency_ppm"]
    for climate in ("normal", "cold", "hot", "humid"):
        yield _cell("frequency_deviation", f"climate={climate}", min=least, max=most)
    for cell in [*_near_the_carrier(stated["channel_mhz"]), *_searches(stated["channel_mhz"])]:
        edges = {"low": exact(cell.low), "high": exact(cell.high)}
        yield cell._replace(min_points=_one("least_points"), **edges)


def _near_the_carrier(carrier):
    def both_sides(quantity, detector, inner, outer, excluded=("", ""), **keys):
        one = partial(_cell, quantity, f"detector={detector}", step=_step(2 * outer), **keys)
        yield one(carrier - outer, carrier - inner, excluded[0])
        yield one(carrier + inner, carrier + outer, excluded[1])

    narrow = _one("near_carrier_rbw_hz")
    yield from both_sides(
        "out_of_band_emission",
        "peak",
        *_mhz("out_of_band_offset"),
        excluded="><",
        max=_one("out_of_band_uw"),
        rbw_hz=tuple(SETTINGS["fm_out_of_band_rbw_hz"]),
    )
    yield from both_sides(
        "spurious_emission",
        "sample",
        *_mhz("spurious_offset"),
        *_mhz("near_carrier"),
        max=_one("spurious_uw"),
        rbw_hz=narrow,
        reference_bandwidth_hz=SETTINGS["fm_reference_bandwidth_hz"][-1],
    )
    inner, _, outer = _mhz("spectrum_offsets")
    yield from both_sides("modulation_spectrum", "peak", inner, outer, rbw_hz=narrow)


def _searches(carrier):
    edges, [near] = SETTINGS["fm_search_edges_mhz"], _mhz("near_carrier")
    for (low, high), rbw_hz in zip(
        pairwise(edges), SETTINGS["fm_reference_bandwidth_hz"], strict=True
    ):
        excluded = ">" * (low > edges[0])
        band = _cell("secondary_emission", "detector=sample", low, high, excluded, rbw_hz=rbw_hz)
        yield band._replace(max=_one("secondary_nw"))
        band = band._replace(quantity="spurious_emission", max=_one("spurious_uw"))
        if high < carrier:
            yield band._replace(step=_step(high - low))
        else:
            yield band._replace(high=carrier - near, excluded="><")
            yield band._replace(low=carrier + near)
