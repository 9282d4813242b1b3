"""Conditions of test that could never apply are refused on publishing."""

import pytest

from limitline.rulebook.checks import structural_faults
from limitline.rulebook.version import RuleVersion
from tests.engine.bench import TITLE, made_up


def faults(entry):
    conditions = {"temperature_c": {"title": TITLE, "kind": "number"}}
    entries = {"room": {"quantities": ["level"]} | entry}
    stated = made_up({"limit": {"max": 1}}, conditions=conditions, test_conditions=entries)
    return [f"{fault.pointer} {fault.detail}" for fault in structural_faults(RuleVersion(stated))]


def test_a_sound_range_is_taken():
    assert faults({"valid": {"temperature_c": {"min": 5, "max": 35, "easier": ["below"]}}}) == []


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ({"quantities": ["levl"]}, "levl"),
        ({"types": ["thin"]}, "thin"),
        ({"valid": {"temperature": {"min": 5}}}, "temperature_c"),
        ({"valid": {"temperature_c": {}}}, "No value"),
        ({"valid": {"temperature_c": {"min": 35, "max": 5}}}, "No value"),
        ({"valid": {"temperature_c": {"min": 5, "easier": ["colder"]}}}, "is a number"),
    ],
)
def test_a_slip_is_named(entry, cause):
    (fault,) = faults(entry)
    assert fault.startswith("/test_conditions/room")
    assert cause in fault
