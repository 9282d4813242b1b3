import numpy as np
import pytest

from limitline.model.refusal import Refusal
from limitline.model.traces import Hints
from limitline.readers import read
from tests.readers.exports import HERTZ, LEVELS, LOWER, rows

HEADER = "Frequency (MHz),Level (dBµV)\n"
BODY = rows("{mhz},{a}")
JAPANESE = "試験成績書\n\nＮｏ．,周波数［ＭＨｚ］,レベル（ｄＢμＶ）\n" + rows("{n},{mhz},{a}")
WIDE = str.maketrans("0123456789.-", "０１２３４５６７８９．－")


def table(text, encoding="utf-8", **hints):
    return read(text.encode(encoding), "table.csv", Hints(**hints))


def fault(text, **hints):
    with pytest.raises(Refusal) as refusal:
        table(text, **hints)
    return refusal.value.faults[0]


def check(found):
    (trace,) = found.traces
    assert (trace.x.tolist(), trace.values.tolist(), trace.unit) == (HERTZ, LEVELS, "dBµV")


FORMS = {
    "clean": HEADER + BODY,
    "no last newline": HEADER + BODY.rstrip(),
    "old Mac line ends": (HEADER + BODY).replace("\n", "\r"),
    "tabs": (HEADER + BODY).replace(",", "\t"),
    "bars": (HEADER + BODY).replace(",", " | "),
    "blanks": "Frequency (MHz)   Peak level (dBµV)\n" + rows("  {mhz}   {a}"),
    "blanks and a comment": "# freq MHz level dBuV\n" + rows("{mhz} {a}"),
    "blanks and a units row": "Freq Level\nMHz dBuV\n" + rows("{mhz} {a}"),
    "decimal commas": (HEADER + BODY).replace(",", ";").replace(".", ","),
    "quoted decimal commas": HEADER + rows('"{mhz}";"{a}"').replace(".", ",").replace(";", ","),
    "thousands commas": "Freq [Hz],Level [dBuV]\n" + rows('"{f:,}",{a}'),
    "thousands points": "Freq [Hz];Level [dBuV]\n"
    + rows("{f:,};{a}").translate(str.maketrans(",.", ".,")),
    "thousands spaces": "Freq [Hz];Level [dBuV]\n" + rows("{f:,};{a}").replace(",", "\u202f"),
    "full-width digits": HEADER + BODY.translate(WIDE),
    "minus sign": HEADER + BODY.replace("-", "−"),
    "triangle for minus": HEADER + BODY.replace("-", "▲"),
    "upper case": "FREQUENCY (MHZ),LEVEL (DBUV)\n" + BODY,
    "slashes": "f/MHz,U / dB(µV)\n" + BODY,
    "underscores": "freq_mhz,level_dbuv\n" + BODY,
    "camel case": "FreqMHz,LeveldBuV\n" + BODY,
    "units alone": "MHz,dBuV\n" + BODY,
    "units row": "Frequency,Level\n[MHz],dBuV\n" + BODY,
    "units in cells": "Frequency,Level\n150 kHz,45.25 dBuV\n500 kHz,41.5 dBuV\n"
    "5 MHz,-3.75 dBuV\n30MHz,36.125dBuV\n",
    "titles": "Mains scan, line L\nDate,2026-11-30\nTemperature,23,Humidity,50\n"
    "Start frequency,0.15,MHz\n\n" + HEADER + BODY,
    "index column": "," + HEADER + rows("{n},{mhz},{a}"),
    "channel names": "ch,中心周波数(MHz),レベル(dBμV)\n" + rows("U{n},{mhz},{a}"),
    "level first": "Level (dBuV),Frequency (MHz)\n" + rows("{a},{mhz}"),
    "empty rows": HEADER + BODY.replace("\n", "\n,\n\n"),
    "descending": HEADER + "".join(reversed(BODY.splitlines(keepends=True))),
    "report columns": "Freq (MHz),Level (dBuV),Corr. (dB),Limit (dBuV),Margin (dB),"
    "Azimuth (deg),Result\n" + rows("{mhz},{a},10.1,56,3,{n},OK"),
    "an offset column": "Freq (MHz),Offset (kHz),Level (dBuV)\n" + rows("{mhz},{n},{a}"),
    "broken headings": '"周波数\n(MHz)","レベル\n(dBμV)"\n' + BODY,
    "labelled units row": "周波数,レベル\n単位:MHz,単位:dBμV\n" + BODY,
    "totals": "No.," + HEADER + rows("{n},{mhz},{a}") + "Total,35.65,119.125\n",
    "on its side": "Scan\n周波数,MHz,0.15,0.5,5,30\nレベル,dBμV,45.25,41.5,-3.75,36.125\n",
    "japanese": JAPANESE,
}


