"""The second reading of CISPR 13, as cells."""

from math import log, log10

from tests.second_reading.cells import (
    SETTINGS,
    Cell,
    conditions_in,
    level,
    numbers,
    qualified,
    rows,
)

_EQUIPMENT = {
    "tv": ["tv_receiver", "video_recorder", "pc_tv_tuner_card"],
    "satellite": ["satellite_receiver", "tuner_unit"],
    "fm": ["fm_receiver", "pc_fm_tuner_card"],
    "fm_car": ["fm_car_receiver"],
    "am": ["am_receiver"],
    "rf_input": ["associated_equipment"],
    "associated": ["associated_equipment", "infrared_headphone_system"],
    "infrared": ["infrared_headphone_system", "infrared_remote_control"],
    "outdoor": ["outdoor_unit"],
    "site": ["test_site"],
}


def _named(text):
    if text in ("mains", "modulator"):
        text = "tv satellite fm fm_car am associated"
    return [name for word in text.split() for name in _EQUIPMENT[word]]


def cispr_cells(revision, stated):
    """The first revision has one impedance for both terminals."""
    output_ohm = "impedance_ohm" if revision == 1 else "rf_output_impedance_ohm"
    usual, allowed = [], []
    for row in rows("cispr_limits", "added_cispr_limits"):
        when = conditions_in(row["when"].replace("tuned>", "tuned_over="))
        if not when.keys() & {"if", "service"}:
            usual += _row(row, when, stated, output_ohm)
        elif _is_allowed(when, stated):
            allowed += _row(row, when, stated, output_ohm)
    replaced = {cell[:3] for cell in allowed}
    cells = [*allowed, *(cell for cell in usual if cell[:3] not in replaced), *_site_checks()]
    return cells if revision == 1 else [*cells, *_implied(cells)]


def _implied(cells):
    """The oscillator's limit for peaks with no tag, and table 2's last row from 30 MHz (5.4)."""
    for cell in cells:
        is_oscillator = cell.quantity == "radiated_power" and "lo_fundamental" in cell.when
        if is_oscillator and "off_axis" not in cell.when:
            beam = ["main"] * (cell.clause != "6")
            yield cell._replace(when=qualified(detector=["peak"], beam=beam))
        elif (cell.clause, cell.low) == ("2", 300) and "source" not in cell.when:
            other = cell._replace(when=qualified(detector=["quasi_peak"], reading=["other"]))
            yield from (other, other._replace(low=30, high=300, excluded="<"))


def _is_allowed(when, stated):
    """Whether the equipment earns table 8, or one of the limits of table 5's note 1."""
    if "service" in when:
        return stated.get("table_8_class") in when["service"]
    if stated.get("intermediate_frequency_mhz") not in map(float, when["if"]):
        return False
    tuned = stated["tuned_frequency_mhz"]
    if "tuned_over" in when:
        return tuned > float(when["tuned_over"][0])
    low, high = numbers(when["tuned"][0].replace("..", " "))
    return low <= tuned <= high


def _row(row, when, stated, output_ohm):
    low, high = float(row["from"].lstrip(">")), float(row["to"].lstrip("<"))
    ends = numbers(row["limit"].replace("..", " "))
    part = log((low + high) / 2 / low) / log(high / low) if when.get("slope") == ["log"] else 0.5
    [usual_ohm] = SETTINGS["cispr_impedance_ohm"]
    attribute = {"2": "impedance_ohm", "3": output_ohm}.get(row["table"])
    shift = 10 * log10(stated.get(attribute, usual_ohm) / usual_ohm)
    line = level(*(ends[0] + (ends[-1] - ends[0]) * along + shift for along in (0, part, 1)))
    for name in _named(row["equipment"]):
        for source in row["source"].split():
            yield Cell(
                name,
                row["item"],
                qualified(
                    source=[source] * (source != "other"),
                    detector=[row["detector"] or "peak"],
                    beam=when.get("beam"),
                ),
                low,
                high,
                ">" * (">" in row["from"]) + "<" * ("<" in row["to"]),
                max=line,
                clause=row["table"],
                until=when.get("until", [""])[0],
            )


def _site_checks():
    """Clause 5.7.2 with figure 13, and clause 5.8.2."""
    curve = [20 * log10(mhz) - 24 for mhz in (80, 540, 1000)]
    least, most = (level(*(db + side for db in curve)) for side in (-3, 3))
    for name in _named("site tv satellite fm infrared"):
        yield Cell(name, "site_attenuation", "", 80, 1000, min=least, max=most)
    for name in _named("site satellite outdoor"):
        yield Cell(name, "site_variation", "", 1000, 18000, min=-1.5, max=1.5, strict=True)
