"""Keys that would do nothing where they stand. Their author expects something of them."""

from collections.abc import Iterator

from pydantic import BaseModel

from limitline.messages import say
from limitline.model.refusal import Fault, pointer_to
from limitline.rulebook.checks.terms import Faults
from limitline.rulebook.format.rules import Band, Limit, Rule, Source
from limitline.rulebook.format.vocabulary import Attribute, Condition, Method, Quantity
from limitline.rulebook.version import RuleVersion

Needs = dict[str, tuple[object, str]]
"""For each key: whether it has an effect here, and what it needs to have one."""


def idle_keys(version: RuleVersion) -> Faults:
    """A version does not answer for what it inherits."""
    inherited = dict(_idle(version.parent)) if version.parent else {}
    yield from (Fault(detail, at) for at, detail in _idle(version) if at not in inherited)


def _idle(version: RuleVersion) -> Iterator[tuple[str, str]]:
    for at, part, needs in _parts(version):
        for key, (has_effect, needed) in needs.items():
            default = type(part).model_fields[key].get_default()
            if not has_effect and getattr(part, key) != default:
                code = "idle_carrier" if key == "carrier" else "idle_key"
                yield f"{at}/{key}", say(code, key=key, needs=needed)


def _parts(version: RuleVersion) -> Iterator[tuple[str, BaseModel, Needs]]:
    ruleset = version.ruleset
    for name, attribute in ruleset.attributes.items():
        yield pointer_to("attributes", name), attribute, _of_an_attribute(attribute)
    for name, condition in ruleset.conditions.items():
        yield pointer_to("conditions", name), condition, _of_a_condition(condition)
    for name, quantity in ruleset.quantities.items():
        for index, method in enumerate(quantity.methods):
            yield pointer_to("quantities", name, "methods", index), method, _of_a_method(method)
    for table_id, table in ruleset.tables.items():
        for rule_id, rule in table.rules.items():
            at = pointer_to("tables", table_id, "rules", rule_id)
            if (spec := ruleset.quantities.get(rule.quantity)) is None:
                continue
            yield at, rule, _of_a_rule(rule, spec)
            if rule.source:
                yield f"{at}/from", rule.source, _of_a_source(rule.source)
            if rule.limit:
                yield f"{at}/limit", rule.limit, _of_a_limit(rule.limit)
            for index, band in enumerate(rule.bands):
                yield f"{at}/bands/{index}", band, _of_a_limit(band) | _of_a_band(band, spec)


def _of_an_attribute(attribute: Attribute) -> Needs:
    is_number = attribute.kind in ("number", "numbers"), '"kind": "number"'
    return {
        "choices": (attribute.kind == "choice", '"kind": "choice"'),
        "min": is_number,
        "max": is_number,
    }


def _of_a_condition(condition: Condition) -> Needs:
    return {
        "pairs": (condition.kind == "choice", '"kind": "choice"'),
        "frequency_unit": (condition.kind == "number", '"kind": "number"'),
        "assumed": (condition.default is not None or condition.default_attribute, '"default"'),
    }


def _of_a_method(method: Method) -> Needs:
    return {
        "parameters": (method.operation, '"operation"'),
        "relative": (method.reading_unit, '"reading_unit"'),
    }


def _of_a_rule(rule: Rule, quantity: Quantity) -> Needs:
    has_limits = (rule.bands or rule.limit) and not rule.not_held, '"min" / "max"'
    return {
        "carrier": (rule.not_held, '"not_held"'),
        "mirror": (quantity.axis == "angle" or rule.about, '"about" / "axis": "angle"'),
        "offset": has_limits,
        "limit_unit": has_limits,
        "sweep": (rule.bands, '"bands"'),
        "whole_range": (rule.sweep, '"sweep"'),
    }


def _of_a_source(source: Source) -> Needs:
    ripple = source.operation == "ripple", '"operation": "ripple"'
    return {
        "window": ripple,
        "factor": ripple,
        "line": ripple,
        "reference": (source.operation == "difference", '"operation": "difference"'),
        "formula": (source.operation in ("formula", "declared"), '"operation": "formula"'),
    }


def _of_a_limit(limit: Limit) -> Needs:
    return {"nominal": (limit.within or limit.within_percent, '"within" / "within_percent"')}


def _of_a_band(band: Band, quantity: Quantity) -> Needs:
    slopes = isinstance(band.min, tuple) or isinstance(band.max, tuple)
    by_frequency = quantity.axis == "frequency", '"axis": "frequency"'
    return {
        "slope": (slopes, '"min" / "max": [a, b]'),
        "at_within": (band.at, '"at"'),
        "step": (not band.at, '"at": []'),
        "rbw_hz": by_frequency,
        "reference_bandwidth_hz": by_frequency,
    }
