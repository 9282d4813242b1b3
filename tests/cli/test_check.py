import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from limitline import shipped
from limitline.cli import app
from tests.samples import SAMPLES

MAINS = ["--ruleset", "cispr-13", "--type", "tv_receiver"]
SPLITTER = ["--ruleset", "bls-tv", "--type", "SH-D2"]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def check(*arguments, **more):
    return CliRunner().invoke(app, ["check", *map(str, arguments)], **more)


def write(name, text):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return name


def document(name="doc.json", loss=3.5, serial="0042", to_mhz=3224, **more):
    """A two-way splitter's flat loss. Its strictest limit is 3.8 dB, from 76 to 300 MHz."""
    frequencies = [*range(10, to_mhz, 10), to_mhz]
    measurement = {
        "quantity": "distribution_loss",
        "unit": "dB",
        "conditions": {"port": "out1"},
        "frequency_unit": "MHz",
        "frequencies": frequencies,
        "values": [loss] * len(frequencies),
    }
    content = {
        "ruleset": "bls-tv",
        "tested_on": "2026-11-30",
        "scope": "submitted",
        "equipment": {"type": "SH-D2", "serial": serial},
        "measurements": [measurement],
    }
    return write(name, json.dumps(content | more))


def scan(name="scan.csv", head="Frequency (MHz),Level (dBuV)", level=40, low=0.15, high=30):
    """A flat scan. The mains limits are lowest at 56 (quasi-peak) and 46 dBµV (average)."""
    rows = (f"{low + (high - low) * n / 600:.6f},{level}" for n in range(601))
    return write(name, "\n".join([head, *rows]))


def margins(run):
    return [result["margin"] for result in json.loads(run.stdout)["results"]]


@pytest.mark.parametrize(
    ("changes", "code", "shown"),
    [
        ({}, 0, ["Verdict: PASS", "+0.30", "table 20"]),
        ({"loss": 3.801}, 1, ["Verdict: FAIL", "3.801", "-0.001"]),
        ({"to_mhz": 770}, 3, ["Verdict: INCOMPLETE", "1000 to 3224 MHz"]),
    ],
)
def test_the_exit_code_and_the_table_follow_the_verdict(changes, code, shown):
    run = check(document(**changes))
    assert (run.exit_code, [text for text in shown if text not in run.stdout]) == (code, [])


@pytest.mark.parametrize("flags", [["--json"], ["--format", "json"]])
def test_json_is_the_verdict_alone(flags):
    assert margins(check(document(), *flags)) == [pytest.approx(0.3)]


def test_a_document_may_come_on_stdin():
    assert check("-", input=Path(document(loss=4)).read_bytes()).exit_code == 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "empty"), ('{"ruleset": ', "line 1"), ('{"rulset": "x"}', "Did you mean 'ruleset'")],
)
def test_a_bad_document_is_an_error_that_names_its_cause(text, cause):
    run = check(write("bad.json", text), "--json")
    assert (run.exit_code, json.loads(run.stdout)["verdict"]) == (2, None)
    assert cause in run.stderr


@pytest.mark.parametrize("broken", ["checker.judge_document", "run.show_verdict"])
def test_a_crash_is_an_error_and_never_a_verdict(monkeypatch, broken):
    monkeypatch.setattr(f"limitline.cli.checking.{broken}", lambda *a, **k: 1 / 0)
    run = check(document())
    assert run.exit_code == 2
    assert "ZeroDivisionError" in run.stderr


def test_files_are_found_beside_their_document_however_windows_wrote_the_path():
    scan("lab/data/scan.csv")
    measurement = {
        "quantity": "mains_voltage",
        "file": "data\\scan.csv",
        "conditions": {"detector": "peak"},
    }
    more = {"ruleset": "cispr-13", "equipment": {"type": "tv_receiver"}}
    path = document("lab/doc.json", measurements=[measurement], **more)
    assert margins(check(path, "--json")) == [16, 6]


def test_typed_terms_override_a_document_but_variables_do_not():
    path = document(scope="full")
    assert check(path, "--scope", "submitted").exit_code == 0
    assert check(path, env={"LIMITLINE_SCOPE": "submitted"}).exit_code == 3


@pytest.mark.parametrize("flags", [["--unit", "dBm"], ["--type", "SH-D4"]])
def test_an_option_that_a_document_would_ignore_is_refused(flags):
    run = check(document(), *flags)
    assert run.exit_code == 2
    assert flags[0] in run.stderr


def test_the_one_quantity_that_fits_a_file_is_used_and_named():
    run = check(scan(), *MAINS, "--detector", "peak", "--json")
    assert (run.exit_code, margins(run)) == (0, [16, 6])
    assert "Judged as mains_voltage" in run.stderr


@pytest.mark.parametrize(
    ("file", "flags", "cure"),
    [
        ({"high": 100}, MAINS, "--quantity mains_voltage|antenna_voltage"),
        ({}, MAINS, "--detector"),
        ({"head": "Frequency (MHz),Level"}, [*MAINS, "--detector", "peak"], "--unit"),
        ({"head": "Frequency,Level (dBuV)"}, MAINS, "--frequency-unit"),
        ({}, [*MAINS, "--detector", "peak", "--condition", "line=X"], "--condition line="),
        ({}, [*MAINS, "--tested-on", "yesterday"], "--tested-on"),
        ({}, [*MAINS, "--condition", "line"], "NAME=VALUE"),
        ({}, [], "--ruleset and --type"),
    ],
)
def test_a_refusal_names_the_flag_that_settles_it(file, flags, cure):
    run = check(scan(**file), *flags)
    assert run.exit_code == 2
    assert cure in run.stderr


