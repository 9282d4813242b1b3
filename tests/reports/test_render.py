import csv
import html
import io
import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import reportlab
from pypdf import PdfReader

from limitline.model.verdict import BandResult, Final, Missing
from limitline.reports import NoFont, render
from tests.reports.verdicts import DIGEST, evaluation, plot, result, sample_of

FORMATS = ["html", "pdf", "csv"]
RECEIPT = {"seq": 7, "data": {"serial": "試作  1"}, "hash": "sha256:77", "signature": "c2lnbmVk"}


def text_of(judged, format, lang="en", **more):
    """A report's text, without white space, as lines may break anywhere."""
    body = render(judged, format=format, lang=lang, **more).body
    if format == "pdf":
        text = "".join(page.extract_text() for page in PdfReader(io.BytesIO(body)).pages)
    elif format == "html":
        text = html.unescape(re.sub(r"(?s)<style>.*</style>|<[^>]*>", "", body.decode()))
    else:
        text = body.decode("utf-8-sig")
    return squeezed(text)


def squeezed(text):
    return re.sub(r"\s", "", text)


def rows_of(judged):
    body = render(judged, format="csv", lang="en").body
    return list(csv.reader(io.StringIO(body.decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    ("lang", "own"),
    [
        (
            "en",
            ["BL type", "FAIL", "2026-11-30", "Submitted only", "Simple acceptance", "table 20"],
        ),
        (
            "ja",
            ["BL型式", "不合格", "2026年11月30日", "提出された測定のみ", "単純合否判定", "表20"],
        ),
    ],
)
def test_every_format_holds_what_a_certification_body_asks_for(format, lang, own):
    judged = evaluation(equipment={"company": "試験電機", "serial": "A42"}, id="record-9")
    text = text_of(judged, format, lang, receipt=RECEIPT)
    shared = [
        "SH-D2",
        "試験電機",
        "DS-2",
        "A42",
        "-0.2",
        "II.1.1 e) 1)",
        "BLT TV-31",
        "bls-tv 2023.1",
    ]
    wanted = [*own, *shared, DIGEST, "record-9", "sha256:77", "c2lnbmVk"]
    assert [item for item in wanted if squeezed(item) not in text] == []


@pytest.mark.parametrize("format", FORMATS)
def test_an_unstored_verdict_says_that_it_has_no_receipt(format):
    assert squeezed("no record and no receipt") in text_of(evaluation(), format)


def test_the_receipt_can_be_taken_out_of_a_report_unchanged():
    page = render(evaluation(id="r"), format="html", lang="ja", receipt=RECEIPT).body.decode()
    assert json.loads(html.unescape(re.search(r"<td>(\{.*?)</td>", page)[1])) == RECEIPT


@pytest.mark.parametrize("format", FORMATS)
def test_a_japanese_report_explains_in_japanese(format):
    hole = Missing(
        kind="coverage", detail="30 MHz to 76 MHz: no readings.", from_hz=30e6, to_hz=76e6
    )
    absent = Missing(
        kind="not_measured", detail="Not measured.", conditions={"detector": "average"}
    )
    band = BandResult(from_hz=10e6, to_hz=76e6, limit=4, basis="inferred", alternatives=[4.3])
    judged = evaluation(
        result(status="incomplete", reason="coverage", missing=[hole, absent]),
        result(status="inconclusive", reason="remeasure", remeasure=[Final(frequency_hz=1.5e6)]),
        result(provisional=True, basis="inferred", bands=[band]),
    )
    text = text_of(judged, format, "ja")
    wanted = [
        "30～76MHz",
        "未測定（検波方式：平均値）",
        "最終測定を行ってください：1.5MHz",
        "別の解釈：4.3",
    ]
    assert [item for item in wanted if item not in text] == []
    assert not re.search("readings|measured", text)


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        ({"measured": 4.0, "margin": 0.0}, "equals the limit"),
        ({"margin": 0.1, "decision_margin": -0.2, "guard_band": 0.3}, "moved it by 0.3 dB"),
    ],
)
def test_a_failure_with_no_negative_margin_is_explained(changes, why):
    assert squeezed(why) in text_of(evaluation(result(**changes)), "html")


