"""A synthetic good part of every type, measured as BLT TV prescribes.

The measurements follow the test methods, not the rule data, so a requirement that the data
drops or invents shows. Only the names of the attestations come from the data.
"""

import re
from itertools import combinations, product

import numpy as np

from limitline.rulebook.files import shipped_rulebook
from tests.bls.bench import TODAY, grid, pattern, single, sweep

FACES = ["front", "right", "back", "left", "top", "bottom"]
PLANES = ["azimuth", "elevation", "rotation"]
KU_MHZ = [11700, 11850, 12000, 12250, 12500, 12750]
WHOLE_MHZ = np.append(grid(10, 100, 5), grid(120, 3224, 20))
LEAKAGE_MHZ = np.concatenate([grid(70, 95, 1), grid(101, 770, 6), grid(1000, 3224, 40)])


def good_part(name):
    if re.match("VS|ULN|UWN", name):
        measured = _yagi(name)
    elif name.startswith("SHA"):
        measured = _dish()
    elif re.match("CATV|SH･UF|SH-1|SH-P1", name):
        measured = _booster(name)
    else:
        measured = _mixer(name) if "M" in name else _divider(name)
        measured += [*_leakage(FACES), single("warranty", "year", 5)]
    return [*measured, single("parts_supply_period", "year", 10), *_attestations(name)]


def _attestations(name):
    version = shipped_rulebook().in_force("bls-tv", TODAY)
    return [
        {"quantity": rule.quantity, "value": True}
        for rule in version.rules_for(name).values()
        if version.unit_of(rule.quantity, name) is None and rule.need == "required"
    ]


def _leakage(faces):
    return [
        sweep("leakage", "dBuV/m", LEAKAGE_MHZ, 20, polarization=polarization, face=face)
        for polarization, face in product(("horizontal", "vertical"), faces)
    ]


def _stated(unit, **values):
    return [single(quantity, unit, value) for quantity, value in values.items()]


def _yagi(name):
    mhz = {"VS-": [76, 95], "ULN": [473, 599], "UWN": [473, 581, 707]}[name[:3]]
    angles = grid(-180, 180, 2)
    loads = {"reflector": 1.8, "boom_front": 10, "boom_rear": 10}
    return [
        sweep("gain", "dB", mhz, 10),
        sweep("vswr", "1", mhz, 1.5),
        *(pattern("pattern", f, angles, np.maximum(-12 * (angles / 40) ** 2, -20)) for f in mhz),
        *(single("test_load", "kg", kg, position=at) for at, kg in loads.items()),
        *(single("residual_deflection", "deg", 2, position=at) for at in loads),
        single("load_duration", "s", 60),
        single("warranty", "year", 3),
        *_stated("mm", mast_diameter_min=32, mast_diameter_max=60.5),
    ]


def _dish():
    angles = grid(-180, 180, 1)
    main_beam = np.maximum(-5 * angles**2, -55)
    loaded = ("reflector_front", "reflector_back", "arm_vertical", "arm_horizontal")
    measured = [
        sweep("vswr", "1", KU_MHZ, 1.2),
        single("power_consumption", "W", 3),
        *(single("load_surplus", "kg", 1, position=at) for at in loaded),
        *_stated("year", warranty=5, converter_warranty=2),
        *_stated("mm", mast_diameter_min=60.5, mast_diameter_max=89.1),
        *_stated("°C", operating_temperature_min=-30, operating_temperature_max=50),
        *_stated("%", operating_humidity_min=20, operating_humidity_max=90),
    ]
    for hand, lo_mhz, if_mhz, wanted_mhz in (
        ("right", 10678, (1032, 2072), [11728, 12028, 12608]),
        ("left", 9505, (2224, 3224), [12015, 12585]),
    ):
        one_hand = [
            sweep("gain", "dBi", KU_MHZ, 40),
            sweep("g_over_t", "dB/K", KU_MHZ, 17),
            *(pattern("co_polar_pattern", f, angles, main_beam) for f in KU_MHZ),
            *(pattern("cross_polar_pattern", f, angles, -55) for f in KU_MHZ),
            sweep("noise_figure", "dB", KU_MHZ, 0.6),
            sweep("converter_gain", "dB", grid(11700, 12750, 5), 53),
            sweep("converter_vswr", "1", grid(*if_mhz, 25), 1.8),
            sweep("intermodulation_ratio", "dB", wanted_mhz, 60, input_level_dbm=-70),
            sweep("image_rejection", "dB", [11750, 12250, 12700], 65),
            sweep("lo_leakage", "dBm", [lo_mhz], -65) | {"searched": [1173, 21356]},
            sweep("phase_noise", "dBc/Hz", [0.001, 0.005, 0.01], [-60, -80, -90]),
            *(single("lo_frequency", "MHz", lo_mhz + 1, temperature_c=t) for t in (-30, 0, 25, 50)),
        ]
        measured += [m | {"conditions": m["conditions"] | {"polarization": hand}} for m in one_hand]
    return measured


