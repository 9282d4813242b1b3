import io
import re
import sys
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


def ods(*rows):
    """Each row is its cells' XML."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="S">{"".join(rows)}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return saved.getvalue()


def ods_row(*cells, times=1):
    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    number = '<table:table-cell office:value-type="float" office:value="{}"/>'
    xml = "".join((text if isinstance(cell, str) else number).format(cell) for cell in cells)
    return f'<table:table-row table:number-rows-repeated="{times}">{xml}</table:table-row>'


def test_an_ods_sheet_reads_like_xlsx():
    book = ods(ods_row("周波数 (MHz)", "損失 [dB]"), ods_row(10, 1.234), ods_row(770, 3.9))
    (trace,) = read(book, "a.ods").traces
    assert (trace.x.tolist(), trace.values.tolist()) == ([10e6, 770e6], [1.234, 3.9])


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux holds the parser's memory down")
def test_an_ods_sheet_that_repeats_to_gigabytes_is_refused():
    with pytest.raises(Refusal, match="very large"):
        read(ods(ods_row(*range(90), times=1_000_000)), "a.ods")


def test_a_workbook_that_is_cut_short_is_refused():
    with pytest.raises(Refusal, match="damaged workbook"):
        read(workbook(S=TABLE)[:-200], "a.xlsx")


FORMULAS = [["MHz", "Reading (dBuV)", "Level (dBuV)"], [1, 30, "=B2+20"], [2, 31, "=B3+20"]]


def with_results(result):
    """As a library saves formulas: it asks the next program that opens them to calculate."""
    book = workbook(S=FORMULAS)
    empty = re.search(rb"<v ?/>|<v></v>", zipfile.ZipFile(io.BytesIO(book)).read(SHEET))[0]
    return edited(book, SHEET, empty, b"<v>%d</v>" % result)


@pytest.mark.parametrize(
    "book",
    [
        workbook(S=FORMULAS),
        workbook(S=[["MHz", "dBuV"], ["=1+1", 30]]),
        with_results(0),
        edited(with_results(0), "xl/workbook.xml", b'fullCalcOnLoad="1"', b""),
    ],
    ids=["no result", "in the frequencies", "zeros", "zeros saved again"],
)
def test_formulas_that_were_never_calculated_are_refused(book):
    with pytest.raises(Refusal, match=r"line 2: .*never calculated"):
        read(book, "a.xlsx")


def test_a_formula_with_its_result_is_read():
    assert read(with_results(50), "a.xlsx").traces[1].values.tolist() == [50, 50]


def test_an_uncalculated_margin_does_no_harm():
    book = workbook(S=[["MHz", "dBuV", "Margin (dB)"], [1, 30, "=60-B2"]])
    assert read(book, "a.xlsx").traces[0].values.tolist() == [30]
