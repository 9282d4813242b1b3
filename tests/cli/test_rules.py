import json
import shutil

import pytest
from typer.testing import CliRunner

from limitline import shipped
from limitline.cli import app

OUTLET = "bls-tv-system/2023.1/tables/outlet.json"


def rules(*arguments):
    return CliRunner().invoke(app, ["rules", *map(str, arguments)], catch_exceptions=False)


@pytest.fixture
def copy(tmp_path):
    shutil.copytree(shipped.RULES / "bls-tv-system", tmp_path / "bls-tv-system")
    return tmp_path


def edit(file, old, new):
    text = file.read_text(encoding="utf-8")
    assert old in text
    file.write_text(text.replace(old, new, 1), encoding="utf-8")


def test_list_shows_each_version_with_its_dates():
    assert "2022.1 2022-04-05 to 2023-04-20" in " ".join(rules("list").stdout.split())
    listed = json.loads(rules("list", "--json").stdout)
    assert ("cispr-13", "2007-04-01") in [(v["id"], v["effective_from"]) for v in listed]


def test_the_shipped_rules_are_valid():
    result = rules("validate")
    assert result.exit_code == 0, result.stdout
    assert "bls-tv 2023.1: ok" in result.stdout


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [
        ('"max": 75', '"mox": 75', "/rules/outlet_level.fm/bands/0/mox"),
        ('"max": 75', '"max": 75, "max": 76', "/rules/outlet_level.fm/bands/0/max"),
        ('"quantity": "outlet_cin"', '"quantity": "outlet_cn"', "/rules/outlet_cin/quantity"),
        ('"max": 75', '"max": 75,', "line "),
    ],
)
def test_a_fault_names_its_file_and_place(copy, old, new, place):
    edit(copy / OUTLET, old, new)
    result = rules("validate", copy)
    assert result.exit_code == 1
    assert f"{OUTLET} {place}" in result.stdout


def test_a_mistyped_limit_is_valid_but_fails_its_case(copy):
    assert rules("test", copy / OUTLET).exit_code == 0
    edit(copy / OUTLET, '"max": 75', '"max": 57')
    assert rules("validate", copy).exit_code == 0
    result = rules("test", copy)
    assert result.exit_code == 1
    assert "cases/outlet.json /0" in result.stdout


def test_what_show_exports_is_a_valid_file_even_with_a_byte_order_mark(tmp_path):
    file = tmp_path / "system.json"
    file.write_text(rules("show", "bls-tv-system", "--json").stdout, encoding="utf-16")
    assert rules("test", file).exit_code == 0


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("[]", "one JSON object"),
        ("{}", "/id"),
        (
            '{"id": "mine", "version": "one", "base": {"id": "cispr-13", "version": "4.2.1"}}',
            "/version",
        ),
        ('{"id": "cispr-13", "version": "4.2.2", "base": "9.1"}', "/base"),
    ],
)
def test_a_faulty_single_file_is_named(tmp_path, content, words):
    (tmp_path / "mine.json").write_text(content)
    result = rules("validate", tmp_path / "mine.json")
    assert result.exit_code == 1
    assert "mine.json" in result.stdout
    assert words in result.stdout


def test_a_path_without_rules_is_an_error_and_never_ok(tmp_path):
    assert rules("validate", tmp_path).exit_code == 2
    assert rules("test", tmp_path / "missing").exit_code == 2


def test_the_2023_edition_adds_eleven_types_and_changes_nothing_else():
    found = json.loads(rules("diff", "bls-tv", "2022.1", "2023.1", "--json").stdout)
    assert (len(found["types_added"]), found["types_removed"], found["changes"]) == (11, [], [])


def test_diff_says_by_how_much_a_limit_moved():
    printed = rules("diff", "fm-gap-filler", "2015.1", "2025.1").stdout
    assert "maximum loosened by 4 MHz, from 95 to 99" in printed


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["diff", "bls-tv", "2022.1", "2024.1"], "It has: 2021.1, 2021.2, 2022.1"),
        (["diff", "bls-tv", "2022.1", "2023.1", "--type", "SH-D22"], "Did you mean 'SH-D2'"),
        (["show", "cispr13x"], "Did you mean 'cispr-13'"),
    ],
)
def test_an_unknown_name_is_an_error_with_a_cure(arguments, words):
    result = rules(*arguments)
    assert result.exit_code == 2
    assert words in result.stderr


def test_show_prints_the_version_asked_for():
    assert "| SH-77F-R |" in rules("show", "bls-tv").stdout
    assert "| SH-77F-R | Coupling" not in rules("show", "bls-tv", "2022.1").stdout
