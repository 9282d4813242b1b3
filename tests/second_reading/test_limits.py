"""Every limit of either reading stands in the other, and no change to one goes unseen."""

import re

import pytest

from limitline.rulebook.files import shipped_rulebook
from limitline.rulebook.version import RuleVersion
from tests.second_reading.cells import joined
from tests.second_reading.comparison import CIRCUMSTANCES, differences
from tests.second_reading.held import cells_of

# The limits of fcc-15b are tried through verdicts instead, in tests/fcc/test_printed_limits.py.
VERSIONS = [version for version in shipped_rulebook() if version.id != "fcc-15b"]
LATEST = list({version.id: version for version in VERSIONS}.values())

LIMIT_KEYS = ["min", "max", "nominal", "within", "within_percent", "strict", "alternatives"]
BAND_KEYS = ["from_", "above", "to", "below", "at", "step", "rbw_hz", "reference_bandwidth_hz"]
NUMBER = re.compile(r"(?<![\w.])\d+(\.\d+)?(?![\w.])")


@pytest.mark.parametrize("version", VERSIONS, ids=repr)
def test_the_two_readings_hold_the_same_limits(version):
    assert sorted(set(differences(version))) == []


def nudged(value):
    """Each way of changing one number in a value a little."""
    if isinstance(value, bool):
        yield not value
    elif isinstance(value, int | float):
        yield value + 0.01
    elif isinstance(value, str):
        for found in NUMBER.finditer(value):
            yield f"{value[: found.start()]}{float(found[0]) + 0.01}{value[found.end() :]}"
    elif value:
        for place, item in enumerate(value):
            for other in nudged(item):
                yield type(value)([*value[:place], other, *value[place + 1 :]])


def mutants(part, keys):
    for key in keys:
        if key in part.model_fields_set:
            yield from (part.model_copy(update={key: new}) for new in nudged(getattr(part, key)))


def mutations(rule):
    """A rule cut down to one band or its limit, and the same with one number changed."""
    rule = rule.model_copy(update={"types": rule.types[:1]})
    yield from ((rule, mutant) for mutant in mutants(rule, ["offset"]))
    for limit in mutants(rule.limit, LIMIT_KEYS) if rule.limit else []:
        yield rule, rule.model_copy(update={"limit": limit})
    for band in rule.bands:
        alone = rule.model_copy(update={"bands": [band]})
        for changed in mutants(band, LIMIT_KEYS + BAND_KEYS):
            yield alone, rule.model_copy(update={"bands": [changed]})


@pytest.mark.parametrize("version", LATEST, ids=repr)
def test_changing_any_one_number_changes_what_is_compared(version):
    def is_seen(rule, mutant):
        return any(
            joined(cells_of(version, rule, stated)) != joined(cells_of(version, mutant, stated))
            for stated in CIRCUMSTANCES[version.id]
        )

    tried = [(key, *pair) for key, rule in version.rules.items() for pair in mutations(rule)]
    assert len(tried) > len(version.rules)
    assert [(key, m.bands or m.limit) for key, rule, m in tried if not is_seen(rule, m)] == []


def test_a_changed_cell_is_named_from_both_sides():
    content = shipped_rulebook().get("bls-tv", "2023.1").content
    table = content["tables"]["table-20"]
    rule = table["rules"]["SH-D2.distribution_loss"]
    bands = [band | {"max": 4.1} if band["from"] == 300 else band for band in rule["bands"]]
    table = table | {"rules": table["rules"] | {"SH-D2.distribution_loss": rule | {"bands": bands}}}

    found = set(
        differences(RuleVersion(content | {"tables": content["tables"] | {"table-20": table}}))
    )

    assert len(found) == 2
    assert all("distribution_loss low=300.0" in line for line in found)
