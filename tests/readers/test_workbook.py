import io
import zipfile

import pytest

from limitline.model.refusal import MAX_BYTES, Refusal, TooLarge
from limitline.model.traces import Hints
from limitline.readers import read
from tests.readers.exports import workbook

TABLE = [
    ["試験成績書"],
    [],
    [None, "周波数\n(MHz)", "損失 [dB]"],
    [None, 10, 1.234],
    [None, "７７０", 3.9],
]
SHEET = "xl/worksheets/sheet1.xml"


def edited(data, part, old, new):
    saved = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        assert old in source.read(part)
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, content.replace(old, new) if name == part else content)
    return saved.getvalue()


@pytest.mark.parametrize("decimal", [None, ".", ","])
def test_a_sheets_numbers_are_taken_as_they_are(decimal):
    (trace,) = read(workbook(表紙=[["成績書"]], 結果=TABLE), "part", Hints(decimal=decimal)).traces
    assert (trace.x.tolist(), trace.values.tolist(), trace.unit) == (
        [10e6, 770e6],
        [1.234, 3.9],
        "dB",
    )


def test_a_fault_is_reported_at_its_row():
    with pytest.raises(Refusal, match="line 6: 'NG' in column 3"):
        read(workbook(S=[*TABLE, [None, 800, "NG"]]), "a.xlsx")


def test_several_tables_need_a_sheet_name():
    book = workbook(L=TABLE, N=[["MHz", "dB"], [1, 2]])
    for hints in (Hints(), Hints(sheet="E")):
        with pytest.raises(Refusal) as refusal:
            read(book, "a.xlsx", hints)
        assert (refusal.value.faults[0].field, refusal.value.faults[0].choices) == (
            "sheet",
            ("L", "N"),
        )
    assert read(book, "a.xlsx", Hints(sheet="ｎ")).traces[0].values.tolist() == [2]


def test_formatting_far_past_the_values_does_no_harm():
    far = b'<row r="1048576"><c r="Z1048576" s="0"/></row></sheetData>'
    book = edited(workbook(S=TABLE), SHEET, b"</sheetData>", far)
    assert len(read(book, "a.xlsx").traces[0].x) == 2


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b'r="C5"', b'r="XFD1048576"'),
        (b'ref="A1:C5"', b'ref="A1:XFD1048576"'),
        (b"</sheetData>", None),
    ],
    ids=["a far cell", "a huge dimension", "unpacks too far"],
)
def test_a_huge_sheet_is_refused_before_it_is_built(old, new):
    book = edited(workbook(S=TABLE), SHEET, old, new or b" " * MAX_BYTES + old)
    with pytest.raises(TooLarge):
        read(book, "a.xlsx")


def test_a_workbook_that_is_cut_short_is_refused():
    with pytest.raises(Refusal, match="damaged workbook"):
        read(workbook(S=TABLE)[:-200], "a.xlsx")