@pytest.mark.parametrize("form", FORMS)
def test_a_table_as_people_save_it_reads_like_the_clean_one(form):
    check(table(FORMS[form]))


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932", "euc-jp"]
)
def test_japanese_headers_in_every_encoding(encoding):
    found = table(JAPANESE, encoding)
    check(found)
    assert found.traces[0].name == "レベル"


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_unmarked_utf16_with_hardly_any_ascii(encoding):
    check(table("周波数［ＭＨｚ］,レベル（ｄＢμＶ）\n" + BODY.translate(WIDE), encoding))


def test_a_western_code_page_is_not_taken_for_shift_jis():
    found = table("Fréquence (MHz),Störpegel (dBµV)\n" + BODY, "cp1252")
    check(found)
    assert found.traces[0].name == "Störpegel"


def test_a_stated_encoding_is_used():
    data = ("MHz,Уровень (dBuV)\n" + BODY).encode("koi8-r")
    assert read(data, "a.csv", Hints(encoding="koi8-r")).traces[0].name == "Уровень"


@pytest.mark.parametrize(
    ("heading", "unit", "detector"),
    [
        ("QP [dBµV]", "dBµV", "quasi_peak"),
        ("Quasi-Peak (dB(µV/m))", "dBµV/m", "quasi_peak"),
        ("準尖頭値dBμV", "dBµV", "quasi_peak"),
        ("Peak", None, "peak"),
        ("MaxPeak-MaxHold (dBm)", "dBm", "peak"),
        ("平均値", None, "average"),
        ("Level AV", None, "average"),
        ("Min Peak", None, "Min Peak"),
        ("Sample 1 (dB)", "dB", None),
        ("E (V) dBuV/m", "dBµV/m", None),
        ("Antenna factor (dB/m)", "dB/m", None),
        ("Phase noise (dBc/Hz)", "dBc/Hz", None),
        ("Density (dBm/Hz)", "dBm/Hz", None),
        ("VSWR", "1", None),
    ],
)
def test_a_heading_gives_unit_and_detector(heading, unit, detector):
    (trace,) = table(f"Frequency (MHz),{heading}\n{BODY}").traces
    assert (trace.unit, trace.detector) == (unit, detector)


@pytest.mark.parametrize("other", ["Limit (dBuV)", "Margin (dB)"])
@pytest.mark.parametrize("group", ["{},,", ",{},", ",,{}"])
@pytest.mark.parametrize("other_group", ["{},,", ",{},", ",,{}"])
@pytest.mark.parametrize("level_first", [True, False])
@pytest.mark.parametrize("axis_first", [True, False])
def test_a_heading_over_any_column_of_its_group_names_them_all(
    other, group, other_group, level_first, axis_first
):
    axis = ["Frequency", "MHz", "0.15", "0.5"]
    levels = [group.format("Level (dBuV)"), "PK,QP,AV", "75,70,60", "45,41,30"]
    others = [other_group.format(other), "PK,QP,AV", "79,66,56", "73,56,46"]
    parts = [levels, others] if level_first else [others, levels]
    parts = [axis, *parts] if axis_first else [*parts, axis]
    found = table("".join(",".join(line) + "\n" for line in zip(*parts, strict=True)))
    assert [(trace.detector, trace.unit, trace.values.tolist()) for trace in found.traces] == [
        ("peak", "dBµV", [75, 45]),
        ("quasi_peak", "dBµV", [70, 41]),
        ("average", "dBµV", [60, 30]),
    ]