@pytest.mark.parametrize("format", FORMATS)
def test_a_sample_lists_its_units_and_bound(format):
    # Mean 54, S = 2, so the bound is 54 + 2.04 × 2.
    text = text_of(evaluation(sample_of(52, 54, 56, k=2.04)), format)
    assert [item for item in ["SN-1", "SN-2", "SN-3", "2.04", "58.08"] if item not in text] == []


def test_html_loads_nothing_and_shows_markup_as_text():
    judged = evaluation(
        equipment={"model": "<img src=x>{{7*7}}"}, plots=[plot([10e6, 770e6], [3, 4.2])]
    )
    page = render(judged, format="html", lang="en").body.decode()
    assert "&lt;img src=x&gt;{{7*7}}" in page
    assert "<svg" in page
    assert not re.search(r"<(img|script|link|iframe)|url\(|@import|href=", page)


def test_pdf_keeps_japanese_text_in_tables_and_plots_with_every_font_embedded():
    company = "㈱髙﨑電機ﾃｽﾄ①75Ω10µV<b>&amp;"
    judged = evaluation(equipment={"company": company}, plots=[plot([10e6, 770e6], [3, 4.2])])
    text = text_of(judged, "pdf", "ja")
    assert company in text
    assert "最悪点：770MHzで4.20dB" in text
    pages = PdfReader(io.BytesIO(render(judged, format="pdf", lang="ja").body)).pages
    fonts = [font.get_object() for font in pages[0]["/Resources"]["/Font"].values()]
    assert {"/FontFile2" in font.get("/FontDescriptor", {}) for font in fonts} == {True}


def test_pdf_names_a_character_that_its_font_lacks():
    assert "[U+1F4E1]" in text_of(evaluation(note="📡"), "pdf")


def test_pdf_carries_a_note_longer_than_a_page_to_its_end():
    note = "".join(f"行{n}。\n" for n in range(200))
    text = text_of(evaluation(note=note, equipment={"model": "W" * 200}), "pdf", "ja")
    assert re.findall(r"行(\d+)。", text) == [str(n) for n in range(200)]


def test_pdfs_made_at_once_in_threads_keep_their_own_text():
    names = ["東京電機", "大阪通信", "札幌無線", "福岡放送"]
    with ThreadPoolExecutor(4) as pool:
        texts = pool.map(lambda name: text_of(evaluation(note=name), "pdf", "ja"), names)
    assert [[name for name in names if name in text] for text in texts] == [[n] for n in names]


@pytest.mark.parametrize(
    ("font", "cause"),
    [(Path(reportlab.__file__).parent / "fonts/Vera.ttf", "no Japanese"), (__file__, "TrueType")],
)
def test_a_named_font_that_cannot_write_japanese_is_refused(monkeypatch, font, cause):
    monkeypatch.setenv("LIMITLINE_PDF_FONT", str(font))
    with pytest.raises(NoFont, match=cause):
        render(evaluation(), format="pdf", lang="ja")


def test_csv_has_a_byte_order_mark_and_numbers_that_stay_numbers():
    assert render(evaluation(), format="csv", lang="ja").body.startswith(b"\xef\xbb\xbf")
    rows = rows_of(evaluation(result(margin=-0.00004)))
    head = next(n for n, row in enumerate(rows) if "Margin" in row)
    first = dict(zip(rows[head], rows[head + 1], strict=True))
    assert (float(first["Margin"]), float(first["Frequency (Hz)"])) == (-0.00004, 770e6)


@pytest.mark.parametrize(
    "text", ["=1+1", "+1+1", "-1+1", "@SUM(A1)", "＝1+1", "\t=1+1", "\r=1+1", " =1+1", "-1e1+A1"]
)
def test_users_text_is_never_a_formula_in_csv(text):
    equipment = {"company": text, "model": text, "attributes": {text: text}}
    cells = [cell for row in rows_of(evaluation(note=text, equipment=equipment)) for cell in row]
    holding = [cell for cell in cells if text.strip() in cell]
    assert [cell[0] for cell in holding] == ["'"] * 5


@pytest.mark.parametrize("serial", ["0042", "1-2", "12E3", "1234567890123456"])
def test_a_serial_number_that_excel_would_change_is_kept_as_text(serial):
    assert ["Serial number", f"'{serial}"] in rows_of(evaluation(equipment={"serial": serial}))


def test_importing_the_package_loads_no_library():
    code = "import sys, limitline.reports; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "limitline.reports" in loaded.split()
    assert not {"numpy", "reportlab", "jinja2"} & set(loaded.split())
