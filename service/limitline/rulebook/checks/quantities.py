"""Checks of a quantity and its methods."""

from limitline.messages import say
from limitline.model.refusal import Fault
from limitline.rulebook.checks.terms import Checker, Faults, among, names_known, unless
from limitline.rulebook.format.vocabulary import OPERATION_PARAMETERS, Method, Quantity
from limitline.rulebook.formula import POINT_NAMES, TRACE_NAMES


class QuantityChecker(Checker):
    def faults(self, quantity: Quantity, at: str) -> Faults:
        ruleset = self.ruleset
        yield from among("condition", quantity.conditions, ruleset.conditions, f"{at}/conditions")
        yield from among(say("word_type_or_family"), quantity.units, self.type_names, f"{at}/units")
        yield from unless(
            quantity.unit or quantity.axis == "none", say("attestation_has_no_axis"), at
        )
        if ambient := quantity.emission and quantity.emission.ambient:
            where = f"{at}/emission/ambient"
            yield from among("quantity", [ambient.equipment_off], ruleset.quantities, where)
        formulas = [conversion.formula for conversion in quantity.conversions]
        yield from names_known(formulas, {"reading", *ruleset.attributes}, f"{at}/conversions")
        for given, method_name in quantity.gives.items():
            methods = ruleset.quantities[given].methods if given in ruleset.quantities else []
            yield from among(
                f"{given} method", [method_name], [m.name for m in methods], f"{at}/gives"
            )
        for index, method in enumerate(quantity.methods):
            yield from self._method(method, f"{at}/methods/{index}")

    def _method(self, method: Method, at: str) -> Faults:
        one_way = (method.formula is None) != (method.operation is None)
        yield from unless(one_way, say("method_needs_formula"), at)
        yield from unless(method.formula or method.reading_unit, say("operation_needs_unit"), at)
        yield from among(say("word_type_or_family"), method.types or (), self.type_names, at)
        needed = OPERATION_PARAMETERS.get(method.operation or "", ())
        for name in sorted(set(needed) - set(method.parameters)):
            yield Fault(say("operation_needs_parameter", name=name), f"{at}/parameters")
        sources = [spec.from_quantity for spec in method.inputs.values()]
        yield from among("quantity", sources, self.ruleset.quantities, at)
        known = {*self.facts, *method.inputs, *method.let, *POINT_NAMES, *TRACE_NAMES}
        formulas = [
            method.formula,
            *method.let.values(),
            *method.parameters.values(),
            *(check.holds for check in method.settings),
            *(spec.default for spec in method.inputs.values()),
        ]
        yield from names_known(
            formulas, known | ({"reading"} if method.reading_unit else set()), at
        )
