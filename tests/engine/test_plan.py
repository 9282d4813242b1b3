"""The plan of a type, and the limits in force."""

from datetime import date

import pytest

from limitline.engine.plans.limits import limits_in_force
from limitline.engine.plans.plan import plan_for
from limitline.rulebook.files import shipped_rulebook
from tests.engine.bench import verdict_of

DAY = date(2026, 11, 30)
CURRENT = [shipped_rulebook().in_force(name, DAY) for name in shipped_rulebook().ids]
TYPES = [(version, name) for version in CURRENT for name in version.ruleset.types]


def filled(version, type_name, measurement):
    """With some possible reading in place of each null."""
    plausible = version.ruleset.quantities[measurement["quantity"]].plausible
    low = -1 if plausible.min is None else plausible.min
    if measurement.get("unit") == "mm":
        return measurement | {"value": 50}
    reading = min(max(low, 1), 1 if plausible.max is None else plausible.max)
    if "unit" not in measurement:
        return measurement | {"value": True}
    if "values" not in measurement:
        return measurement | {"value": reading}
    if measurement["quantity"] == "gain" and version.unit_of("gain", type_name) == "dBi":
        reading = 38
    return measurement | {"values": [reading] * len(measurement["values"])}


@pytest.mark.parametrize(("version", "type_name"), TYPES, ids=str)
def test_the_document_to_fill_in_leaves_nothing_missing_once_filled(version, type_name):
    document = plan_for(version, type_name, on=DAY).document
    document["measurements"] = [filled(version, type_name, m) for m in document["measurements"]]

    verdict = verdict_of(document)

    assert [(r.rule, m.detail) for r in verdict.results for m in r.missing] == []


@pytest.mark.parametrize(
    ("ruleset", "type_name"),
    [
        ("bls-tv", "SH-D2"),
        ("bls-tv", "SH-1"),
        ("cispr-13", "tv_receiver"),
        ("fm-gap-filler", "gap_filler"),
    ],
)
def test_a_document_that_is_not_filled_in_passes_nothing(ruleset, type_name):
    version = shipped_rulebook().in_force(ruleset, DAY)

    verdict = verdict_of(plan_for(version, type_name, on=DAY).document)

    assert {r.status for r in verdict.results if r.points_judged == 0} == {"incomplete"}
    assert verdict.verdict == "incomplete"


def test_a_splitters_plan_names_its_ports_and_pairs():
    plan = plan_for(shipped_rulebook().get("bls-tv", "2023.1"), "sh-d4", on=DAY)

    each = {r.quantity: [c["port"] for c in r.each if "port" in c] for r in plan.requirements}
    assert each["vswr"] == plan.ports == ["in", "out1", "out2", "out3", "out4"]
    assert len(each["isolation"]) == 6


@pytest.mark.parametrize(("mhz", "limits"), [(75, [4.3]), (76, [3.8]), (900, [])])
def test_the_limit_at_a_frequency_is_the_stricter_at_an_edge(mhz, limits):
    version = shipped_rulebook().get("bls-tv", "2023.1")

    found = limits_in_force(
        version, "SH-D2", on=DAY, quantity="distribution_loss", frequency_hz=mhz * 1e6
    )

    assert [rule.limit for rule in found] == limits
