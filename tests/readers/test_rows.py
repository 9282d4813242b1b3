"""Every row that may hold a reading is read, reported as unread, or refused."""

import numpy as np
import pytest

from limitline.model.refusal import Refusal
from limitline.model.traces import Hints
from limitline.readers import read
from tests.readers.exports import EXPORTS
from tests.readers.test_tables import fault, table

HEADER = "Frequency (MHz),QP (dBuV),AV (dBuV)\n"
ABOVE, BELOW = "0.20,45.14,30.20\n0.65,44.00,31.00\n", "12.00,41.00,30.00\n20,40,29\n"


@pytest.mark.parametrize(
    "row",
    [
        "※6.87,70.25,35.50",
        "#6.87,70.25,35.50",
        "####,70.25,35.50",
        "spurious,70.25,35.50",
        "over limit,70.25,35.50",
        "規格外,70.25,35.50",
        "clock frequency,70.25,35.50",
        "第三高調波,>70.25,",
        "spur,70.25 (NG),",
        "※6.87 70.25 35.50",
        "70.25,35.50",
        "70.25",
        "spur,,,6.87,70.25",
        "Max,70.25,31.00",
        "Average,44.5,30.05",
        "6.87,inf,35.50",
        "6.87,9.9E37,35.50",
        "6.87,#REF!,35.50",
    ],
)
@pytest.mark.parametrize(
    ("above", "below"), [("", ABOVE + BELOW), (ABOVE, BELOW), (ABOVE + BELOW, "")]
)
def test_a_row_that_may_hold_a_reading_is_unread(row, above, below):
    found = table(f"{HEADER}{above}{row}\n{below}")
    assert [unread.line for unread in found.unread] == [2 + above.count("\n")]
    assert (found.unread_count, found.summary_count) == (1, 0)
    assert np.nanmax(found.traces[0].values) == 45.14


@pytest.mark.parametrize(
    "row",
    [
        "Max,45.1,31",
        "最小値,40,29",
        "Mean,42.54,30.05",  # 170.14 / 4 and 120.2 / 4.
        "Total,170.14,120.2",
        "合計,170.14,120.2",
    ],
)
@pytest.mark.parametrize("numbered", [False, True])
def test_a_row_of_totals_is_set_aside(row, numbered):
    text = HEADER + ABOVE + BELOW
    if numbered:
        text = "".join(f"{n or 'No.'},{line}\n" for n, line in enumerate(text.splitlines()))
        row = row.replace(",", ",20,", 1)
    found = table(f"{text}{row}\n")
    assert (len(found.traces[0].x), found.unread_count, found.summary_count) == (4, 0, 1)


def test_a_reading_labelled_as_a_mean_under_row_numbers_is_unread():
    assert table("No.,MHz,dBuV\n1,1,40\n2,2,41\nAverage,6.87,70.25\n").unread_count == 1


@pytest.mark.parametrize(
    "row",
    [
        "Limit,56,46",
        "Temperature (°C),23",
        "Date,2026-11-30",
        "Checked at,23 °C",
        "※ 3 m, max hold",
    ],
)
def test_a_remark_or_a_setting_holds_no_reading(row):
    for text in (f"{row}\n{HEADER}{ABOVE}", f"{HEADER}{ABOVE}{row}\n"):
        assert table(text).unread_count == 0


def test_a_row_without_its_last_cell_is_read_where_it_keeps_its_place():
    found = table(f"{HEADER}{ABOVE}6.87,70.25\n{BELOW}")
    assert (found.unread_count, found.traces[0].values[2]) == (0, 70.25)


def test_between_blanks_a_short_row_does_not_say_which_cell_it_lacks():
    assert table(f"{HEADER}{ABOVE}6.87,70.25\n{BELOW}".replace(",", "  ")).unread_count == 1


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (f"Scan\n※6.87,70.25,35.50\n\n{HEADER}{ABOVE}", 2),
        (f"6.\x0087,70.25,35.50\n{HEADER}{ABOVE}", 1),
        (f"Scan\n6.87,####,\n{HEADER}{ABOVE}", 2),
        (f"Scan\n,70.25,35.50\n{HEADER}{ABOVE}", 2),
        (f"Scan\n,6.87,70.25,35.50\n{HEADER}{ABOVE}", 2),
        (f"Scan\n6.87;70.25;35.50\n{HEADER}{ABOVE}", 2),
        ("L,6.87,70.25\nLine,MHz,dBuV\nL,1,40\n", 1),
        (f"spur,70.25,35.5\n{ABOVE}", 1),
        ("9,False,1,600000,70,70,---,0,9000,\n" + EXPORTS["keysight-signal-list"], 1),
        (EXPORTS["fieldfox"] + "600000,70,0\n", 12),
        (EXPORTS["keysight-x"].replace("DATA", "600000,70\nDATA"), 13),
        ("0.1 -3 0 -9 0 -9 0 -3 0\n" + EXPORTS["touchstone"], 1),
        (EXPORTS["touchstone"].replace("\n5.0", "\n!5.0"), 5),
    ],
)
def test_a_row_outside_the_table_is_unread(text, line):
    found = read(text.encode(), "a.s2p" if "R 75" in text else "a.csv", Hints(frequency_unit="MHz"))
    assert [row.line for row in found.unread] == [line]


def test_a_row_of_levels_above_the_frequencies_of_a_table_on_its_side_is_read():
    found = table("RBW,9 kHz\nQP (dBuV),70,41,42\nMHz,1,2,3\nAV (dBuV),30,31,32\n")
    assert {t.detector: (t.values[0], t.rbw_hz) for t in found.traces} == {
        "quasi_peak": (70, 9000),
        "average": (30, 9000),
    }


@pytest.mark.parametrize("control", "\x00\x01\x08\x0b\x0c\r\x1a\x1c\x1f\x7f\x85")
@pytest.mark.parametrize("cell", ["7{}.25", "{}0.25", "7{}0.25"])
def test_a_control_character_inside_a_number_is_refused(control, cell):
    found = fault(f"{HEADER}{ABOVE}6.87,{cell.format(control)},35.50\n{BELOW}")
    assert ("control character" in found.detail, found.line) == (True, 4)


@pytest.mark.parametrize("blank", ["\n", ",,\r\n", '"",""\n'])
def test_a_great_many_empty_rows_change_nothing_but_the_line_numbers(blank):
    empty = blank * 200_000
    found = table(f"{HEADER}{ABOVE}{empty}{BELOW}{empty}spur,70,35\n")
    assert (len(found.traces[0].x), found.unread[0].line) == (4, 400_006)
    with pytest.raises(Refusal, match="line 200002: 'x'"):
        table(f"{empty}{HEADER}1,x,2\n")
