"""Approvals under the shipped standards, through the API."""

import json
import subprocess
import sys

import pytest

from limitline import shipped
from tests.approvals.lab import Lab, ok

EXAMPLE = shipped.EXAMPLES / "approval"
GAP_FILLER = {
    "ruleset": "fm-gap-filler",
    "scope": "submitted",
    "equipment": {
        "type": "gap_filler",
        "attributes": {"assigned_frequency_mhz": 80, "rated_power_w": 0.2},
    },
}


def reading(quantity, value, unit):
    return {"quantity": quantity, "value": value, "unit": unit}


def statuses(verdict):
    return {result["rule"]: result["status"] for result in verdict["results"]}


def test_a_six_way_splitter_is_approved_in_under_150_lines_of_json(server, tmp_path):
    subprocess.run([sys.executable, EXAMPLE / "make_folder.py", tmp_path], check=True)
    sweeps = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    lab, written = Lab(server.http), []

    def read(name):
        written.append((EXAMPLE / name).read_text(encoding="utf-8"))
        return json.loads(written[-1])

    def typed(content):
        written.append(json.dumps(content, indent=2))
        return content

    for instrument in read("instruments.json"):
        table = instrument.get("correction", {}).get("file")
        ok(lab.send("instruments", instrument, table and {table: (EXAMPLE / table).read_bytes()}))
    ok(lab.send("setups", read("setup.json")))
    unit = {"setup": "Passives", "equipment": {"type": "SH-D6", "serial": "0001"}}
    campaign = ok(lab.send("campaigns", typed(unit)))["id"]
    ok(lab.send("evaluations", typed({"campaign": campaign, "tested_on": "2026-11-30"}), sweeps))
    ok(lab.send("evaluations", read("inspection.json") | typed({"campaign": campaign})))
    record = ok(lab.send(f"campaigns/{campaign}/issue", typed({"approved_by": "Quality manager"})))

    assert (record["verdict"], record["scope"], record["provisional"]) == ("pass", "full", False)
    assert len(sweeps) == 45
    assert sum(len(text.splitlines()) for text in written) < 150
    # TV-36: 5 dBµV + the antenna factor near 770 MHz + 2 dB of cable + 6 dB, against 34 dBµV/m.
    [leakage] = [result for result in record["results"] if result["quantity"] == "leakage"]
    assert leakage["margin"] == pytest.approx(34 - (5 + 12 + 8 * 470 / 480 + 2 + 6), abs=0.03)


def test_an_unfit_room_spoils_the_steps_of_its_own_day(server):
    lab = Lab(server.http)
    campaign = ok(lab.send("campaigns", GAP_FILLER))["id"]

    def post(day, *measurements):
        step = {"campaign": campaign, "tested_on": day, "measurements": measurements}
        return ok(lab.send("evaluations", step))

    power = reading("antenna_power", 0.2, "W")
    fit = post("2026-11-02", reading("room_temperature", 22, "°C"), reading("frequency", 80, "MHz"))
    spoiled = [post("2026-11-03", power), post("2026-11-03", reading("room_temperature", 41, "°C"))]
    post("2026-11-04", reading("room_temperature", 22, "°C"), power)

    shown = lab.get(f"campaigns/{campaign}")
    stopped = {item["rule"]: item["reason"] for item in shown["remaining"]}
    assert stopped == {"power_deviation": "test_invalid", "room_temperature": "test_invalid"}
    cure = shown["remaining"][0]["holds"][0]["detail"]
    assert [step["id"] in cure for step in (fit, *spoiled)] == [False, True, True]
    for step in spoiled:
        ok(lab.void(step, "The room was too hot."))
    assert ok(lab.issue(campaign))["verdict"] == "pass"


def test_a_benchs_pad_corrects_its_levels_and_leaves_its_other_readings_alone(server):
    lab, year = Lab(server.http), {"calibrated_on": "2026-01-01", "calibration_due": "2026-12-31"}
    lab.instrument("PAD-20", 20, **year)
    defaults = {"instruments": ["PAD-20"], "corrections": [{"offset": 10}]}
    readings = [reading("antenna_power", 0.2, "mW"), reading("frequency", 80, "MHz")]
    readings.append(reading("room_temperature", 22, "°C"))
    posted = GAP_FILLER | {"defaults": defaults, "measurements": readings}

    verdicts = [
        ok(lab.send("evaluations?store=false", posted | {"tested_on": day}))
        for day in ("2026-12-31", "2027-01-01")
    ]

    assert [set(statuses(verdict).values()) for verdict in verdicts] == [{"pass"}, {"inconclusive"}]