def booster_gain(name, mhz):
    """One decibel over the standard gain of the type's table."""
    low, high = (15, 20) if name == "SH-P1" else (40, 50) if name.endswith("H") else (35, 45)
    up, down = {"CATV-T1E": ((20, 20), (20, 26)), "SH-P1": ((-5, -5), (-5, -5))}.get(
        name, ((30, 30), (38, 38))
    )
    if "UF" in name:
        return 1 + np.interp(mhz, [95, 470, 710, 1000, 3224], [30, 40, 40, low, high])
    return 1 + np.interp(mhz, [10, 55, 70, 770, 1000, 3224], [*up, *down, low, high])


def _booster(name):
    mhz = np.append(grid(10, 770, 1), grid(1000, 3224, 8))
    gain = booster_gain(name, mhz)
    reference = [30, 70, 80, 300, 620, 770, 1000, 3224]
    powers_a_dish = not re.match("CATV-|SH-P1", name)
    terminals = ["in", "out", "power", *["in_satellite"] * powers_a_dish]
    measured = [
        sweep("gain", "dB", mhz, gain, gain_setting="standard"),
        sweep("gain", "dB", mhz, gain - 12, gain_setting="min"),
        *(sweep("gain", "dB", mhz, gain - t / 40, temperature_c=t) for t in (20, -10, 40)),
        *(sweep("vswr", "1", mhz, 1.5, port=port) for port in ("in", "out")),
        sweep("output_level", "dBuV", reference, 117),
        sweep("hum_modulation", "dB", reference, -75),
        sweep("noise_figure", "dB", [30, 80, 300, 620, 1090, 1280, 1520, 2040, 2540, 3160], 6),
        *_leakage(PLANES),
        *(single("surge_voltage", "kV", 15, terminal=terminal) for terminal in terminals),
        *(single("insulation_resistance", "MΩ", 100, pin=pin) for pin in "ab"),
        *(single("withstand_current", "mA", 1, pin=pin) for pin in "ab"),
        single("burn_in_duration", "h", 48),
        single("warranty", "year", 2),
        *_stated("mm", height=200, width=250, depth=60),
        *_stated("°C", operating_temperature_min=-10, operating_temperature_max=40),
    ]
    if powers_a_dish:
        measured += [single("dc_output_voltage", "V", 15.2, mains_v=v) for v in (90, 110)]
    if "SH" in name:
        measured += [sweep("cin", "dB", [1049.48, 2053, 2663.62, 3206], -30)]
    if "UF" in name:
        measured += [sweep("im3", "dB", [76, 80, 88, 500, 550, 596, 604, 650, 700], -80)]
    if "CATV" in name:
        measured += [sweep("im2", "dB", [15, 40, 100, 450], -80), sweep("ctb", "dB", [297], -90)]
        measured += [sweep("im3", "dB", [30], -75)] * (name != "CATV-1E")
    return measured


def _mixer(name):
    below = (900 if name.startswith("SH") else 350) > WHOLE_MHZ
    measured = [sweep("vswr", "1", WHOLE_MHZ, 1.3, port="common")]
    for port, passes in (("low", below), ("high", ~below)):
        loss = np.where(passes, 0.8, 30)
        measured += [
            sweep("passband_loss", "dB", WHOLE_MHZ, loss, port=port),
            sweep("stopband_attenuation", "dB", WHOLE_MHZ, loss, port=port),
            sweep("vswr", "1", WHOLE_MHZ, np.where(passes, 1.3, 20), port=port),
        ]
    return measured


def _divider(name):
    """A splitter, tap, series unit or TV outlet."""
    in_wall = "7F" in name
    count = name.split("-")[1].count("7") if in_wall else int(name[-1])
    through = bool(re.search("-C|F-7", name))
    tapped = through or "F-R" in name
    ends = [f"{'tap' if tapped else 'out'}{i + 1}" for i in range(count)]
    path = "coupling_loss" if tapped else "insertion_loss" if in_wall else "distribution_loss"
    loss = 10 * np.log10(count) + (8 if tapped else 0.2) * (1 if in_wall else 0.5)
    measured = []
    for switch in ["two_way", "one_way"] if re.search("F.*S", name) else [None]:
        cut = (WHOLE_MHZ <= 55) & (switch == "one_way")
        rows = [(path, "dB", np.where(cut, 45, loss), end) for end in ends]
        rows += [("vswr", "1", np.where(cut, 30, 1.3), end) for end in ends]
        rows += [("vswr", "1", 1.3, port) for port in ["in", *["out"] * through]]
        if through:
            rows += [("insertion_loss", "dB", 1, "out")]
            rows += [("reverse_coupling_loss", "dB", 30, f"out-{end}") for end in ends]
        if switch != "one_way":
            rows += [("isolation", "dB", 25, "-".join(pair)) for pair in combinations(ends, 2)]
        at = {"switch": switch} if switch else {}
        measured += [sweep(q, u, WHOLE_MHZ, v, port=port, **at) for q, u, v, port in rows]
    return measured + _stated("mm", height=110, width=45, depth=35, screw_pitch=83.5) * in_wall