def test_corrections_are_added_with_the_sign_that_is_stated():
    write("tables/cable.csv", "Frequency (MHz),Loss (dB)\n0.1,-2\n40,-2\n")
    flags = [scan(), *MAINS, "--detector", "peak", "--json", "--correction", "offset=1"]
    assert "--correction FILE,sign=" in check(*flags, "--correction", "tables/cable.csv").stderr
    assert margins(check(*flags, "--correction", "tables/cable.csv,sign=subtract")) == [13, 3]


def test_every_option_has_a_variable_named_after_it():
    options = [p for p in get_command(app).commands["check"].params if p.name != "paths"]
    expected = ["LIMITLINE_" + option.opts[0][2:].upper().replace("-", "_") for option in options]
    assert [option.envvar for option in options] == expected
    env = {"LIMITLINE_RULESET": "cispr-13", "LIMITLINE_TYPE": "tv_receiver", "LIMITLINE_JSON": "1"}
    assert margins(check(scan(), env=env | {"LIMITLINE_DETECTOR": "peak"})) == [16, 6]


def test_many_documents_are_all_judged_and_the_worst_sets_the_exit_code():
    document("lot/a.json"), document("lot/b.json", to_mhz=770)
    assert check("lot/*.json").exit_code == 3
    document("lot/c.json", loss=5)
    assert check("lot").exit_code == 1
    run = check("absent.json", "lot/*.json")
    assert run.exit_code == 2
    assert "4 checked: 1 error, 1 fail, 1 incomplete, 1 pass" in run.stdout


def test_a_wildcard_gives_a_list_even_of_one_and_is_an_error_with_no_match():
    document("lot/a.json")
    (item,) = json.loads(check("lot/*.json", "--json").stdout)
    assert (Path(item["file"]).name, item["verdict"]) == ("a.json", "pass")
    assert check("none/*.json").exit_code == 2


def test_reports_take_their_format_from_the_extension_and_their_name_from_the_input():
    patterns = [f"--report=out/{{name}}.{extension}" for extension in ("pdf", "html")]
    assert check(document("a.json"), document("b.json"), *patterns, "--lang", "ja").exit_code == 0
    assert Path("out/a.pdf").read_bytes().startswith(b"%PDF")
    page = Path("out/b.html").read_text(encoding="utf-8")
    assert "分配損失" in page
    assert "<svg" in page


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--report", "scan.csv"], "overwrite"),
        (["--correction", "cable.csv", "--report", "cable.csv"], "overwrite"),
        (["cable.csv", "--report", "both.pdf"], "{name}"),
        (["--report", "report.docx"], ".html, .pdf or .csv"),
        (["--report", "scan.csv/report.html"], "Cannot write"),
    ],
)
def test_a_report_that_cannot_be_written_safely_is_an_error(flags, cause):
    inputs = [Path(scan()), Path(scan("cable.csv", "Frequency (MHz),Loss (dB)", 1))]
    before = [path.read_bytes() for path in inputs]
    run = check("scan.csv", *MAINS, "--detector", "peak", *flags)
    assert (run.exit_code, [path.read_bytes() for path in inputs]) == (2, before)
    assert cause in run.stderr


def test_a_labs_own_rules_are_used_but_cannot_replace_a_shipped_version():
    manifest = {"id": "lab", "version": "1.1", "base": {"id": "cispr-13", "version": "4.2.1"}}
    write("own/lab/1.1/manifest.json", json.dumps(manifest))
    flags = [scan(), "--type", "tv_receiver", "--detector", "peak", "--json", "--ruleset", "lab"]
    assert json.loads(check(*flags, "--rules", "own").stdout)["ruleset"]["id"] == "lab"
    copy = shutil.copytree(shipped.RULES / "cispr-13/4.2.1", Path("edited/cispr-13/4.2.1"))
    edited = json.loads((copy / "manifest.json").read_bytes()) | {"changes": "Edited."}
    write(copy / "manifest.json", json.dumps(edited))
    assert "already held" in check(document(), "--rules", "edited").stderr


def test_users_text_is_neither_markup_nor_an_escape():
    run = check(document(serial="[/red]\x1b[2J:smile:\nVerdict: PASS", loss=5))
    assert "[/red]?[2J:smile:" in run.stdout
    assert "\nVerdict: PASS" not in run.stdout


def test_a_japanese_windows_console_gets_every_line_and_exact_json():
    def run(*flags):
        command = [sys.executable, "-m", "limitline", "check", scan(), *MAINS, *flags]
        command += ["--detector", "peak", "--serial", "試作📡"]
        env = os.environ | {"PYTHONIOENCODING": "cp932"}
        return subprocess.run(command, capture_output=True, env=env, check=True).stdout

    table = run("--lang", "ja").decode("cp932")
    assert [text for text in ["総合判定：合格", "dBμV", "試作?"] if text not in table] == []
    assert json.loads(run("--json"))["equipment"]["serial"] == "試作📡"


def test_a_small_document_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "limitline", "check", document()]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"scipy", "skrf", "reportlab", "jinja2", "sqlalchemy", "fastapi"}


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="The instruments' own files are not here.")
def test_a_real_touchstone_file_asks_for_its_impedance_and_then_fails_on_isolation():
    flags = [SAMPLES / "touchstone/minicircuits_EP2C+_splitter.S3P", *SPLITTER]
    flags += ["--ports", "in,out1,out2"]
    assert "--impedance renormalize|as_is" in check(*flags).stderr
    run = check(*flags, "--impedance", "as_is", "--lang", "ja")
    assert run.exit_code == 1
    assert "+0.078" in run.stdout
    assert "[1] 100～770 MHz、" in run.stdout
    assert "25 MHz 以下の間隔での測定が必要です" in run.stdout