@pytest.mark.parametrize(
    ("top", "below"),
    [
        ("Limit (dBuV),,,,Level (dBuV)", "PK,QP,AV,QP,AV"),
        (",Limit (dBuV),,,Level (dBuV)", "QP,AV,PK,QP,AV"),
        (",,Limit (dBuV),,Level (dBuV)", "PK,QP,AV,PK,AV"),
        (",,,,Limit (dBuV)", "PK,QP,AV,QP,AV"),
    ],
)
def test_headings_that_leave_a_column_in_doubt_are_refused(top, below):
    text = f"Frequency,{top}\nMHz,{below}\n0.15,79,66,56,70,60\n0.5,73,56,46,41,30\n"
    assert "Repeat the heading" in fault(text).detail


def test_a_heading_with_nothing_under_it_names_one_column():
    header = "Frequency,Line,,Limit (dBuV),,Level (dBuV)\nMHz,,QP,AV,QP,AV\n"
    found = table(header + "0.15,L1,66,56,70,60\n0.5,L1,56,46,41,30\n")
    assert [trace.values.tolist() for trace in found.traces] == [[70, 41], [60, 30]]


def test_levels_with_no_heading_do_not_take_that_of_the_limits_beside_them():
    found = table("Frequency,,,Limit,\nMHz,QP,AV,QP,AV\n0.15,70,60,66,56\n0.5,41,30,56,46\n")
    assert [trace.values.tolist() for trace in found.traces] == [[70, 41], [60, 30]]


def test_a_limit_under_a_merged_heading_is_never_a_reading():
    text = "周波数,測定値 (dBμV),,限度値 (dBμV),\n(MHz),QP,AV,QP,AV\n" + rows("{mhz},{a},{b},56,46")
    found = [(t.detector, t.unit, t.values.tolist()) for t in table(text).traces]
    assert found == [("quasi_peak", "dBµV", LEVELS), ("average", "dBµV", LOWER)]


def test_a_neighbour_never_stands_in_for_an_empty_column_of_readings():
    (trace,) = table("Freq (MHz),Level,Factor,Limit\n" + rows("{mhz},,10,56")).traces
    assert np.isnan(trace.values).all()


def test_traces_side_by_side_keep_their_own_frequencies():
    peak, final = table("f (MHz),Peak,,f (kHz),QP\n1,50,,2000,47\n2,51,,,\n3,52,,,\n").traces
    assert (peak.x.tolist(), final.x.tolist(), final.values.tolist()) == (
        [1e6, 2e6, 3e6],
        [2e6],
        [47],
    )


def test_a_detector_column_parts_the_rows_into_traces():
    text = "Frequency (MHz),Level (dBuV),Detector\n1,50,QP\n1,40,AV\n2,51,QP\n"
    found = [(t.detector, t.x.tolist(), t.values.tolist()) for t in table(text).traces]
    assert found == [("quasi_peak", [1e6, 2e6], [50, 51]), ("average", [1e6], [40])]


def test_a_channel_offset_between_tabs_is_no_thousand():
    assert table("MHz\tdB\n470\t4\n471.125\t5\n").traces[0].x.tolist() == [470e6, 471.125e6]


def test_lines_above_the_table_state_detector_and_bandwidth():
    (trace,) = table("Detector: Quasi-peak\nRBW,9,kHz\n" + HEADER + BODY).traces
    assert (trace.detector, trace.rbw_hz) == ("quasi_peak", 9000)


@pytest.mark.parametrize(
    "text",
    [
        "周波数,600,MHz\n角度（度）,相対レベル(dB)\n-90,-12\n0,0\n90,-13\n",
        "Azimuth,Gain at 600 MHz\n-90,-12\n0,0\n90,-13\n",
        "Angle [°],600MHz\n-90,-12\n0,0\n90,-13\n",
        "Frequency (MHz),Theta (deg),Gain (dBi)\n600,-90,-12\n600,0,0\n600,90,-13\n",
    ],
)
def test_an_angle_table_is_a_pattern_at_its_frequency(text):
    (trace,) = table(text, frequency_unit="MHz").traces
    assert (trace.axis, trace.x.tolist(), trace.frequency_hz) == ("angle", [-90, 0, 90], 600e6)
    assert trace.values.tolist() == [-12, 0, -13]


def test_megahertz_land_exactly_on_their_hertz():
    assert table(HEADER + "4.1,1\n1032.23,2\n").traces[0].x.tolist() == [4_100_000, 1_032_230_000]


