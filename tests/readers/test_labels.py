"""Rows that say which line, polarisation or port they were taken on."""

import pytest

from tests.readers.test_tables import fault, table


def labelled(text):
    return [(t.conditions, t.values.tolist()) for t in table(text).traces]


@pytest.mark.parametrize(
    ("heading", "words", "name", "values"),
    [
        ("Line", "L1 N l1", "line", "L N"),
        ("Phase", "Live Neutral L", "line", "L N"),
        ("測定相", "Ｌ相 Ｎ相 Ｌ相", "line", "L N"),
        ("Wire", "L N L", "line", "L N"),
        ("Ant. Pol. (H/V)", "Hor. Vert. H", "polarization", "H V"),
        ("偏波", "水平 垂直 水平", "polarization", "H V"),
        ("Port", "out1 out2 OUT1", "port", "out1 out2"),
    ],
)
def test_a_column_of_labels_parts_the_rows(heading, words, name, values):
    body = "".join(f"{n},{40 + n},{word}\n" for n, word in enumerate(words.split(), 1))
    first, second = values.split()
    assert labelled(f"MHz,dBuV,{heading}\n{body}") == [
        ({name: first}, [41, 43]),
        ({name: second}, [42]),
    ]


def test_a_ditto_mark_repeats_the_label_above():
    assert labelled("Line,MHz,dBuV\nL,1,41\nN,1,42\n〃,2,43\n")[1] == ({"line": "N"}, [42, 43])


@pytest.mark.parametrize("header", ["L,N", "QP (L1),AV (N)", "L相 (dBuV),N相 (dBuV)"])
def test_headings_name_the_lines_of_their_columns(header):
    assert labelled(f"MHz,{header}\n1,41,42\n") == [({"line": "L"}, [41]), ({"line": "N"}, [42])]


@pytest.mark.parametrize(
    ("title", "conditions"),
    [
        ("Line: N", {"line": "N"}),
        ("Mains scan on line L1", {"line": "L"}),
        ("偏波,垂直", {"polarization": "V"}),
        ("Line: L, N", {}),
        ("Line voltage: 100 V", {}),
    ],
)
def test_a_title_labels_the_table_if_it_names_one_value(title, conditions):
    assert labelled(f"{title}\nMHz,Level (V)\n1,41\n") == [(conditions, [41])]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Line,MHz,dBuV\nL,1,41\n,2,90\nN,1,42\n", "Reading 2 of 'dBuV' has no line"),
        ("MHz,dBuV,Det\n1,41,QP\n2,90,QP*\n", "known detectors"),
        ("MHz,dBuV\n1,41\n垂直\n1,42\n", "another polarization"),
    ],
)
def test_rows_whose_label_is_in_doubt_are_refused(text, cause):
    assert cause in fault(text).detail
