"""Synthetic mains scans from 150 kHz to 30 MHz, which pass."""

from typing import Any

import numpy as np
import orjson

from limitline.model.traces import Floats

MULTIPART = "multipart/form-data; boundary=benchmark"
SIZES = [(10_001, 300), (100_001, 40), (1_000_001, 7)]
"""Points in a sweep, and the rounds to time it for."""


def scan(points: int) -> tuple[Floats, Floats]:
    """MHz and dBµV: a noisy floor that falls with frequency, under a converter's harmonics."""
    mhz = np.linspace(0.15, 30, points).round(6)
    comb = 12 * np.cos(np.pi * mhz / 0.33) ** 40 * np.exp(-mhz / 8)
    return mhz, 24 - 4 * np.log10(mhz) + comb + np.random.default_rng(13).normal(0, 1, points)


def document(measurement: dict[str, Any], **equipment: str) -> bytes:
    return orjson.dumps(
        {
            "ruleset": "cispr-13",
            "tested_on": "2026-11-30",
            "scope": "submitted",
            "equipment": {"type": "tv_receiver", **equipment},
            "measurements": [{"quantity": "mains_voltage", **measurement}],
        },
        option=orjson.OPT_SERIALIZE_NUMPY,
    )


def sweep(points: int, **fields: object) -> bytes:
    mhz, levels = scan(points)
    readings = {"frequency_unit": "MHz", "frequencies": mhz, "values": levels.round(2)}
    conditions = {"detector": "quasi_peak", "line": "L"}
    return document({"unit": "dBuV", "conditions": conditions, **readings, **fields})


def small() -> bytes:
    """A list of the ten emissions that were found."""
    return sweep(10, searched=[0.15, 30])


def receiver_file(points: int) -> tuple[bytes, str]:
    """A multipart body with a three-trace Rohde & Schwarz export, and the export's numbers."""
    mhz, levels = scan(points)
    text = "Type;ESRP-7;\r\nMode;Receiver;\r\nx-Unit;Hz;\r\ny-Unit;dBµV;\r\nRBW;9000;Hz\r\n"
    numbers = ""
    for n, detector in enumerate(["MAX PEAK", "QUASI PEAK", "AVERAGE"]):
        pairs = zip(mhz * 1e6, levels - 4 * n, strict=True)
        rows = "".join(f"{hz:.6f};{level:.6f};\r\n" for hz, level in pairs)
        text += f"TRACE {n + 1}:\r\nDetector;{detector};\r\nValues;{points};\r\n{rows}"
        numbers += rows
    parts = {b"document": document({"file": "scan"}), b"scan": text.encode("latin-1")}
    head = b'--benchmark\r\nContent-Disposition: form-data; name="%s"; filename="%s"\r\n\r\n'
    body = b"".join(head % (name, name) + data + b"\r\n" for name, data in parts.items())
    return body + b"--benchmark--\r\n", numbers
