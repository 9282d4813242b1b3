"""Which quantity an instrument's file holds, where its unit and span leave only one."""

import math
from datetime import date

from limitline import readers
from limitline.judging.editions import version_for
from limitline.judging.submission import Upload
from limitline.messages import say
from limitline.model.document import Document, Measurement
from limitline.model.names import match
from limitline.model.refusal import Refusal
from limitline.model.traces import Hints, Trace
from limitline.model.units import UNITS, find_unit
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.format.rules import Rule
from limitline.rulebook.version import RuleVersion

# An impedance turns one into the other, and a transducer's table turns either into a field.
_AT_A_RECEIVER = {"power", "voltage"}


def fitting_quantity(
    document: Document, upload: Upload, rulebook: Rulebook, today: date
) -> str | None:
    """None where the engine settles it: a Touchstone file, or a type that is not held."""
    measurement = document.measurements[0]
    if measurement.ports:
        return None
    hints = Hints(
        measurement.frequency_unit, measurement.decimal, measurement.encoding, measurement.sheet
    )
    contents = readers.read(upload.data, upload.filename, hints)
    version = version_for(document, rulebook, document.tested_on or today)
    type_name = version.find_type(document.equipment.type)
    if contents.network or type_name not in version.ruleset.types:
        return None
    traces = [t for t in contents.traces if match(measurement.trace or t.name, [t.name])]
    rules = version.rules_for(type_name).values()
    fitting = dict.fromkeys(
        rule.quantity
        for rule in rules
        if rule.source is None
        for trace in traces or contents.traces
        if _spans(rule, trace, version)
        and _unit_fits(version.unit_of(rule.quantity, type_name), trace, measurement)
    )
    if len(fitting) == 1 and not measurement.method:
        return next(iter(fitting))
    raise Refusal(
        say("quantity_unclear"),
        file=upload.filename,
        field="quantity",
        choices=(not measurement.method and fitting)
        or dict.fromkeys(r.quantity for r in rules if r.bands),
    )


def _unit_fits(limit_unit: str | None, trace: Trace, measurement: Measurement) -> bool:
    stated = trace.unit or measurement.unit
    if limit_unit is None or stated is None:
        return limit_unit is not None
    unit = find_unit(stated)
    possible = {unit.dimension} if unit else set()
    if possible & _AT_A_RECEIVER and (measurement.corrections or measurement.instruments):
        possible |= {*_AT_A_RECEIVER, "field"}
    elif "power" in possible:
        possible |= _AT_A_RECEIVER
    return UNITS[limit_unit].dimension in possible


def _spans(rule: Rule, trace: Trace, version: RuleVersion) -> bool:
    """Whether the trace reaches into a band, and does not merely touch its edge."""
    axes = {trace.axis, version.ruleset.quantities[rule.quantity].axis}
    if axes != {"frequency"} or not len(trace.x):
        return False
    scale = UNITS[rule.frequency_unit or "Hz"].scale
    first, last = trace.x[0] / scale, trace.x[-1] / scale
    return any(
        first < (band.high if isinstance(band.high, float) else math.inf)
        and last > (band.low if isinstance(band.low, float) else 0)
        for band in rule.bands
    )
