"""Synthetic type approvals, with every reading that the forms have a place for."""

import json

import numpy as np

from limitline.judging.documents import judge
from limitline.judging.submission import Submission, Upload
from limitline.rulebook.files import shipped_rulebook
from tests.bls.bench import TODAY, grid, pattern, single, sweep

SIX_MHZ = [11700, 11850, 12000, 12250, 12500, 12750]
POLARISATIONS = ("right", "left")


def document(type_name, measurements, **keys):
    equipment = {"type": type_name, "company": "試験電機", "model": "T-1", "serial": "0001"}
    return {
        "ruleset": "bls-tv",
        "tested_on": "2026-11-30",
        "scope": "submitted",
        "equipment": equipment | keys.pop("equipment", {}),
        "measurements": measurements,
    } | keys


def judged(content, files=None):
    uploads = {name: Upload(name, data) for name, data in (files or {}).items()}
    submission = Submission(json.dumps(content).encode(), uploads)
    return judge(submission, shipped_rulebook(), today=TODAY, plots=True)


def attested(quantity, value=True, **conditions):
    return {"quantity": quantity, "value": value, "conditions": conditions}


def yagi():
    mhz = grid(470, 710, 3)
    rise = (mhz - 470) / 240
    loads = [
        single("residual_deflection", "deg", angle, position=position)
        for position, angle in (("reflector", 2), ("boom_front", 3), ("boom_rear", 4))
    ]
    curves = [
        sweep("gain", "dB", mhz, 8.6 + 3 * rise),
        sweep("vswr", "1", mhz, 1.7 + 0.3 * np.sin(9 * rise), port="out"),
        sweep("beamwidth", "deg", [473, 581, 707], [52, 45, 36]),
        sweep("front_to_back_ratio", "dB", [473, 581, 707], [18, 22, 20]),
    ]
    return document("UWN-20", curves + loads)


def dish(step_deg=1.0):
    measurements = [attested("load_withstood")]
    for side in POLARISATIONS:
        measurements += _antenna(side, step_deg) + _converter(side)
    return document("SHA-75", measurements)


def _antenna(side, step_deg):
    angles = grid(-180, 180, step_deg)
    lobes = 2 * np.cos(np.radians(angles) * 90)
    skirt = -18 - 25 * np.log10(np.clip(np.abs(angles), 1, 25)) + lobes
    co_polar = np.maximum(-3 * (angles / 1.0) ** 2, skirt)
    gains = np.linspace(38.0, 38.5, 6) + (0.05 if side == "left" else 0)
    return [
        sweep("gain", "dBi", SIX_MHZ, gains, polarization=side),
        sweep("g_over_t", "dB/K", SIX_MHZ, gains - 22, polarization=side),
        *(pattern("co_polar_pattern", f, angles, co_polar, polarization=side) for f in SIX_MHZ),
        *(
            pattern("cross_polar_pattern", f, angles, skirt - 14, polarization=side)
            for f in SIX_MHZ
        ),
    ]


def _converter(side):
    on = {"polarization": side}
    rf, search = grid(11700, 12750, 5), grid(1173, 21356, 25)
    output = grid(*((1032, 2072) if side == "right" else (2224, 3224)), 20)
    wanted = [11728, 12028, 12608] if side == "right" else [12015, 12585]
    oscillator = 10678 if side == "right" else 9505
    return [
        sweep("converter_gain", "dB", rf, 52 + np.sin(rf / 150), **on),
        sweep("noise_figure", "dB", SIX_MHZ, 0.6, temperature_c=25, **on),
        sweep("converter_vswr", "1", output, 1.6 + 0.2 * np.sin(output / 90), port="out", **on),
        sweep("image_rejection", "dB", [11750, 12250, 12700], [60, 62, 61], **on),
        sweep("lo_leakage", "dBm", search, np.where(abs(search - oscillator) < 13, -62, -76), **on),
        sweep("phase_noise", "dBc/Hz", [0.001, 0.005, 0.01], [-62, -79, -88], **on),
        *(
            sweep("intermodulation_ratio", "dB", wanted, ratio, input_level_dbm=level, **on)
            for level, ratio in ((-70, 72), (-60, 55), (-50, 37))
        ),
        *(
            single("lo_drift", "MHz", -degrees / 60, temperature_c=degrees, **on)
            for degrees in (-30, 0, 25, 50)
        ),
        *(
            single(
                "lo_drift", "MHz", -0.4 + 0.3 / minutes, temperature_c=25, elapsed_min=minutes, **on
            )
            for minutes in (1, 10, 60)
        ),
    ]
