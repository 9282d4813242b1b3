"""The second reading of BLS TV and its annex, as cells."""

from itertools import combinations
from math import log10, sqrt

from tests.second_reading.cells import (
    SETTINGS,
    Cell,
    conditions_in,
    exact,
    level,
    numbers,
    qualified,
    rows,
    settings_by_type,
)

TYPES = {name: row for row in rows("bls_types") for name in row["types"].split()}
CHANNELS = rows("bls_channels")

_QUANTITIES = {
    "converter_gain_deviation": "converter_ripple",
    "output_vswr": "converter_vswr",
    "lo_frequency": "lo_drift",
    "gain_adjustment_range": "gain_range",
    "supply_voltage": "dc_output_voltage",
    "leakage_current": "withstand_current",
    "recovery_angle": "residual_deflection",
    "spare_parts_period": "parts_supply_period",
}
_POSITIONS = {"reflector": "reflector", "arm_front": "boom_front", "arm_rear": "boom_rear"}
# Annex table 9 gives these two rows band by band, which leaves their merged cells no choice.
_SETTLED_BY_THE_ANNEX = {("SH-77F-7", "insertion_loss"), ("SH-77F-R", "coupling_loss")}


def named(text):
    """The types that a list of types and families stands for."""
    words = text.split()
    return [name for name, row in TYPES.items() if name in words or row["family"] in words]


def bls_cells(day, stated):
    cells = [cell for row in rows("bls_limits", "added_bls_limits") for cell in _row(row, stated)]
    cells += [*_passive_rows(), *_passive_leakage(), *_rated_outputs(cells), *_masks(stated)]
    for name in named("booster"):
        cells.append(Cell(name, "surge_voltage", min=SETTINGS["surge_kv"][0], clause="20"))
        cells.append(Cell(name, "burn_in_duration", min=SETTINGS["burn_in_h"][0], clause="21"))
    cells = [part for cell in cells for part in _in_leakage_steps(cell)]
    return [cell for cell in cells if TYPES[cell.type]["arrived"] <= day]


def _bounds(text):
    keys = {"strict": "strict" in text}
    for word in text.removesuffix(" strict").split():
        ends = numbers(word[1:].replace("..", " "))
        keys["min" if word[0] == ">" else "max"] = level(ends[0], sum(ends) / len(ends), ends[-1])
    return keys


def _row(row, stated):
    when = conditions_in(row["when"])
    hand = stated["polarization"]
    if hand not in when.pop("polarization", [hand]):
        return
    quantity, parts = _QUANTITIES.get(row["item"], row["item"]), when.pop("part", [])
    if parts == ["converter"]:
        quantity = "converter_warranty"
    if "span" in when:
        when["factor"] = ["0.5" if quantity == "gain_flatness" else "1"]
    keys = _bounds(row["limit"]) | {
        "when": qualified(position=[_POSITIONS[p] for p in parts if p in _POSITIONS], **when),
        "alternatives": frozenset(numbers(row["alternatives"])),
        "clause": row["method"],
    }
    if row["required"].startswith("step"):
        keys["step"] = float(row["required"].split()[1])
    else:
        options = (word.replace("|", " ") for word in row["required"].split())
        keys["required"] = frozenset(tuple(numbers(option)) for option in options)
    for name in named(row["types"]):
        amplifies = TYPES[name]["family"] == "booster" and quantity in ("gain", "gain_range")
        only_at = amplifies or quantity == "phase_noise"
        for low, high in _edges(row, hand):
            yield Cell(name, quantity, low=low, high=high, only_at=only_at, **keys)


def _edges(row, hand):
    """`each` is every channel of one hand; `BS` and `ND` run from a first to a last channel."""
    if row["to"] or not row["from"]:
        return [tuple(numbers(f"{row['from']} {row['to']}")) or (None, None)]
    channels = [
        (exact(float(c["rf_from_ghz"]) * 1e3), exact(float(c["rf_to_ghz"]) * 1e3))
        for c in CHANNELS
        if c["polarization"] == hand and row["from"] in ("each", c["channel"][:2])
    ]
    return channels if row["from"] == "each" else [(min(channels)[0], max(channels)[1])]


def _passive_bands():
    return {
        row["table"]: [numbers(band.replace("-", " ")) for band in row["bands_mhz"].split()]
        for row in rows("bls_passive_bands")
    }


def _spreads(printed, columns):
    """Every way in which a row's cells, kept in order, could stand over the columns."""
    return [
        [printed[sum(start <= column for start in starts)] for column in range(columns)]
        for starts in combinations(range(1, columns), len(printed) - 1)
    ]


