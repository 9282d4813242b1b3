"""Damage to one row or one heading of a failing file never makes it pass."""

from dataclasses import dataclass

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from limitline.judging.submission import Upload
from limitline.model.refusal import Refusal
from tests.cispr.lab import verdict_of
from tests.readers.exports import workbook

# Only the third is over CISPR 13's limits: 60 dBµV quasi-peak at 6.87 MHz.
EMISSIONS = [(0.65, 41.25), (1.2, 40.5), (6.87, 66.25), (12.0, 42.75), (20.5, 39.5)]
FAILING = 2


@dataclass(frozen=True)
class Layout:
    header: str
    row: str
    frequency: int = 0
    level: int = 1
    title: str = ""


LAYOUTS = [
    Layout("Frequency (MHz),QP (dBuV)", "{mhz},{level}"),
    Layout("No.,周波数 [MHz],QP [dBµV],Limit [dBµV]", "{n},{mhz},{level},60", 1, 2, "RBW,9 kHz"),
    Layout("Frequency (MHz),Peak (dBuV),QP (dBuV),AV (dBuV)", "{mhz},{peak},{level},30.5", 0, 2),
    Layout(
        "Frequency (MHz),Reading (dBuV),Factor (dB),Corr. Level (dBuV),Detector",
        "{mhz},{raw},25.0,{level},QP",
        level=3,
    ),
    Layout("周波数 (MHz),QP 読み値 (dBµV),QP 補正込レベル (dBµV)", "{mhz},{raw},{level}", level=2),
    Layout("SIG,MRK,TRC,FREQ,QPD AMPL,RBW", "{n},False,1,{hz},{level},9000", 3, 4),
]
CELLS = ["※{}", "#{}", "*{}", "{}*", "({})", "~{}", ">{}", "約{}", "{}?", "{} (NG)", "####"]
FREQUENCIES = [*CELLS, "", "-", "spur", "clock", "高調波", "Max", "Peak", "Average", "#REF!"]
LEVELS = [*CELLS, "OVLD", "inf", "9.9E37", "#VALUE!"]
HEADINGS = ["Corr. {}", "{} corrected", "補正込{}", "※{}", "{}*", "Final {}", "", "?", "####"]


def table_of(layout, emissions=EMISSIONS):
    rows = [
        layout.row.format(n=n, mhz=f, hz=round(f * 1e6), level=a, raw=a - 25, peak=a + 2)
        for n, (f, a) in enumerate(emissions, 1)
    ]
    return [line.split(",") for line in (layout.header, *rows)]


def outcome(layout, table, separator, detector=None):
    table = [layout.title.split(","), *table] if layout.title else table
    if separator:
        data = "".join(separator.join(cells) + "\n" for cells in table).encode()
    else:
        data = workbook(Sheet=[[c.replace("\x00", "?") for c in cells] for cells in table])
    measurement = {
        "quantity": "mains_voltage",
        "file": "f",
        "unit": "dBuV",
        "searched": [0.15, 30],
        "frequency_unit": "MHz",
        "conditions": {"line": "max", "earthing": "max"} | (detector or {}),
    }
    try:
        return verdict_of(measurement, files={"f": Upload("f", data)}).verdict
    except Refusal:
        return "refused"


@st.composite
def damaged_tables(draw):
    layout = draw(st.sampled_from(LAYOUTS))
    table = table_of(layout)
    row = table[1 + FAILING]
    kind = draw(st.sampled_from(["frequency", "level", "control", "above", "shift", "heading"]))
    if kind == "frequency":
        row[layout.frequency] = draw(st.sampled_from(FREQUENCIES)).format(row[layout.frequency])
    elif kind == "level":
        row[layout.level] = draw(st.sampled_from(LEVELS)).format(row[layout.level])
    elif kind == "control":
        column = draw(st.sampled_from([layout.frequency, layout.level]))
        at = draw(st.integers(1, len(row[column]) - 1))
        row[column] = row[column][:at] + draw(st.sampled_from("\x00\r\x7f")) + row[column][at:]
    elif kind == "shift":
        row[:] = draw(st.sampled_from([["", *row], ["NG", *row], row[1:], [" ".join(row)]]))
    elif kind == "heading":
        column = draw(st.integers(0, len(table[0]) - 1))
        table[0][column] = draw(st.sampled_from(HEADINGS)).format(table[0][column])
    table.remove(row)
    table.insert(0 if kind == "above" else draw(st.sampled_from([1, 3, 5])), row)
    return layout, table


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.row)
def test_the_whole_file_fails_and_passes_without_its_one_high_reading(layout):
    assert outcome(layout, table_of(layout), ",") == "fail"
    assert outcome(layout, table_of(layout, EMISSIONS[:FAILING] + EMISSIONS[3:]), ",") == "pass"


@settings(derandomize=True, deadline=None, database=None, max_examples=250)
@given(
    damaged_tables(),
    st.sampled_from([",", ",", ";", "\t", None]),
    st.sampled_from([None, {"detector": "quasi_peak"}]),
)
def test_a_damaged_failing_file_never_passes(damaged, separator, detector):
    assert outcome(*damaged, separator, detector) != "pass"
