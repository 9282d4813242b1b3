"""Settings, wherever a file states them."""

from datetime import date

import pytest

from limitline.model.refusal import Refusal
from limitline.model.traces import ScanRange
from limitline.readers import read
from limitline.readers.dates import date_in
from tests.readers.exports import EXPORTS, FREQUENCY_SCAN, LEVELS, LOWER, rows
from tests.readers.test_tables import BODY, HEADER, fault, table


def receiver(line):
    return table(EXPORTS["rs-ascii"].replace("Scan Count;1;", line))


@pytest.mark.parametrize(
    "text",
    [
        "30.Nov 26",
        "2026/11/30 09:00",
        "令和8年11月30日",
        "Mon Nov 30 13:49:22 2026",
        "Monday, 30 November 2026 05:47",
        "UTC 11/30/2026, 5:37:19 PM",
        "30 / 11 / 2026",
    ],
)
def test_a_date_as_instruments_write_it(text):
    assert date_in(text) == date(2026, 11, 30)


@pytest.mark.parametrize("text", ["05/06/2026", "26/11/30", "31.02.2026", "soon"])
def test_a_date_that_is_in_doubt_is_not_guessed(text):
    assert date_in(text) is None


def test_an_export_names_its_day_and_its_instrument():
    found = receiver("Date;30.Nov 26;")
    assert (found.measured_on, found.instrument) == (date(2026, 11, 30), "ESR-3")


def test_a_tables_model_and_calibration_date_are_not_those_of_the_test():
    found = table(
        "Model,TV-1\nCal. date,2026-01-05\n測定日,2026/11/30\n測定器,R1\n" + HEADER + BODY
    )
    assert (found.measured_on, found.instrument) == (date(2026, 11, 30), "R1")


@pytest.mark.parametrize(
    ("line", "transducer"),
    [
        ("Transducer;;;;;;;;", None),
        ("Transducer;OFF;", None),
        ("Primary Transducer;- - -;", None),
        ("Transducer;;LISN-A;;;", "Transducer: LISN-A"),
        ("Apply Corrections;ON;", "Apply Corrections: ON"),
    ],
)
def test_a_transducer_that_the_instrument_applied(line, transducer):
    assert {trace.transducer for trace in receiver(line).traces} == {transducer}


@pytest.mark.parametrize(
    ("text", "overloaded"),
    [
        ("Overload,Yes\n{header}{body}", True),
        ("Status: IF Overload\n{header}{body}", True),
        ("{header}{body}OVLD\n", True),
        ("MHz,dBuV,Remark\n1,40,\n2,41,OVLD\n", True),
        ("MHz,dBuV,Overload\n1,40,0\n2,41,1\n", True),
        ("MHz,dBuV,Overload\n1,40,0\n2,41,FALSE\n", False),
        ("Overload,OFF\n{header}{body}", False),
        ("Overload test, no overload\n{header}{body}", False),
    ],
)
def test_an_overload_flag(text, overloaded):
    (trace,) = table(text.format(header=HEADER, body=BODY)).traces
    assert trace.overloaded == overloaded


@pytest.mark.parametrize(
    "title",
    [
        "Resolution Bandwidth,9000,Hz\nDetector Type,Quasi Peak",
        "RBW=9kHz, Detector=QP",
        "RBW (kHz),9\n検波方式,準尖頭値",
        "# RBW 9 kHz  VBW 30 kHz  Detector: Quasi-peak",
    ],
)
def test_a_title_gives_every_trace_its_detector_and_bandwidth(title):
    found = table(f"{title}\nMHz,L (dBuV),N (dBuV)\n" + rows("{mhz},{a},{b}"))
    assert [(t.detector, t.rbw_hz) for t in found.traces] == [("quasi_peak", 9000)] * 2


def test_a_title_gives_the_units():
    (trace,) = table("Frequency Unit,MHz\nY Unit,dBuV\nFrequency,Level\n" + BODY).traces
    assert (trace.x[0], trace.unit) == (150e3, "dBµV")


def test_a_sweep_is_as_long_as_its_title_says_but_its_peaks_need_not_be():
    assert "cut short" in fault(f"Points,5\n{HEADER}1,40\n2,40\n3,40\n4,40\n").detail
    assert len(table(f"Points,1001\n{HEADER}{BODY}").traces[0].x) == 4


def test_a_frequency_scan_gives_each_trace_its_detector_and_each_range_its_bandwidth():
    found = table(FREQUENCY_SCAN)
    assert [(t.name, t.detector, t.values.tolist()) for t in found.traces] == [
        ("Trace 1", "quasi_peak", LEVELS),
        ("Trace 2", "average", LOWER),
    ]
    assert found.traces[1].ranges == (ScanRange(150e3, 200), ScanRange(500e3, 9000))
    assert (found.instrument, found.unread_count) == ("N9038A", 0)
    with pytest.raises(Refusal, match="cut short"):
        table(FREQUENCY_SCAN.rpartition("30000000")[0])


def test_a_signal_list_keeps_two_columns_of_one_detector_that_differ():
    found = table("SIG,FREQ,QPD AMPL,QPD AMPL\n" + rows("{n},{f},{b},{a}"))
    assert [trace.values.tolist() for trace in found.traces] == [LOWER, LEVELS]


def test_the_spot_readings_of_a_tektronix_scan_are_a_list_of_finals():
    results = (
        "spotdetector1 Enabled,true,\nDetector Type,QuasiPeak,\n[Results]\n"
        ",Range,Freq Abs,,Scan Detector 1 Ampl,,Spot Detector 1 Ampl,,\n"
        "1,C,500000,Hz,41.5,dBuV,39,dBuV,\n2,C,150000,Hz,45.25,dBuV,--,dBuV,\n\n[Traces]"
    )
    spot = table(EXPORTS["tektronix"].replace("[Traces]", results)).traces[-1]
    assert (spot.detector, spot.listed, spot.unit) == ("quasi_peak", True, "dBµV")
    assert (spot.x.tolist(), spot.values.tolist()) == ([500e3], [39])


@pytest.mark.parametrize("preamble", ["A.02.06,N9020A\n503,01\n", "\n503,01\n", "\n\n"])
def test_the_preamble_of_a_keysight_correction_holds_no_point(preamble):
    text = EXPORTS["keysight-correction"].replace("A.02.06,N9020A\n503,01\n", preamble)
    found = read(text.encode(), "a.csv")
    assert (found.format, found.unread_count) == ("keysight-correction", 0)


def test_a_plain_table_may_be_titled_amplitude_correction():
    found = table("Amplitude Correction\nFrequency (MHz),Correction (dB)\n30,1.5\n100,2.5\n")
    assert found.traces[0].values.tolist() == [1.5, 2.5]


def test_a_fixed_offset_is_noted_only_when_it_is_on():
    off = EXPORTS["aim-tti"]
    assert read(off.encode(), "a.csv").notes == ()
    assert "-010.0dB" in read(off.replace("Off,", "On,").encode(), "a.csv").notes[0]