def _passive_rows():
    table, bands = rows("bls_passive_rows"), _passive_bands()
    through = {n for r in table if r["item"] == "reverse_coupling_loss" for n in r["types"].split()}
    for row in table:
        columns = bands[row["table"]]
        spreads = _spreads(row["printed"].split(), len(columns))
        if row["printed"].split()[0].endswith("*") or row["printed"].startswith(">40"):
            # The upstream band's own mark, or its minimum among maxima, spans no other band.
            spreads = [spread for spread in spreads if spread[1] != spread[0]]
        values = [[float(word.strip("<>*")) for word in spread] for spread in spreads]
        chosen = values.index(numbers(row["spread"])) if row["spread"] else 0
        for name in row["types"].split():
            settled = (name, row["item"]) in _SETTLED_BY_THE_ANNEX
            for column, word in enumerate(spreads[chosen]):
                others = {spread[column] for spread in values} - {values[chosen][column]}
                ports = ["in", "out"][: 1 + (name in through)] if word.endswith("*") else []
                yield Cell(
                    name,
                    row["item"],
                    qualified(switch=row["switch"].split(), port=ports),
                    *columns[column],
                    alternatives=frozenset(() if settled else others),
                    clause="32" if row["item"] == "vswr" else "31",
                    **_bounds(word.rstrip("*")),
                )


def _passive_leakage():
    """Every row of tables 20 to 27 has a dash in its first column, then 34 and 40.2."""
    bands = _passive_bands()
    tables = {n: row["table"] for row in rows("bls_passive_rows") for n in row["types"].split()}
    for name, table in tables.items():
        for low, high in bands[table][1:]:
            yield Cell(name, "leakage", "", low, high, max=34 if low < 1000 else 40.2, clause="36")


def _in_leakage_steps(cell):
    if cell.quantity != "leakage":
        yield cell
        return
    for item, [step] in ((k, v) for k, v in SETTINGS.items() if k.startswith("leakage_step_mhz")):
        start, stop = map(float, item.split("_")[-2:])
        low, high = max(cell.low, start), min(cell.high, stop)
        if low < high:
            yield cell._replace(low=low, high=high, step=step)


def _rated_outputs(cells):
    """A rated output has a figure wherever the standard gain has one above zero."""
    for name, figures in settings_by_type("rated_output_dbuv"):
        gains = [cell for cell in cells if (cell.type, cell.quantity) == (name, "gain")]
        for gain in sorted(gains, key=lambda cell: cell.low):
            if isinstance(gain.min, tuple):
                start, end = figures.pop(0), figures.pop(0)
            elif gain.min > 0:
                start = end = figures.pop(0)
            else:
                continue
            line = level(start, (start + end) / 2, end)
            yield gain._replace(quantity="output_level", min=line, clause="")
        assert not figures


def _masks(stated):
    """ITU-R BO.1213-1 in dBi, each piece from its own angle to the next one's."""
    gmax, r = stated["gmax"], stated["diameter_m"] * stated["frequency_ghz"] / 0.299792458
    g1 = 29 - 25 * log10(95 / r)
    phi_0 = 2 * sqrt(3 / 0.0025) / r
    phi_1 = phi_0 / 2 * sqrt(10.1875)
    c = 21 - 25 * log10(phi_1) - (gmax - 17)
    co_polar = {
        0: lambda phi: gmax - 0.0025 * (r * phi) ** 2,
        sqrt((gmax - g1) / 0.0025) / r: lambda _: g1,
        95 / r: lambda phi: 29 - 25 * log10(phi),
        10 ** (34 / 25): lambda _: -5,
        70: lambda _: 0,
    }
    cross_polar = {
        0: lambda _: gmax - 25,
        0.25 * phi_0: lambda phi: gmax - 25 + 8 * (phi - 0.25 * phi_0) / (0.19 * phi_0),
        0.44 * phi_0: lambda _: gmax - 17,
        phi_0: lambda phi: gmax - 17 + c * (phi - phi_0) / (phi_1 - phi_0),
        phi_1: lambda phi: 21 - 25 * log10(phi),
        10 ** (26 / 25): lambda _: -5,
        70: lambda _: 0,
    }
    masks = ("co_polar_pattern", "06", co_polar), ("cross_polar_pattern", "07", cross_polar)
    for quantity, method, pieces in masks:
        ends = [*list(pieces)[1:], SETTINGS["pattern_span_deg"][1]]
        for (low, gain), high in zip(pieces.items(), ends, strict=True):
            line = level(*(gain(phi) - gmax for phi in (low, (low + high) / 2, high)))
            for name in named("satellite_antenna"):
                yield Cell(name, quantity, "", exact(low), exact(high), max=line, clause=method)


def annex_cells(stated):
    """The annex's limits over the bands of table 11. Headroom and the two ends are our policy."""
    service = "advanced" if stated["satellite_service"] == "advanced" else "bs_cs"
    centres = [float(channel["if_centre_mhz"]) for channel in CHANNELS]
    ends = frozenset({(1000, min(centres)), (3224, max(centres))})
    for band, low, high in ("fm", 76, 95), ("uhf", 470, 710), (service, 1000, 3224):
        least, most = SETTINGS[f"outlet_level_{band}_dbuv"]
        required = ends if band == service else frozenset()
        yield Cell("outlet", "outlet_level", "", low, high, min=least, max=most, required=required)
        yield Cell("outlet", "booster_headroom", "", low, high, min=0)
    [cin] = SETTINGS["outlet_cin_db"]
    yield Cell("outlet", "outlet_cin", "", 1000, 3224, max=cin, required=ends)
