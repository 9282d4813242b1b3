"""Work grows in step with what is posted. It is counted in calls, which no busy machine changes."""

import cProfile
import json
from datetime import date

import numpy as np
import pytest

from limitline.engine.level_diagram.parts import Part
from limitline.judging.documents import judge
from limitline.judging.submission import Submission
from limitline.judging.vetting import faults_of
from limitline.model.refusal import TooLarge
from limitline.rulebook.files import shipped_rulebook
from limitline.rulebook.version import RuleVersion
from tests.records import cable

MOST_GROWTH = 4.6
"""For four times the input. Work that goes with its square grows up to 16 times."""


def calls(work, *arguments):
    with cProfile.Profile() as profile:
        work(*arguments)
    return sum(entry.callcount for entry in profile.getstats())


def verdict_on(ruleset, type, **content):
    terms = {"ruleset": ruleset, "equipment": {"type": type}, "scope": "submitted"}
    submission = Submission(json.dumps(terms | content).encode())
    return judge(submission, shipped_rulebook(), today=date(2026, 11, 30)).verdict


def sweep(quantity, unit, low, high, points, level, **conditions):
    readings = {"frequencies": np.linspace(low, high, points).tolist(), "values": [level] * points}
    named = {"quantity": quantity, "unit": unit, "conditions": conditions}
    return named | readings | {"frequency_unit": "MHz"}


def tagged_readings_and_sweeps(n):
    how = {"detector": "quasi_peak", "polarization": "horizontal"}
    sweeps = [sweep("radiated_field", "dBuV/m", 30, 1000, 201, 25, **how)] * (n // 4)
    tagged = sweep("radiated_field", "dBuV/m", 300, 990, 30 * n, 35, **how, source="lo_harmonic")
    tagged["accept"] = {"tag_frequency": "Several tunings"}
    verdict_on("cispr-13", "fm_receiver", measurements=[*sweeps, tagged])


def gains_at_many_temperatures(n):
    warmth = [20, *np.linspace(26, 39, n).tolist()]
    gains = [sweep("gain", "dB", 470, 710, 3, 41, temperature_c=t) for t in warmth]
    verdict_on("bls-tv", "SH･UF-1", measurements=gains)


def many_rules(n, *, on_one_quantity, margin=0):
    content, band = cable.ruleset(), {"from": 10, "to": 100, "max": 4}
    rules, cases = {}, []
    for number in range(n):
        name = f"loss_{number}"
        content["quantities"][name] = content["quantities"]["loss"]
        rules[name] = {"quantity": "loss" if on_one_quantity else name, "bands": [band]}
        cases.append({"name": name, "rule": name, "points": [[50, 4, 0]]})
    cases[-1]["points"] = [[50, 4, margin]]
    content["tables"]["one"]["rules"], content["cases"]["one"] = rules, cases
    return faults_of(RuleVersion(content), run_cases=True)


def rules_on_one_quantity(n):
    assert many_rules(n, on_one_quantity=True) == []


@pytest.mark.parametrize(
    "work", [tagged_readings_and_sweeps, gains_at_many_temperatures, rules_on_one_quantity]
)
def test_four_times_the_input_takes_four_times_the_work(work):
    work(2)  # What is done only once is not to be counted.
    assert calls(work, 120) < MOST_GROWTH * calls(work, 30)


@pytest.mark.parametrize(("n", "on_one_quantity"), [(30, True), (210, False)])
def test_a_wrong_case_is_found_in_a_crowd_of_rules(n, on_one_quantity):
    [fault] = many_rules(n, on_one_quantity=on_one_quantity, margin=1)
    assert fault.pointer == f"/cases/one/{n - 1}/points/0"


def test_ambient_signals_times_sweeps_are_bounded():
    how = {"detector": "quasi_peak", "polarization": "horizontal"}
    sweeps = [sweep("radiated_field", "dBuV/m", 30, 1000, 2001, 25, **how)] * 26
    ambient = sweep("radiated_field", "dBuV/m", 300, 990, 400, 35, **how, source="ambient")
    with pytest.raises(TooLarge, match=r"10,?000"):
        verdict_on("cispr-13", "fm_receiver", measurements=[*sweeps, ambient])


def test_a_part_that_a_chain_repeats_is_looked_up_once(monkeypatch):
    asked, look_up = [], Part._look_up
    monkeypatch.setattr(Part, "_look_up", lambda *args: asked.append(args[3]) or look_up(*args))
    signals = {"uhf": {"level_dbuv": 110, "frequencies_mhz": [473, 707]}}
    building = {"signals": signals, "chain": [{"part": "SH-D2"}] * 10}
    verdict_on("bls-tv-system", "outlet", building=building)
    assert asked == [473, 707]