@pytest.mark.parametrize(
    "cell", ["-1.#J", "nan", "---", "", "#N/A", "-inf", "inf", "9.91E37", "-999", "－"]
)
def test_a_placeholder_is_no_reading(cell):
    (trace,) = table(HEADER + BODY.replace("41.5", cell)).traces
    np.testing.assert_array_equal(trace.values, [45.25, np.nan, -3.75, 36.125])


def test_an_empty_cell_between_tabs_does_not_shift_the_columns():
    peak, average = table("MHz\tPeak\tAV\n1\t\t30\n2\t50\t31\n").traces
    np.testing.assert_array_equal([peak.values, average.values], [[np.nan, 50], [30, 31]])


def test_skipped_rows_are_counted_and_located():
    found = table(HEADER + BODY + HEADER + "Max,45.25\n")
    check(found)
    assert (found.skipped_count, [row.line for row in found.skipped]) == (2, [6, 7])


def test_a_long_table_keeps_every_point_around_an_odd_row():
    lines = [f"{n},{n % 90}.5" for n in range(1, 40_001)]
    lines[29_999] = "30000,---"
    (trace,) = table(HEADER + "\n".join(lines)).traces
    expected = np.where(trace.x == 30_000e6, np.nan, np.arange(1, 40_001) % 90 + 0.5)
    np.testing.assert_array_equal(trace.values, expected)


@pytest.mark.parametrize(
    ("text", "line", "field"),
    [
        ("Frequency,Level (dBµV)\n" + BODY, 1, "frequency_unit"),
        (BODY, 1, "frequency_unit"),
        ("f (MHz)\tLevel\n10\t3\n1,234\t4\n", 3, "decimal"),
        ("f (MHz);Level\n1.234;4\n", 2, "decimal"),
        ("f (MHz)\tLevel\n950\t3\n1.000\t4\n", 3, "decimal"),
        ("f (MHz);Level\n1,5;4\n2;4.5\n", 3, "decimal"),
    ],
)
def test_what_is_ambiguous_names_the_field_that_settles_it(text, line, field):
    found = fault(text)
    assert (found.file, found.line, found.field) == ("table.csv", line, field)
    assert found.choices


@pytest.mark.parametrize(("decimal", "hertz"), [(".", 1234e6), (",", 1.234e6)])
def test_the_hints_settle_it(decimal, hertz):
    assert table("1,234\t4\n", decimal=decimal, frequency_unit="MHz").traces[0].x[0] == hertz


def test_a_frequency_unit_that_contradicts_the_header_is_refused():
    assert fault(HEADER + BODY, frequency_unit="kHz").field == "frequency_unit"


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        (HEADER + "0,15,45,25\n0,5,41,5\n", "4 cells", 2),
        (HEADER + "900,45\n1,000,41\n", "3 cells", 3),
        (HEADER + "1,45\n2O,80\n3,45\n", "'2O' in column 1", 3),
        (HEADER + ",80\n2,45\n3,45\n", "Column 1 is empty", 2),
        (HEADER + "1,45\n2,OVLD\n", "'OVLD' in column 2", 3),
        (HEADER + "1,45\n2,>80\n", "'>80' in column 2", 3),
        (HEADER + "1,45\n2,-60 dBm\n", "is in dBm", 3),
        (HEADER + BODY + "Frequency (kHz),Level (dBm)\n150,-60\n", "second table", 6),
        ("Frequency (MHz),Limit (dBµV)\n" + BODY, "no column of readings", 1),
        ("Frequency (x10 MHz),Level\n" + BODY, "x10 MHz", 1),
        ("1,100,45\n2,200,44\n3,300,46\n", "number the rows", 1),
        (
            "MHz,Angle,dB\n" + "".join(f"{f},{a},-3\n" for f in (470, 710) for a in range(40)),
            "several frequencies",
            1,
        ),
        ('"Frequency\n(MHz)",Level\n1,45\n2,x\n', "'x' in column 2", 4),
        ("MHz,Level,\n1,45,dBuV\n2,46,dBuV\n3,-60,dBx\n", "no known unit", 4),
        (HEADER, "No rows", 1),
    ],
)
def test_a_row_that_could_be_misread_is_refused(text, cause, line):
    found = fault(text)
    assert cause in found.detail
    assert found.line == line
