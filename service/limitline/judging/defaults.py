"""Laying defaults beneath a measurement."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from limitline.engine.equipment import Equipment, quantity_named
from limitline.messages import say
from limitline.model.document import Defaults, Measurement
from limitline.model.names import fold, listed
from limitline.model.refusal import Refusal
from limitline.model.units import UNITS, find_unit

_ADDED = ("corrections", "instruments")
_MERGED_BY_KEY = ("conditions", "inputs")
_LEVELS = {unit.dimension for unit in UNITS.values() if unit.decibels}


def beneath(fields: Mapping[str, Any], own: Measurement) -> Measurement:
    """The measurement, with `fields` wherever it is silent."""
    update: dict[str, Any] = {}
    for name, value in fields.items():
        stated = getattr(own, name)
        if name in _ADDED:
            update[name] = [*stated, *value]
        elif name in _MERGED_BY_KEY:
            taken = {fold(key) for key in stated}
            update[name] = {k: v for k, v in value.items() if fold(k) not in taken} | stated
        elif name not in own.model_fields_set or stated is None:
            update[name] = value
    return own.model_copy(update=update)


def with_defaults(
    own: Measurement,
    defaults: Sequence[Defaults],
    equipment: Equipment,
    pointer: str,
    corrects: Callable[[str], bool] = lambda instrument: False,
) -> Measurement:
    """Of `defaults`, the last that states a field holds.

    `corrects` tells whether an instrument brings a correction.
    """
    if own.quantity is None and own.ports is None:
        quantity = next((d.quantity for d in reversed(defaults) if d.quantity), None)
        own = own.model_copy(update={"quantity": quantity})
    stated_corrections = own.corrections
    for default in reversed(defaults):
        own = beneath(_fields_for(own, default, equipment, pointer, corrects), own)
    if not takes_decibels(own):
        own = own.model_copy(update={"corrections": stated_corrections})
    return own


def takes_decibels(measurement: Measurement) -> bool:
    """A bench's pads and cables change no frequency, length or temperature."""
    unit = find_unit(measurement.unit or "")
    return unit is None or unit.dimension in _LEVELS


def confined_to(default: Defaults, equipment: Equipment) -> list[str]:
    """The quantities that the defaults are for; none if they are for all."""
    spellings = default.quantities or ([default.quantity] if default.quantity else [])
    return [quantity_named(spelling, equipment, "/defaults") for spelling in spellings]


def _fields_for(
    own: Measurement,
    default: Defaults,
    equipment: Equipment,
    pointer: str,
    corrects: Callable[[str], bool],
) -> dict[str, Any]:
    stated = default.model_fields_set - {"quantity", "quantities"}
    fields = {name: getattr(default, name) for name in stated}
    quantities, chosen = equipment.ruleset.quantities, confined_to(default, equipment)
    if own.quantity is None:
        if chosen:
            given = [q for q in chosen if quantities[q].network and equipment.rules_fed_by(q)]
            fields = _for_part_of_network(fields, own, given, pointer, corrects) if given else {}
    else:
        quantity = quantity_named(own.quantity, equipment, pointer)
        is_answer = quantities[quantity].unit is None or quantities[quantity].company_wide
        if quantity not in chosen and (chosen or is_answer):
            return {}
    method = own.method or default.method
    if method is None or fold(default.method or method) != fold(method):
        fields.pop("inputs", None)
    for name in ("frequencies", "angles") if own.file else ("trace", "ports", "sheet"):
        fields.pop(name, None)
    return fields


def _for_part_of_network(
    fields: dict[str, Any],
    own: Measurement,
    given: list[str],
    pointer: str,
    corrects: Callable[[str], bool],
) -> dict[str, Any]:
    """A Touchstone file gives several quantities at once, and these defaults are for some."""
    if fields.get("corrections") or any(map(corrects, fields.get("instruments", []))):
        detail = say("default_correction_needs_quantity", quantities=listed(given))
        raise Refusal(detail, pointer=f"{pointer}/quantity", file=own.file)
    if isinstance(uncertainty := fields.get("uncertainty"), float):
        fields["uncertainty"] = dict.fromkeys(given, uncertainty)
    return fields
