"""What flatters a unit and cannot be checked is printed beside the verdict."""

import pytest

from tests.cispr.lab import found, mains_found, mains_scan, verdict_of


def assumed(*measurements, **keys):
    return {one.code for one in verdict_of(*measurements, **keys).assumptions}


@pytest.mark.parametrize(
    ("code", "flattering", "plain"),
    [
        ("zero_uncertainty", {"uncertainty": 0}, {"uncertainty": 0.1}),
        ("u_cispr", {"u_cispr": 3.7}, {"u_cispr": 3.6}),
    ],
)
def test_an_uncertainty_that_removes_the_guard_band(code, flattering, plain):
    assert code in assumed(mains_found({1: 30}) | flattering)
    assert code not in assumed(mains_found({1: 30}) | plain)


def test_a_constant_trace():
    assert "constant_trace" in assumed(mains_scan({}))
    assert "constant_trace" not in assumed(mains_scan({1.0: 21}))


def test_a_reading_that_stands_for_several_functions():
    assert "functions" in assumed(mains_found({}), functions=["fm_receiver"])
    assert "functions" not in assumed(
        mains_found({}, function="fm_receiver"), functions=["fm_receiver"]
    )


@pytest.mark.parametrize(
    ("leads", "status"),
    [(["mains"], "incomplete"), (["mains", "audio"], "pass"), (["max"], "pass")],
)
def test_a_stated_number_of_leads_is_checked(leads, status):
    lists = [found("disturbance_power", [30, 300], {}, lead=lead) for lead in leads]
    unit = {"type": "associated_equipment", "attributes": {"lead_count": 2}}
    assert verdict_of(*lists, scope=["radiated"], **unit).verdict == status
