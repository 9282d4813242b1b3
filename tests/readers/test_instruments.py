import numpy as np
import pytest

from limitline.model.refusal import Refusal
from limitline.model.traces import Hints, ScanRange
from limitline.readers import read
from limitline.readers.summary import summarise
from tests.readers.exports import (
    EXPORTS,
    HERTZ,
    LEVELS,
    LOWER,
    MSI,
    RS_HEADER,
    TINYSA,
    rows,
    workbook,
)

# Unit, detectors, bandwidth and impedance, as each synthetic export states them.
STATED = {
    "rs-ascii": ("dBµV", ["peak", "average"], 9000, None),
    "rs-handheld": ("dBµV", ["peak"], 9000, 75),
    "keysight-x": ("dBµV", ["peak"], 9000, None),
    "keysight-signal-list": (None, ["peak", "quasi_peak"], 9000, None),
    "agilent-esa": ("dBµV", [None], 9000, None),
    "agilent-n9340": ("dBµV", [None], 9000, None),
    "trace-data": ("dBµV", ["peak"], 9000, 75),
    "fieldfox": ("dBµV", [None], None, None),
    "vna-csv": ("dB", [None], None, None),
    "rigol": ("dBµV", [None], None, None),
    "tektronix": ("dBµV", ["peak", "average"], 9000, None),
    "anritsu": (None, [None], 9000, None),
    "aim-tti": ("dBµV", [None], 9000, None),
}


def traces(text, **hints):
    return read(text.encode(), "part", Hints(**hints)).traces


def check(found, format):
    unit, detectors, rbw_hz, ohms = STATED[format]
    assert found.format == format
    assert [trace.detector for trace in found.traces] == detectors
    for trace, values in zip(found.traces, (LEVELS, LOWER), strict=False):
        assert (trace.x.tolist(), trace.values.tolist()) == (HERTZ, values)
        assert (trace.unit, trace.rbw_hz, trace.impedance_ohm) == (unit, rbw_hz, ohms)
        assert trace.listed == (format == "keysight-signal-list")


@pytest.mark.parametrize("format", STATED)
@pytest.mark.parametrize(
    ("encoding", "end"),
    [("utf-8", "\n"), ("latin-1", "\r\n"), ("utf-16", "\r"), ("utf-8-sig", "\r\r\n")],
)
def test_an_export_is_known_by_its_content(format, encoding, end):
    check(read(EXPORTS[format].rstrip().replace("\n", end).encode(encoding), "part"), format)


@pytest.mark.parametrize("format", STATED)
def test_an_export_keeps_its_own_units_and_marks_whatever_the_hints(format):
    check(read(EXPORTS[format].encode(), "part", Hints(frequency_unit="MHz", decimal=",")), format)


@pytest.mark.parametrize("format", [name for name in STATED if name != "anritsu"])
def test_an_export_survives_a_trip_through_a_spreadsheet(format):
    separator = ";" if format.startswith("rs-") else ","
    table = [line.split(separator) for line in EXPORTS[format].replace("\0", "").splitlines()]
    padded = "".join(separator.join((row + [""] * 12)[:12]) + "\n" for row in table)
    check(read(padded.encode(), "a.csv"), format)
    check(read(workbook(Sheet1=table), "a.xlsx"), format)


@pytest.mark.parametrize(
    "format", [name for name in STATED if name not in ("keysight-signal-list", "rigol")]
)
def test_an_export_that_is_cut_short_is_refused(format):
    text = EXPORTS[format]
    marks = ("\n5000000", "\n+5.0", "\nP_2", "\n-13.75", "\n0005.0")
    last_row = max(text.rfind(mark) for mark in marks)
    with pytest.raises(Refusal, match="cut short"):
        traces(text[:last_row])


@pytest.mark.parametrize("format", STATED)
def test_a_first_line_that_names_the_separator_changes_nothing(format):
    check(read(f"sep=,\n{EXPORTS[format]}".encode(), "a.csv"), format)


def test_a_receiver_export_with_decimal_commas_reads_alike():
    check(read(EXPORTS["rs-ascii"].replace(".", ",").encode(), "a.DAT"), "rs-ascii")


def test_a_receiver_export_cut_between_two_traces_is_refused():
    with pytest.raises(Refusal, match="cut short"):
        traces(EXPORTS["rs-ascii"].partition("Detector;CISPR")[0])


@pytest.mark.parametrize(("start", "stop", "rbw_hz"), [(30e6, 1e9, 9000), (10e6, 30e6, None)])
def test_a_trace_has_the_bandwidth_of_the_scan_ranges_that_it_crosses(start, stop, rbw_hz):
    second = f"Scan 2:\nStart;{start};Hz\nStop;{stop};Hz\nRBW;120000;Hz\nTRACE 1:"
    assert [t.rbw_hz for t in traces(EXPORTS["rs-ascii"].replace("TRACE 1:", second))] == [
        rbw_hz
    ] * 2


FINALS = "2;154000.0;41.5;-14.3;N;GND\n1;158000.0;56.5;-9.1;N;GND\n1;900000.0;40;-16;L1;GND\n"


