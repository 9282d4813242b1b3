"""The second reading's test conditions and method constants stand in the rule files too."""

import re

import pytest

from limitline.rulebook.files import shipped_rulebook
from tests.second_reading.cells import numbers, rows
from tests.second_reading.held import worked
from tests.second_reading.read_bls import named

BLS, ANNEX, CISPR, FM = (
    shipped_rulebook().versions(name)[-1]
    for name in ("bls-tv", "bls-tv-system", "cispr-13", "fm-gap-filler")
)
AMONG_THE_LIMITS = re.compile(
    r"leakage_step|surge_kv|burn_in_h|outlet_|rated_output|pattern_span|cispr_impedance"
    r"|fm_(band|rated|freq|occupied|power|out_of|spurious|near|secondary|search|ref|least|spectrum)"
)
SETTINGS = [
    row
    for row in rows("bls_settings", "fm_and_cispr_settings")
    if not AMONG_THE_LIMITS.match(row["item"])
]


def figures(text):
    return [float(word) for word in re.findall(r"(?<![\w.])\d+(?:\.\d+)?(?:e\d)?", text)]


def rules(type_name, quantity):
    held = BLS.rules_for(BLS.find_type(type_name)).values()
    return [rule for rule in held if rule.quantity == quantity]


def leakage_bandwidths_khz():
    emission = BLS.ruleset.quantities["leakage"].emission
    ((_, usual_hz),) = emission.bandwidths
    return [usual_hz * ratio / 1000 for ratio in emission.bandwidth_ratios]


def each(quantity, condition):
    return lambda name: rules(name, quantity)[0].each[condition]


def method(version, quantity, type_name=None):
    methods = version.ruleset.quantities[quantity].methods
    return next(m for m in methods if not type_name or version.is_among(type_name, m.types))


def leakage(name):
    return method(BLS, "leakage", BLS.find_type(name))


def prescribed_levels(name, *mhz):
    field = leakage(name)
    levels = [worked(field.let["prescribed_dbuv"], {"f_mhz": f}) for f in mhz]
    defaults = [worked(field.inputs["input_level_dbuv"].default, {"f_mhz": f}) for f in mhz]
    assert levels == defaults
    return levels


def standard_inputs(name):
    """The leakage method holds those of the amplified bands from 70 MHz; a note holds all."""
    bands = rules(name, "output_level")[0].bands
    held = prescribed_levels(name, *(band.low for band in bands if band.low >= 70))
    if bands[0].low >= 70:
        return held
    note = BLS.ruleset.tables[f"table-{rules(name, 'gain')[0].clause.table}"].notes[0]
    return [figures(note.partition("CATV-T1E,")[2] if name == "CATV-1E" else note)[0], *held]


def distance_corrections(name):
    zero = dict.fromkeys(["reading", "antenna_factor_db", "cable_loss_db", "excess_db"], 0)
    inputs = (zero | {"terminated": False, "distance_m": metres} for metres in range(3, 11))
    return [round(worked(leakage(name).formula, given), 1) for given in inputs]


def in_title(quantity, unit):
    title = BLS.ruleset.quantities[quantity].title.en
    return lambda _: figures(re.search(rf"[\d.]+ {unit}", title)[0])


def wind(key, *positions):
    formula = method(BLS, "load_surplus").let[key]
    return lambda _: [worked(formula, {"position": position}) for position in positions]


def back_sector(_):
    given = method(BLS, "front_to_back_ratio").parameters
    return [given["back_deg"] + side * given["half_width_deg"] for side in (-1, 1)]


def pattern_frequencies(name):
    [co], [cross] = (rules(name, f"{kind}_polar_pattern") for kind in ("co", "cross"))
    assert co.each == cross.each
    return [1000 * (f[0] if isinstance(f, list) else f) for f in co.each["frequency_ghz"]]


def trace_setting(quantity, place):
    return figures(method(FM, quantity).settings[place].holds)


def annex_frequencies(_):
    system = ANNEX.ruleset.system
    held = [f for band in system.bands.values() for f in band.frequencies_mhz]
    assert all(cable.frequencies_mhz == held for cable in system.cables.values())
    return held


# "About" a setting allows 5 % more, by policy.
HELD = {
    "leakage_distance_m": lambda name: [leakage(name).inputs["distance_m"].default],
    "leakage_rbw_khz": lambda _: leakage_bandwidths_khz(),
    "leakage_input_dbuv": lambda name: prescribed_levels(name, 770, 1000),
    "leakage_distance_correction_db_3_to_10_m": distance_corrections,
    "lo_temperatures_c": each("lo_drift", "temperature_c"),
    "gain_stability_temperatures_c": each("gain_stability", "temperature_c"),
    "gain_stability_reference_c": lambda name: [
        rules(name, "gain_stability")[0].source.reference["temperature_c"]
    ],
    "mains_v": each("dc_output_voltage", "mains_v"),
    "supply_load_ohm": in_title("dc_output_voltage", "Ω"),
    "insulation_test_v": in_title("insulation_resistance", "V"),
    "withstand_test_v": in_title("withstand_current", "V"),
    "wind_pressure_kg_m2": wind("pressure_kg_m2", "reflector_front"),
    "wind_factor_dish_arm": wind("coefficient", "reflector_back", "arm_vertical"),
    "front_to_back_sector_deg": back_sector,
    "beamwidth_drop_db": lambda _: [method(BLS, "beamwidth").parameters["drop_db"]],
    "image_offset_db": lambda _: figures(method(BLS, "image_rejection").formula),
    "pattern_frequencies_mhz": pattern_frequencies,
    "impedance_ohm": lambda _: [BLS.ruleset.impedance_ohm],
    "annex_frequencies_mhz": annex_frequencies,
    "cable_5c_db_km": lambda _: ANNEX.ruleset.system.cables["S-5C-FB"].loss_db_per_km,
    "cable_7c_db_km": lambda _: ANNEX.ruleset.system.cables["S-7C-FB"].loss_db_per_km,
    "standard_input_dbuv": standard_inputs,
    "cispr_sample_usual_least": lambda _: [
        CISPR.ruleset.statistics.usual_minimum,
        min(map(int, CISPR.ruleset.statistics.k)),
    ],
    "cispr_u_mains_power_field_db": lambda _: [
        CISPR.ruleset.quantities[name].u_cispr.value
        for name in ("mains_voltage", "disturbance_power", "radiated_field")
    ],
    "fm_tail_percent": lambda _: [100 * method(FM, "occupied_bandwidth").parameters["fraction"]],
    "fm_span_times_limit": lambda _: [
        hz / 200e3 / about
        for hz, about in zip(trace_setting("occupied_bandwidth", 0), (0.95, 1.05), strict=True)
    ],
    "fm_rbw_percent_of_limit": lambda _: [trace_setting("occupied_bandwidth", 1)[0] / 2e3 / 1.05],
    "fm_carrier_over_noise_db": lambda _: trace_setting("occupied_bandwidth", 4),
    "fm_carrier_span_khz": lambda _: [sum(trace_setting("carrier_power", 0)) / 2e3],
}


@pytest.mark.parametrize("row", SETTINGS, ids=lambda row: f"{row['item']} {row.get('types', '')}")
def test_a_setting_is_the_same_in_both_readings(row):
    everywhere = "booster mixer splitter tap series_unit outlet"
    for name in named(row.get("types") or everywhere):
        assert HELD[row["item"]](name) == pytest.approx(numbers(row["values"])), name
