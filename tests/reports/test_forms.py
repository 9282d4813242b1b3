"""BLT TV:2024's forms. The sheets, rows and limits expected here are the standard's."""

import io
from collections import Counter

import pytest
from pypdf import PdfReader

from limitline.model.refusal import Refusal
from limitline.reports import render
from limitline.reports.blocks import Facts, Sheet, Table
from limitline.reports.charts.shapes import Drawing, Label
from limitline.reports.forms.files import read_forms
from limitline.reports.outline import set_of_forms
from limitline.reports.words import Words, shipped_version
from limitline.rulebook.files import shipped_rulebook
from tests.bls.bench import grid, single, sweep, verdict_of
from tests.reports.approvals import attested, dish, document, judged, yagi
from tests.reports.test_examples import judged as example


def sheets_of(content):
    """By the number of their form."""
    evaluation = judged(content)
    version = shipped_version(evaluation.verdict)
    outline = set_of_forms(evaluation, Words("en", version.content), version, None)
    sheets = {}
    for block in outline.blocks:
        if isinstance(block, Sheet):
            sheets.setdefault(block.number.split("Form ")[1], []).append(block)
    return sheets


def rows(sheet, table=0):
    found = [block for block in sheet.blocks if isinstance(block, Table)][table]
    return [[cell.text.replace("\u00a0", " ") for cell in row] for row in found.rows]


def head(sheet):
    facts = next(block for block in sheet.blocks if isinstance(block, Facts))
    return {label.split("\n")[0]: text for label, text in facts.rows}


def labels(sheet):
    drawings = [block for block in sheet.blocks if isinstance(block, Drawing)]
    return [shape.text for d in drawings for shape in d.shapes if isinstance(shape, Label)]


def booster(*measurements):
    return sheets_of(document("SH･UF-1", list(measurements)))


def test_all_32_forms_are_held_and_name_only_what_the_rules_know():
    forms, rules = read_forms("bls-tv"), shipped_rulebook().get("bls-tv", "2023.2")
    split = {1: [2], 4: [1, 2], 13: [1, 2], 15: [1, 2], 19: [1, 2], 20: [1, 2], 28: [1, 2]}
    numbers = [
        f"Form {number}{f'-{part}' if part else ''}"
        for number in (1, *range(4, 29))
        for part in split.get(number, [0])
    ]
    assert [form.number.en for form in forms.forms] == numbers
    for form in forms.forms:
        parts = [part for block in form.blocks for part in (block, *getattr(block, "rows", []))]
        named = {quantity for part in parts for quantity in part.quantities} | {*form.judged_by}
        assert named <= rules.ruleset.quantities.keys(), form.number.en


@pytest.mark.parametrize(
    ("type_name", "expected"),
    [
        ("VS-FMW", "1-2 5"),
        ("ULN-20S", "4-1 5"),
        ("CATV-1E", "18 19-1*2 19-2*2 20-1 20-2 21*2 22 23 26 28-1"),
        ("SH･UF-1", "18 19-1*3 19-2*3 20-1 20-2 21*3 22 23 26 27 28-1 28-2"),
        ("SH-1H", "18 19-1 19-2 20-1 20-2 21 22 26 27 28-2"),
        ("CATV･SH-1", "18 19-1*3 19-2*3 20-1*2 20-2*2 21*3 22 23 26 27 28-1 28-2"),
        ("SH-D2", "24 25 28-1 28-2"),
        ("SH-7F", "24 28-1 28-2"),
        ("SHA-90(100)", "6 7*12 8*12 9*12 10 11 12 13-1 13-2 14*2 15-1 15-2 16*2 17"),
    ],
)
def test_a_type_gets_its_sheets_before_anything_is_measured(type_name, expected):
    sheets = sheets_of(document(type_name, [], scope="full"))
    counts = [f"{n}*{len(own)}".removesuffix("*1") for n, own in sheets.items()]
    assert " ".join(counts) == expected
    assert {head(sheet)["測定年月"] for own in sheets.values() for sheet in own} == {""}


def test_a_dish_prints_all_twelve_gains_and_each_sheet_its_own_polarisation():
    sheets = sheets_of(dish())
    assert rows(sheets["6"][0], 0)[0][1:] == ["38.00", "38.10", "38.20", "38.30", "38.40", "38.50"]
    assert rows(sheets["6"][0], 1)[0][1:] == ["38.05", "38.15", "38.25", "38.35", "38.45", "38.55"]
    for sheet, side in zip(sheets["16"], ("right", "left"), strict=True):
        assert side in sheet.blocks[-1].rows[0][0].aside.lower()


def test_a_failing_reading_is_marked_and_an_unmeasured_row_stays_blank():
    sheets = booster(sweep("cin", "dB", [1049.48, 2053, 3206], [-25, -21.5, -23]))
    assert [row[1:] for row in rows(sheets["27"][0])] == [
        ["BS-1", "-25.00", "≦ -22"],
        ["ND24", "× -21.50", "≦ -22"],
        ["BS-24", "", "≦ -22"],
        ["ND23", "-23.00", "≦ -22"],
    ]