def test_final_results_are_parted_by_detector_and_line():
    found = traces(
        RS_HEADER + "TRACE 1 FINAL:\nFinal Detector;QUASI PEAK\nTRACE 2 FINAL:\n"
        "Final Detector;AVERAGE\nValues;3;\n" + FINALS
    )
    assert all(trace.listed for trace in found)
    assert [(t.detector, t.conditions, *t.x, *t.values) for t in found] == [
        ("quasi_peak", {"line": "N"}, 158e3, 56.5),
        ("quasi_peak", {"line": "L"}, 900e3, 40),
        ("average", {"line": "N"}, 154e3, 41.5),
    ]


def test_a_final_of_a_trace_that_the_header_leaves_out_has_no_detector():
    found = traces(RS_HEADER + "TRACE 1 FINAL:\nFinal Detector;QUASI PEAK\nValues;3;\n" + FINALS)
    assert [(t.detector, *t.x) for t in found][1:] == [("quasi_peak", 900e3), (None, 154e3)]


def test_a_scan_detector_is_the_detector_of_its_trace():
    check(
        read(EXPORTS["rs-ascii"].replace("Detector;", "Scan Detector;").encode(), "a"), "rs-ascii"
    )


SPURIOUS = (
    "Type;FSV-7;\nMode;ANALYZER;SPURIOUS;\nx-Axis;LIN;\n{}TRACE 1:\nx-Unit;Hz;\ny-Unit;dBm;\n"
)


def test_sweep_ranges_keep_their_own_detectors():
    ranges = (
        "Range 1:\nStart;1e5;Hz\nStop;1e6;Hz\nRBW;1e4;Hz\nDetector;RMS;\n"
        "Range 2:\nStart;1e6;Hz\nStop;3e7;Hz\nRBW;1e5;Hz\nDetector;MAX PEAK;\n"
    )
    (trace,) = traces(SPURIOUS.format(ranges) + "Values;4;\n" + rows("{f};{a};"))
    assert (trace.detector, trace.rbw_hz) == (None, None)
    assert trace.ranges == (ScanRange(1e5, 1e4, "rms"), ScanRange(1e6, 1e5, "peak"))


def test_a_spurious_evaluation_gives_its_peaks_and_not_its_range_numbers():
    (trace,) = traces(
        SPURIOUS.format("")
        + "PeaksPerRange;25;\nValues;4;\n"
        + rows("{n};9000;30000000;10000;{f};{a};-20;PASS;")
    )
    assert (trace.x.tolist(), trace.values.tolist()) == (HERTZ, LEVELS)
    assert (trace.listed, trace.rbw_hz) == (True, 10_000)


def test_a_limit_line_is_not_taken_for_readings():
    with pytest.raises(Refusal, match="limit line"):
        traces("sep=;\nType;RS_LimitLineDefinition;\nNoOfPoints;4\n" + rows("{f};{a}"))


def test_siglent_traces_side_by_side_keep_their_own_detectors():
    found = traces(
        "Machine Module,SSA3021X\nY Axis Unit,dBuV\nNumber of Points,4\n"
        "Trace Name,Trace A,Trace Name,Trace B,\nTrace Type,Max Hold,Trace Type,Clear Write,\n"
        "Trace Detector,Pos Peak,Trace Detector,Average,\nTrace Data,,Trace Data,,\n"
        + rows("{f},{a},{f},{b},")
    )
    assert [(t.name, t.detector, t.values.tolist()) for t in found] == [
        ("Trace A", "peak", LEVELS),
        ("Trace B", "average", LOWER),
    ]


@pytest.mark.parametrize(
    ("averaged", "detector"),
    [("Voltage", "average"), ("Power(RMS)", "rms"), ("LogPwr(Video)", "log average")],
)
def test_keysights_average_detector_is_named_for_what_it_averages(averaged, detector):
    text = EXPORTS["keysight-x"].replace(
        "Detector,Peak", f"Average Type,{averaged}\nDetector,Average"
    )
    assert traces(text)[0].detector == detector


@pytest.mark.parametrize("row", ["{};45.250;", "{};45.250", "{};4.525e+01", "{};45,25"])
def test_an_export_cut_inside_its_last_row_is_refused(row):
    body = "\n".join(row.format(150_000 + 1000 * n) for n in range(20))
    text = RS_HEADER + "TRACE 1:\nValues;20;\n" + body
    assert traces(text)[0].values.tolist() == [45.25] * 20
    for lost in range(1, len(row.format(169_000))):
        with pytest.raises(Refusal, match="cut short"):
            traces(text[:-lost])


def test_a_last_level_that_lost_its_whole_fraction_is_refused():
    body = "".join(f"{150_000 + n};{45.125 + n / 4 + n % 2 / 8}\n" for n in range(19))
    with pytest.raises(Refusal, match="cut short"):
        traces(RS_HEADER + "TRACE 1:\nValues;20;\n" + body + "160000;4")


def test_an_export_cut_inside_the_next_traces_heading_is_refused():
    with pytest.raises(Refusal, match="cut short"):
        traces(EXPORTS["rs-ascii"].partition("Mode;BLANK")[0])


