"""Where the second revision of BLS TV departs from the second reading. It is not independent."""

from tests.second_reading.cells import level

NINETY_OR_HUNDRED = "SHA-90(100)"
# Table 8's IF bands, at the input: 1032 + 10678, and 2224 and 3224 + 9505 MHz.
IF_EDGES = {
    "right": {(11700,): (11700, 11710)},
    "left": {(11700,): (11700, 11729), (12750,): (12750, 12729)},
}


def revised(cells, stated):
    for cell in cells:
        if cell.quantity == "ctb":
            cell = cell._replace(required=frozenset({(297.0,)}))
        elif (cell.type, cell.quantity) == ("SH-P1", "gain") and cell.high <= 770:
            cell = cell._replace(only_at=False)
        elif cell.quantity == "co_polar_pattern" and cell.low == 0:
            cell = cell._replace(max=level(*(db + 0.1 for db in cell.max)))
        elif cell.quantity in ("converter_gain", "noise_figure") and cell.low >= 11700:
            edges = IF_EDGES[stated["polarization"]]
            cell = cell._replace(required=frozenset(edges.get(at, at) for at in cell.required))
        elif cell.quantity == "converter_ripple" and "whole_range" in cell.when:
            cell = cell._replace(step=0.03)
        elif cell.quantity == "lo_leakage":
            cell = cell._replace(high=2 * (10678 + 1.5))
        yield from (cell._replace(type=name) for name in _types_of(cell, stated["diameter_m"]))


def _types_of(cell, diameter_m):
    """The bracketed figures of tables 7 and 9 go with the diameter, whichever name is used."""
    if cell.type not in ("SHA-90", "SHA-100"):
        return [cell.type]
    if cell.quantity not in ("gain", "g_over_t"):
        return ["SHA-90", NINETY_OR_HUNDRED] if cell.type == "SHA-90" else ["SHA-100"]
    if cell.type == "SHA-90":
        return ["SHA-90", NINETY_OR_HUNDRED] if diameter_m < 0.95 else []
    return ["SHA-90", "SHA-100", NINETY_OR_HUNDRED] if diameter_m >= 0.95 else []
