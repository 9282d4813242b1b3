"""What keeps a faulty rule file from being published."""

import json
from datetime import date

import pytest

from limitline.judging.vetting import faults_of
from limitline.model.refusal import Refusal
from limitline.rulebook.bases import resolve
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.files import read_folders
from limitline.rulebook.formula import FormulaError, parse
from limitline.rulebook.version import RuleVersion
from tests.engine.bench import made_up

BAND = {"from": 10, "to": 20, "max": 1}
CASES = {"one": [{"name": "At the edge", "rule": "level", "points": [[10, 1, 0]]}]}
RULE = "/tables/one/rules/level"


def faults(ruleset):
    return [(f.pointer, f.detail) for f in faults_of(RuleVersion(ruleset), run_cases=True)]


def test_a_sound_rule_set_has_no_faults():
    assert faults(made_up({"bands": [BAND]}, cases=CASES)) == []


@pytest.mark.parametrize(
    ("rule", "pointer", "cause"),
    [
        ({"bands": [BAND | {"mx": 1}]}, f"{RULE}/bands/0/mx", "Did you mean 'max'"),
        ({"bands": [BAND, BAND | {"from": 19, "to": 30}]}, f"{RULE}/bands/1", "overlaps"),
        ({"bands": [{"from": 10, "to": 20}]}, f"{RULE}/bands/0", "State `min`"),
        ({"bands": [BAND | {"to": 5}]}, f"{RULE}/bands/0", "ends before"),
        ({"bands": [BAND | {"min": 2}]}, f"{RULE}/bands/0", "`min` is over"),
        ({"bands": [BAND | {"basis": "policy"}]}, f"{RULE}/bands/0", "needs a `note`"),
        ({"bands": [BAND | {"max": "size + 1"}]}, f"{RULE}/bands/0", "Unknown name"),
        (
            {"bands": [BAND | {"max": "__import__('os')"}]},
            f"{RULE}/bands/0/max",
            "Unknown function",
        ),
        ({"bands": [BAND], "when": {"port": "in"}}, RULE, "Unknown condition"),
        ({"bands": [BAND], "sweep": "fine"}, f"{RULE}/sweep", "Unknown sweep"),
        ({"bands": [BAND | {"max": 2}]}, "/cases/one/0/points/0", "the margin is 1.0, not 0"),
    ],
)
def test_a_faulty_rule_is_refused_at_its_pointer(rule, pointer, cause):
    found = dict(faults(made_up(rule, cases=CASES)))

    assert cause in found[pointer]


def test_a_rule_without_a_case_is_refused():
    assert faults(made_up({"bands": [BAND]})) == [(RULE, "This rule has no case.")]


@pytest.mark.parametrize(
    "text",
    [
        "a.b",
        "a[0]",
        "[1]",
        "lambda: 1",
        "f'{a}'",
        "1 +",
        "1+" * 400 + "1",
        "-" * 60 + "1",
        "9" * 400,
    ],
    ids=lambda text: text[:12],
)
def test_a_formula_is_only_bounded_arithmetic(text):
    with pytest.raises(FormulaError):
        parse(text)


def test_a_huge_power_overflows_at_once():
    assert parse("9 ** 9 ** 9 ** 9")({}) == float("inf")


def write(folder, table_text):
    ruleset = made_up({"bands": [BAND]}, cases=CASES)
    del ruleset["tables"]
    (folder / "own/1.1/tables").mkdir(parents=True)
    (folder / "own/1.1/manifest.json").write_text(json.dumps(ruleset), encoding="utf-8-sig")
    (folder / "own/1.1/tables/one.json").write_text(table_text)


def test_a_duplicate_key_is_refused_with_file_and_pointer(tmp_path):
    table = json.dumps(made_up({"bands": [BAND]})["tables"]["one"])
    write(tmp_path, table.replace('"max": 1', '"max": 1, "max": 9'))

    with pytest.raises(Refusal, match=r"own/1.1/tables/one.json /rules/level/bands/0/max"):
        read_folders(tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_a_rule_file_is_read_as_windows_editors_save_it(tmp_path, encoding):
    table = made_up({"bands": [BAND]})["tables"]["one"] | {"title": {"en": "Table", "ja": "性能表"}}
    write(tmp_path, "")
    text = json.dumps(table, ensure_ascii=False)
    (tmp_path / "own/1.1/tables/one.json").write_text(text, encoding=encoding)

    (folder,) = read_folders(tmp_path)

    assert folder.version.content["tables"]["one"] == table


def test_a_fault_is_traced_to_its_file(tmp_path):
    write(tmp_path, json.dumps(made_up({"bands": [BAND, BAND]})["tables"]["one"]))
    (folder,) = read_folders(tmp_path)

    (fault,) = map(folder.locate, faults_of(folder.version, run_cases=False))

    assert (fault.file, fault.pointer) == ("own/1.1/tables/one.json", "/rules/level/bands/1")


def test_the_digest_follows_the_content_and_not_its_spelling():
    ruleset = made_up({"bands": [BAND]})
    respelt = dict(reversed(made_up({"bands": [BAND | {"max": 1.0}]}).items())) | {"digest": "x"}
    changed = made_up({"bands": [BAND | {"max": 1.1}]})

    assert RuleVersion(ruleset).digest == RuleVersion(respelt).digest != RuleVersion(changed).digest


def test_a_version_states_only_what_differs_from_its_base():
    held = Rulebook([RuleVersion(made_up({"bands": [BAND], "note": "Old."}))])
    rules = {"level": {"bands": [BAND | {"max": 0.5}], "note": None}}
    patch = {"id": "own", "version": "1.2", "base": "1.1", "tables": {"one": {"rules": rules}}}

    rule = resolve(patch, held.get).rules["level"]

    assert (rule.bands[0].max, rule.note, rule.clause.section) == (0.5, None, "1")


@pytest.mark.parametrize(
    ("day", "version"),
    [
        ("2019-12-31", None),
        ("2020-01-01", "1.10"),
        ("2020-12-31", "1.10"),
        ("2021-01-01", None),
        ("2022-01-01", "2.1"),
    ],
)
def test_the_edition_in_force_applies_in_its_highest_revision(day, version):
    first = {"effective_from": "2020-01-01", "effective_to": "2020-12-31"}
    dates = {"1.9": first, "1.10": first, "2.1": {"effective_from": "2022-01-01"}}
    held = Rulebook(
        RuleVersion(made_up({"limit": {"max": 1}}, version=v, **d)) for v, d in dates.items()
    )

    if version is None:
        with pytest.raises(Refusal, match=r"2020-01-01|2020-12-31"):
            held.in_force("own", date.fromisoformat(day))
    else:
        assert held.in_force("own", date.fromisoformat(day)).version == version