def test_one_detector_for_several_traces_is_not_pinned_on_the_first():
    text = EXPORTS["rs-ascii"].replace("Detector;CISPR AVERAGE;\n", "")
    assert [trace.detector for trace in traces(text)] == [None, None]


@pytest.mark.parametrize(
    ("old", "new"), [("MAX PEAK", "MIN PEAK"), ("CLR/WRITE", "MIN HOLD"), ("MAX PEAK", "Peak-")]
)
def test_a_minimum_never_passes_for_a_peak(old, new):
    assert traces(EXPORTS["rs-ascii"].replace(old, new))[0].detector not in ("peak", None)


@pytest.mark.parametrize(
    ("format", "old", "new"),
    [
        ("rs-ascii", "x-Unit;Hz", "x-Unit;s"),
        ("rs-handheld", "Frequency [Hz]", "Time [s]"),
        ("keysight-x", "Stop Frequency,30000000", "Stop Frequency,150000"),
        ("agilent-esa", "\nHz,", "\nSec,"),
        ("tektronix", "150000,Hz", "150000,s"),
        ("anritsu", "SPAN=29.85", "SPAN=0\nCENTER_FREQ=100"),
        ("rigol", ",Hz,", ",ms,"),
    ],
)
def test_zero_span_is_a_time_axis(format, old, new):
    assert {trace.axis for trace in traces(EXPORTS[format].replace(old, new))} == {"time"}


def test_points_that_were_never_swept_are_no_reading():
    (trace,) = traces(EXPORTS["keysight-x"].replace("36.125", "-893.0103"))
    np.testing.assert_array_equal(trace.values, [*LEVELS[:3], np.nan])


@pytest.mark.parametrize(
    "text",
    [
        "! FILETYPE CSV\n! DATA Freq,S21\n! FREQ UNIT Hz\n! XDATA UNIT Real\n"
        "! YDATA UNIT Imaginary\nBEGIN\n1e6,0.06,0.08\nEND\n",
        "! FILETYPE CSV\n! DATA Freq,S21\n! FREQ UNIT MHz\n! DATA UNIT dB\nBEGIN\n1,-20\nEND\n",
        "BEGIN CH1_DATA\nFreq(Hz),S21(REAL),S21(IMAG)\n1e6,0.06,0.08\nEND\n",
        "# Version 1.00\n#\nfreq[Hz];re:S21;im:S21;\n1E6;0,06;0,08;\n",
        "freq[Hz];mag:S21;ang:S21;\n1E6;0.1;45;\n",
        "Machine Module SVA1015X\nTrace Name,S21\nFormat,Log Mag\nTrace Data\nFrequency,"
        "Formatted Data\n1e6,-20\n",
    ],
)
def test_a_network_analysers_trace_comes_in_decibels(text):
    (trace,) = traces(text)
    assert (trace.name, trace.unit, trace.x[0]) == ("S21", "dB", 1e6)
    assert trace.values[0] == pytest.approx(-20)


def test_an_ena_trace_has_no_unit_and_no_column_of_zeros():
    (trace,) = traces(
        '"# Channel 1"\n"# Trace 2"\nFrequency, Formatted Data, Formatted Data\n'
        + rows("{f}, {a}, 0")
    )
    assert (trace.name, trace.unit, trace.values.tolist()) == ("Trace 2", None, LEVELS)


def test_a_tinysa_sweep_is_in_hertz_and_says_so():
    found = read(TINYSA.encode(), "part", Hints(frequency_unit="MHz"))
    assert (found.traces[0].x[-1], found.traces[0].unit) == (90e6, None)
    assert "hertz" in found.notes[0]


def test_a_headerless_sweep_that_may_be_in_kilohertz_is_not_taken_for_a_tinysa():
    text = "".join(f"{30_000 + 1000 * n}, -80.5\n" for n in range(971))
    with pytest.raises(Refusal, match="frequency_unit"):
        traces(text)


def test_msi_attenuation_becomes_a_level_below_the_peak():
    horizontal, vertical = traces(MSI)
    assert (horizontal.axis, horizontal.frequency_hz, horizontal.unit) == ("angle", 600e6, "dB")
    assert (horizontal.x.tolist(), horizontal.values.tolist()) == (
        [0, 90, 180, 270],
        [0, -12.5, -20, -13],
    )
    assert vertical.values.tolist() == [0, -21]


def test_the_summary_gives_count_span_and_null_for_no_reading():
    text = "Angle (deg),Level (dB)\n-90,-12\n0,---\nsee note\n90,-13\n"
    summary = summarise(read(text.encode(), "a.csv")).model_dump()
    (trace,) = summary["traces"]
    assert (trace["points"], trace["missing_points"], trace["span"]) == (3, 1, [-90, 90])
    assert (trace["frequencies_hz"], trace["angles_deg"]) == (None, [-90, 0, 90])
    assert trace["values"] == [-12, None, -13]
    assert (summary["skipped_count"], summary["skipped"][0]["line"], summary["ports"]) == (
        1,
        4,
        None,
    )
