"""What a set-up and a campaign would make of a file, before it is posted."""

from dataclasses import dataclass

from limitline.engine.equipment import Equipment
from limitline.judging.defaults import with_defaults
from limitline.judging.resolution import with_pattern
from limitline.judging.terms import Terms, as_partial_document, setup_content
from limitline.model.document import Measurement


@dataclass(frozen=True)
class Preview:
    measurement: Measurement
    """With its pattern's fields and the defaults."""
    patterned: Measurement
    """With its pattern's fields alone."""
    pattern: str | None
    serial: str | None


def preview(
    terms: Terms, equipment: Equipment, filename: str | None, quantity: str | None
) -> Preview:
    """With no `filename`, for readings that are typed."""
    shared = as_partial_document(setup_content(terms.setup)) if terms.setup else None
    layers = [layer for layer in (shared, terms.opening, terms.document) if layer]
    defaults = [default for layer in layers for default in layer.defaults]
    patterns = [pattern for layer in reversed(layers) for pattern in layer.patterns]
    own = Measurement(file=filename, quantity=quantity)
    for pattern in patterns:
        if filename and (fitted := with_pattern(own, filename, [pattern], equipment, "")):
            patterned, serial = fitted
            measurement = with_defaults(patterned, defaults, equipment, "")
            return Preview(measurement, patterned, pattern.match, serial)
    return Preview(with_defaults(own, defaults, equipment, ""), own, None, None)
