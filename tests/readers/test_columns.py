"""Which columns and sections of a table become traces."""

import pytest

from limitline.model.refusal import Refusal
from limitline.model.traces import ScanRange
from tests.readers.test_tables import fault, table


def kinds(header, *rows):
    found = table(f"Frequency (MHz),{header}\n" + "".join(f"{row}\n" for row in rows))
    return [trace.kind for trace in found.traces]


@pytest.mark.parametrize(
    "heading",
    [
        "Corr. Level (dBµV)",
        "補正込レベル",
        "補正込レベル (dBµV)",
        "Corr. Gain (dB)",
        "Level incl. uncertainty (dBµV)",
        "QP (limit 60) [dBµV]",
        "Phase L (mV)",
        "Level at max height",
        "Spec An (dBm)",
    ],
)
def test_a_level_is_read_whatever_else_its_heading_mentions(heading):
    assert kinds(f"{heading},Limit (dBµV),Margin (dBµV)", "1,70,60,-10") == ["reading"]


@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [
        ("Level (dBuV),Corr. Level (dBuV)", "1,49,59", "raw reading"),
        ("読み値 (dBuV),補正値 (dB),補正込レベル (dBuV)", "1,49,10,59", "raw reading"),
        ("Reading (dBuV),Level (dBuV)", "1,49,59", "raw reading"),
        ("QP (dBuV),Result (dBuV)", "1,49,59", "raw reading"),
        ("QP (dBuV),LISN factor (dB),Cable factor (dB),U (dBuV)", "1,49,9,1,59", "raw reading"),
        ("Reading (dBuV),Factor (dB)", "1,49,10", "raw correction"),
        ("Reading (dBuV),Factor (dB)", "1,49,0", "reading"),
        ("QP (dBuV),AV (dBuV),Corr. (dB)", "1,49,39,10", "reading reading"),
        ("Gain (dBi),AF (dB/m)", "1,2,18", "reading correction"),
    ],
)
def test_a_raw_reading_is_told_from_a_corrected_one(header, row, expected):
    assert kinds(header, row) == expected.split()


def test_a_column_that_is_empty_at_first_is_read():
    body = "".join(f"{n},40,\n" for n in range(1, 90))
    _, final = table(f"MHz,Peak (dBuV),Final\n{body}90,41,70\n").traces
    assert final.values[-1] == 70


@pytest.mark.parametrize("second", [",3m,10m", ",3 m,10 m", ",25 °C,40 °C", "(MHz),0°,60°"])
def test_a_second_header_row_names_the_columns_under_a_merged_heading(second):
    found = table(f"f [MHz],Gain [dBi],\n{second}\n30,1,2\n40,3,4\n")
    names = [f"Gain {name}" for name in second.split(",")[1:]]
    assert [(t.name, t.unit, t.values[0]) for t in found.traces] == [
        (names[0], "dBi", 1),
        (names[1], "dBi", 2),
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[Tx]\n{h}1,5\n2,6\n[Rx]\n{h}3,7\n", {"Tx": [5, 6], "Rx": [7]}),
        ("{h}Tx\n1,5\n2,6\nRx\n1,7\n2,8\n", {"Tx": [5, 6], "Rx": [7, 8]}),
        ("{h}1,5\n2,6\n{h}1,7\n2,8\n", {"Loss": [5, 6], "Loss #2": [7, 8]}),
        ("A\n{h}1,5\n2,6\nMax,6\nB\n{h}1,7\n2,8\nMax,8\n", {"A": [5, 6], "B": [7, 8]}),
        ("Trace\n{h}1,5\n2,6\nLimit\n{h}1,9\n2,9\n", {"Trace": [5, 6]}),
        ("Report\n{h}1,5\n2,6\nPage 2\n{h}3,7\n", {"Loss": [5, 6, 7]}),
        ("{h}2,5\n3,6\nchanged the cable\n1,7\n", {"Loss": [7, 5, 6]}),
    ],
)
def test_sections_are_traces_of_their_own_but_pages_are_not(text, expected):
    found = table(text.format(h="Frequency (MHz),Loss (dB)\n"))
    assert {trace.name: trace.values.tolist() for trace in found.traces} == expected
    assert found.unread_count == 0


def test_each_section_has_its_own_settings():
    first, second = table(
        "Line: L\nDetector: QP\nRBW,9,kHz\nMHz,dBuV\n1,41\nLine: N\nRBW,120,kHz\nMHz,dBuV\n1,42\n"
    ).traces
    assert [(t.conditions["line"], t.detector, t.rbw_hz) for t in (first, second)] == [
        ("L", "quasi_peak", 9e3),
        ("N", "quasi_peak", 120e3),
    ]


def test_a_table_titled_as_a_limit_is_refused():
    assert "limit line" in fault("Limit Line\nMHz,dBuV\n1,56\n5,56\n").detail


def test_a_list_of_emissions_may_give_the_azimuth_of_each():
    (trace,) = table("MHz,dBuV/m,Azimuth (deg)\n48,30,0\n96,31,90\n96,28,0\n144,32,180\n").traces
    assert len(trace.x) == 4


def test_two_angles_of_a_pattern_are_not_one_cut():
    body = "".join(f"{theta},{phi},-3\n" for phi in (0, 90) for theta in (0, 60, 120))
    assert "several angles" in fault(f"Theta,Phi,Gain (dBi)\n{body}").detail


def test_a_column_of_bandwidths_gives_each_row_its_own():
    (trace,) = table("MHz,dBuV,RBW (kHz)\n1,40,9\n50,41,120\n").traces
    assert trace.ranges == (ScanRange(1e6, 9e3), ScanRange(50e6, 120e3))


def test_pairs_of_numbers_that_are_no_frequencies_are_not_asked_for_a_unit():
    assert fault("0.06,0.08\n-0.07,0.08\n").field is None


@pytest.mark.parametrize(
    "heading", ["Corr (dBuV)", "Level+Factor (dBuV)", "Level w/ CF", "Factor applied (dBuV)"]
)
def test_a_corrected_level_under_a_short_heading_makes_its_neighbour_raw(heading):
    found = table(f"MHz,Level (dBuV),{heading}\n1,50,60.1\n2,51,61.3\n")
    assert [trace.kind for trace in found.traces] == ["raw", "reading"]


def test_between_commas_a_column_without_a_heading_is_read_where_it_is_no_piece_of_a_number():
    found = table("MHz,Correction (dB/m)\n30,18.0,12.0\n130,19.0,13.0\n")
    assert [(t.kind, t.values[0]) for t in found.traces] == [("correction", 18), ("unheaded", 12)]
    with pytest.raises(Refusal, match="put them in quotes"):
        table("MHz,Correction (dB/m)\n1,030,18.0\n1,130,19.0\n")
