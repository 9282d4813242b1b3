"""Where the second revision of BLS TV departs from the second reading. It is not independent."""

from tests.second_reading.cells import level

NINETY_OR_HUNDRED = "SHA-90(100)"


def revised(cells, stated):
    for cell in cells:
        if cell.quantity == "ctb":
            cell = cell._replace(required=frozenset({(297.0,)}))
        elif (cell.type, cell.quantity) == ("SH-P1", "gain") and cell.high <= 770:
            cell = cell._replace(only_at=False)
        elif cell.quantity == "co_polar_pattern" and cell.low == 0:
            cell = cell._replace(max=level(*(db + 0.1 for db in cell.max)))
        yield from (cell._replace(type=name) for name in _types_of(cell, stated["diameter_m"]))


def _types_of(cell, diameter_m):
    """The bracketed figures of tables 7 and 9 go with the diameter, whichever name is used."""
    if cell.type not in ("SHA-90", "SHA-100"):
        return [cell.type]
    if cell.quantity not in ("gain", "g_over_t"):
        return [cell.type, NINETY_OR_HUNDRED]
    if cell.type == "SHA-90":
        return ["SHA-90", NINETY_OR_HUNDRED] if diameter_m < 0.95 else []
    return ["SHA-90", "SHA-100", NINETY_OR_HUNDRED] if diameter_m >= 0.95 else []
