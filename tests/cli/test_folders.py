"""A folder of instrument files is a lot."""

import csv
import json
import socket
import uuid
from pathlib import Path

import pytest
from typer.testing import CliRunner

from limitline.cli import app, connection
from tests.cli.test_check import SPLITTER, document, write

LOSS = [*SPLITTER, "--quantity", "distribution_loss", "--condition", "port=out1"]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def limitline(*words):
    return CliRunner().invoke(app, list(words), env={"LIMITLINE_KEY": None})


def sweep(name, loss):
    """Table 20's strictest limit is 3.8 dB."""
    rows = [f"{mhz},{loss}" for mhz in [*range(10, 3224, 10), 3224]]
    return write(f"lot/{name}", "\n".join(["Frequency (MHz),Loss (dB)", *rows]))


def lot_rows(name):
    with Path(name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_each_file_is_a_unit_and_one_csv_holds_them_all():
    sweep("A10.csv", 3.9), sweep("A9.csv", 3.5), sweep("=A11.csv", 3.6)
    write("lot/A12.csv", "The analyser was off"), write("lot/Thumbs.db", ""), write("lot/a.png", "")
    for _ in range(2):  # The second run finds the first one's CSV in the folder.
        assert limitline("check", "lot", *LOSS, "--report", "lot/all.csv").exit_code == 2
        assert [(r["serial"], r["verdict"], r["margin"]) for r in lot_rows("lot/all.csv")] == [
            ("'=A11", "pass", "0.2"),
            ("A9", "pass", "0.3"),
            ("A10", "fail", "-0.1"),
            ("A12", "error", ""),
        ]


def test_a_pattern_picks_the_serial_out_of_the_name():
    sweep("ds2_0042_out1.csv", 3.5), sweep("other.csv", 3.5)
    done = limitline("check", "lot", *LOSS, "--serial", "DS2_{serial}_*", "--json")
    fitting, other = json.loads(done.stdout)
    assert (fitting["equipment"]["serial"], other["verdict"]) == ("0042", None)


def test_a_folder_with_documents_means_those_alone():
    sweep("A1.csv", 9), document("lot/A2.json")
    assert limitline("check", "lot").exit_code == 0


def test_the_lots_csv_never_overwrites_a_units_file():
    before = Path(sweep("A1.csv", 3.5)).read_bytes()
    assert limitline("check", "lot", *LOSS, "--report", "lot/A1.csv").exit_code == 2
    assert Path("lot/A1.csv").read_bytes() == before


def test_posting_a_folder_again_stores_nothing_twice(server):
    model = uuid.uuid4().hex
    command = ["post", "lot", *LOSS, "--model", model, "--url", server.url, "--report", "all.csv"]
    sweep("A1.csv", 3.5), sweep("A2.csv", 3.9)
    first = limitline(*command)
    assert (first.exit_code, "Posted 2 of 2" in first.stderr) == (1, True)
    sweep("A3.csv", 3.5), sweep("A3.txt", 3.5)
    again = limitline(*command).stderr
    assert "2 of these had been stored before" in again
    assert "the same serial" in again
    stored = server.http.get("/v1/evaluations", params={"model": model}).json()["items"]
    assert [item["equipment"]["serial"] for item in stored] == ["A3", "A2", "A1"]
    assert {row["id"] for row in lot_rows("all.csv")} == {"", *(item["id"] for item in stored)}


def test_a_lot_says_once_what_its_passes_assumed():
    sweep("A1.csv", 3.5), sweep("A2.csv", 3.6)
    done = limitline("check", "lot", *LOSS, "--lang", "ja")
    (line,) = (line for line in done.stdout.splitlines() if "日" in line and "A2.csv" in line)
    assert (done.exit_code, "A1.csv" in line) == (0, True)


def test_a_refusal_and_its_cure_are_in_the_language_asked_for():
    write("scan.csv", "Frequency (MHz),Level\n10,3\n20,3")
    said = limitline("check", "scan.csv", *LOSS, "--lang", "ja").stderr
    assert said.startswith("エラー：scan.csv")
    assert "次のように指定してください：--unit" in said


def test_a_unit_whose_record_was_voided_does_not_pass_when_posted_again(server):
    sweep("A1.csv", 3.5)
    command = ["post", "lot", *LOSS, "--model", uuid.uuid4().hex, "--url", server.url]
    [verdict] = json.loads(limitline(*command, "--json").stdout)
    server.http.post(f"/v1/evaluations/{verdict['id']}/void", json={"reason": "A loose lead."})
    again = limitline(*command)
    assert (verdict["verdict"], again.exit_code) == ("pass", 2)
    assert "VOID" in again.stderr
    assert "A loose lead." in again.stderr


def test_documents_are_posted_as_they_were_written(server):
    written = Path(document("lot/A1.json")).read_bytes()
    [verdict] = json.loads(limitline("post", "lot", "--url", server.url, "--json").stdout)
    assert server.http.get(f"/v1/evaluations/{verdict['id']}/document").content == written


def test_an_outage_stops_the_posting_and_passes_no_unit(monkeypatch):
    monkeypatch.setattr(connection, "_WAITS_S", (0,))
    sweep("A1.csv", 3.5), sweep("A2.csv", 3.5)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        done = limitline("post", "lot", *LOSS, "--url", f"http://127.0.0.1:{deaf.getsockname()[1]}")
    assert done.exit_code == 2
    assert "did not answer" in done.stderr
    assert "Not posted" in done.stderr
