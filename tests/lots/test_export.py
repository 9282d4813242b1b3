"""The results as a table, read back by other programs."""

import csv
import io
from itertools import count

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from limitline.lots import as_csv, as_xlsx
from tests.lots.units import post, void

SERIALS = ["0042", '=HYPERLINK("x")', "製造<&>_x0041_"]


def csv_rows(service, query="", headers=None):
    reply = service.http.get(f"/v1/results?format=csv&{query}", headers=headers)
    assert "content-length" not in reply.headers
    return list(csv.DictReader(io.StringIO(reply.content.decode("utf-8-sig"))))


def test_each_valid_record_has_a_row_for_each_rule_and_text_stays_text(service):
    for serial in SERIALS:
        post(service, serial, loss=4.25, shielding=61)
    void(service, post(service, "void", loss=1))
    rows = csv_rows(service)
    assert [(r["rule"], r["status"], r["margin"]) for r in rows] == 3 * [
        ("loss", "fail", "-0.25"),
        ("shielding", "pass", "1"),
    ]
    assert [row["serial"] for row in rows[::2]] == ["'" + SERIALS[0], "'" + SERIALS[1], SERIALS[2]]
    assert csv_rows(service, "include_void=true")[-1]["standing"] == "void"
    assert csv_rows(service, "lot=other") == []

    workbook = service.http.get("/v1/results?format=xlsx").content
    heads, *cells = openpyxl.load_workbook(io.BytesIO(workbook)).active.iter_rows()
    assert [head.value for head in heads] == list(rows[0])
    assert {row[0].data_type for row in cells} == {"s"}
    table = CalamineWorkbook.from_filelike(io.BytesIO(workbook)).get_sheet_by_index(0).to_python()
    margin = table[0].index("margin")
    assert [(row[0], row[margin]) for row in table[1::2]] == [(s, -0.25) for s in SERIALS]
    assert csv_rows(service, "org=local", service.key("rival", "lab")) == []


def test_rows_beyond_a_sheet_go_on_the_next(monkeypatch):
    monkeypatch.setattr(as_xlsx, "ROWS_ON_A_SHEET", 2)
    workbook = b"".join(as_xlsx.as_xlsx(["n"], ({"n": n} for n in range(4))))
    sheets = openpyxl.load_workbook(io.BytesIO(workbook))
    assert [[row[0] for row in sheet.values] for sheet in sheets] == [["n", 0, 1], ["n", 2, 3]]


@pytest.mark.parametrize("write", [as_csv.as_csv, as_xlsx.as_xlsx])
def test_pieces_leave_before_the_rows_end(write):
    numbers = count()
    pieces = write(["n"], ({"n": next(numbers) / 7} for _ in range(10**6)))
    assert next(pieces) and next(pieces)
    assert next(numbers) < 10**5