def test_one_product_at_88_mhz_fills_only_the_row_of_its_tones():
    mixed = sweep("im3", "dB", [88], -80) | {"tones_mhz": [600, 84, 596]}
    at_88 = [row for row in rows(booster(mixed)["23"][0], 1) if row[2] == "88"]
    assert [(row[0], row[3]) for row in at_88] == [("FM", ""), ("FM / UHF", "-80.00")]


def test_a_reading_with_no_row_on_the_form_is_listed_under_it():
    sheet = booster(sweep("hum_modulation", "dB", [80, 1500], [-66, -40]))["22"][0]
    assert rows(sheet, 1)[0][1:3] == ["1500 MHz", "× -40.00"]


@pytest.mark.parametrize(("blown", "tick"), [(True, "Yes"), (False, "No"), (None, "")])
def test_the_fuse_is_ticked_only_if_the_lab_says(blown, tick):
    sheet = booster(attested("surge_withstood") | {"fuse_blown": blown})["18"][0]
    assert {row[1]: row[2] for row in rows(sheet)}["Fuse blown"] == tick


def test_a_surge_that_failed_somewhere_ticks_no_terminal_good():
    sheet = booster(attested("surge_withstood", False))["18"][0]
    assert [row[2] for row in rows(sheet)[:3]] == ["", "", ""]


def test_a_surge_that_failed_at_one_terminal_marks_that_one():
    surges = [attested("surge_withstood", t != "out", terminal=t) for t in ("in", "out")]
    assert [row[2] for row in rows(booster(*surges)["18"][0])[:3]] == ["Good", "Not good", ""]


@pytest.mark.parametrize(
    ("type_name", "quantity", "name", "parts"),
    [
        ("SH-1", "surge_withstood", "terminal", "in in_satellite out power"),
        ("SH-1", "burn_in_withstood", "inspected", "appearance response"),
        ("UWN-20", "load_withstood", "position", "reflector boom_front boom_rear"),
        (
            "SHA-75",
            "load_withstood",
            "position",
            "reflector_front reflector_back arm_vertical arm_horizontal",
        ),
    ],
)
def test_a_test_that_is_answered_in_parts_needs_them_all(type_name, quantity, name, parts):
    def lacking(*answers):
        results = verdict_of(type_name, answers, scope="full").results
        (result,) = (result for result in results if result.quantity == quantity)
        return result.status, [missing.conditions for missing in result.missing]

    *others, last = (attested(quantity, **{name: part}) for part in parts.split())
    assert lacking(*others) == ("incomplete", [last["conditions"]])
    assert lacking(*others, last) == lacking(attested(quantity)) == ("pass", [])


def test_the_tilt_curves_have_their_own_sheet_and_spoil_no_other():
    mhz = grid(1000, 3224, 5)
    line = 35.3 + (mhz - 1000) * 10 / 2224
    curves = [sweep("gain", "dB", mhz, line), sweep("gain", "dB", mhz, 45.3, tilt="min")]
    sheets = sheets_of(document("SH-1", curves))
    assert {"Minimum tilt", "Maximum tilt (not measured)"} <= {*labels(sheets["20-2"][0])}
    assert all(row[-1].endswith("PASS") for row in rows(sheets["20-1"][0]))


def test_leakage_gives_each_planes_maximum_and_the_height_of_the_highest():
    def found(face, mhz, level, **more):
        readings = sweep("leakage", "dBuV/m", mhz, level, face=face, polarization="max")
        return readings | {"searched": [70, 3224]} | more

    sheet = booster(
        found("azimuth", [500, 600], [20, 25], antenna_height_m=1.2),
        found("elevation", [550], [30], antenna_height_m=2.5),
        found("rotation", [], []),
    )["28-1"][0]
    assert [row[2:5] for row in rows(sheet)[:3]] == [
        ["600", "–", "25.00"],
        ["550", "2.5", "30.00"],
        ["", "–", "None found"],
    ]
    assert head(sheet)["試験対象周波数"] == "70 to 770 MHz"


def test_an_axis_grows_to_hold_a_failure_beyond_the_printed_scale():
    vswr = sweep("vswr", "1", grid(470, 710, 3), 4.2, port="out")
    sheet = sheets_of(document("UWN-20", [vswr]))["4-2"][0]
    assert "4.5" in labels(sheet)
    assert Counter(labels(sheet))["not measured"] == 3


def test_a_boom_that_stays_bent_gets_a_cross():
    bent = single("residual_deflection", "deg", 11, position="boom_rear")
    upright = single("residual_deflection", "deg", 2, position="reflector")
    table = rows(sheets_of(document("UWN-20", [bent, upright]))["5"][0])
    assert {row[0]: row[1:5] for row in table}["UWN-20"] == ["T-1", "○", "", "×"]


def test_each_sheet_is_one_page_after_the_cover():
    pdf = render(judged(yagi()), format="pdf", lang="ja", layout="forms").body
    _, *pages = (page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)
    assert ["様式－４－２" in pages[0], "様式－５" in pages[1], len(pages)] == [True, True, 2]


def test_a_standard_with_no_forms_says_which_has():
    with pytest.raises(Refusal, match="bls-tv"):
        render(example("fm-gap-filler"), format="html", lang="en", layout="forms")