def test_a_second_sample_never_rests_on_a_void_step_of_the_first(server):
    lab = Lab(server.http)
    terms = json.loads((shipped.EXAMPLES / "cispr-80-80-sample.json").read_bytes())
    units = terms.pop("measurements")
    campaign = ok(lab.send("campaigns", terms))["id"]
    step = ok(lab.send("evaluations", {"campaign": campaign, "measurements": units}))
    first = ok(lab.issue(campaign))
    sixth = [measurement | {"sample": "B1"} for measurement in units[:2]]
    posted = terms | {"first_sample": first["id"], "measurements": sixth}
    second = ok(lab.send("evaluations", posted))

    ok(lab.void(step))

    assert lab.standing(second)["voided_evidence"] == [step["id"]]
    assert step["id"] in lab.send("evaluations", posted).json()["detail"]
    ok(lab.void(first))
    assert "cannot be a first sample" in lab.send("evaluations", posted).json()["detail"]
    assert lab.replay(second)["reproduced"]


TV = {"ruleset": "cispr-13", "scope": "submitted", "tested_on": "2024-05-01"}
TV["equipment"] = {"type": "tv_receiver", "attributes": {"highest_internal_frequency_mhz": 100}}


def mains(level, **more):
    """Quasi-peak at 1 MHz, where the limit is 56 dBµV."""
    sweep = {"frequencies": [1], "values": [level], "searched": [0.15, 30], "frequency_unit": "MHz"}
    conditions = {"detector": "quasi_peak", "line": "max"}
    return {"quantity": "mains_voltage", "unit": "dBµV", "conditions": conditions} | sweep | more


def test_steps_may_repeat_all_the_terms_of_their_campaign(server):
    lab, terms = Lab(server.http), TV | {"statistics": "80/80"}
    terms["defaults"] = {"corrections": [{"name": "LISN", "offset": 10}]}
    campaign = ok(lab.send("campaigns", terms))["id"]
    for unit in "abcde":
        step = terms | {"campaign": campaign, "measurements": [mains(30, sample=unit)]}
        assert ok(lab.send("evaluations", step))["results"][0]["margin"] == 16
    verdict = lab.get(f"campaigns/{campaign}")["verdict"]
    assert (verdict["verdict"], verdict["results"][0]["statistics"]["n"]) == ("pass", 5)
    alone = terms | {"measurements": [mains(30, sample="a")]}
    assert lab.send("evaluations", alone).status_code == 422


def test_an_instrument_for_one_quantity_corrects_no_other_in_a_touchstone_file(server):
    lab = Lab(server.http)
    lab.instrument("PAD", correction={"offset": 1, "sign": "subtract"}), lab.instrument("VNA")
    rows = "".join(f"{mhz} -25 0 -4.5 0 -4.5 0 -25 0\n" for mhz in range(10, 3240, 10))
    files = {"a.s2p": f"# MHz S DB R 75\n{rows}".encode()}

    def post(instrument, **more):
        splitter = TV | {"ruleset": "bls-tv", "equipment": {"type": "SH-D2"}}
        splitter["defaults"] = {"quantities": ["isolation"], "instruments": [instrument]}
        splitter["measurements"] = [{"file": "a.s2p", "ports": ["in", "out1"]} | more]
        return lab.send("evaluations", splitter, files)

    assert post("PAD").json()["errors"][0]["code"] == "default_correction_needs_quantity"
    assert ok(post("PAD", quantity="distribution_loss"))["verdict"] == "fail"
    assert ok(post("VNA"))["verdict"] == "fail"


def test_a_record_replays_under_another_standard_by_its_name_alone(server):
    lab = Lab(server.http)
    stored = ok(lab.send("evaluations", TV | {"measurements": [mains(40)]}))
    again = ok(lab.send(f"evaluations/{stored['id']}/replay?ruleset=fcc-15b", None))
    assert (again["ruleset"]["id"], again["verdict"]) == ("fcc-15b", "pass")
