"""Readings that are written as text: 良 for an attestation, or ">2000" past a meter's range."""

import re
import unicodedata

import numpy as np

from limitline.engine.attributes import as_number
from limitline.engine.equipment import Equipment
from limitline.messages import say
from limitline.model.document import Measurement, WithText
from limitline.model.names import match
from limitline.model.refusal import Refusal, clip
from limitline.model.traces import Floats

_BOUNDED = re.compile(r"(?P<before>[<>≤≥≦≧]=?)?\s*(?P<number>.+?)\s*(?P<after>以上|以下|未満|超)?")
_ABOVE = (">", "≥", "≧", "以上", "超")


def attested(m: Measurement, quantity: str, equipment: Equipment, pointer: str) -> bool | None:
    """None is a blank that is yet to be filled in."""
    policy, answer = equipment.ruleset.policy, m.value
    if isinstance(answer, str) and match(answer, [*policy.yes, *policy.no]):
        answer = match(answer, policy.yes) is not None
    blank = answer is None and "value" in m.model_fields_set
    if m.values is None and m.file is None and (blank or isinstance(answer, bool)):
        return None if blank else bool(answer)
    raise Refusal(say("attestation_is_true_or_false", quantity=quantity), pointer=pointer)


def in_numbers(m: Measurement, pointer: str) -> tuple[Measurement, Floats | None]:
    """The measurement with numbers only, and for each the side on which the true value lies."""
    if isinstance(m.value, str):
        number, side = _bound(m.value, f"{pointer}/value")
        return m.model_copy(update={"value": number}), np.array([side])
    if not isinstance(m.values, WithText):
        return m, None
    parsed = [
        _bound(value, f"{pointer}/values/{index}") if isinstance(value, str) else (value, 0.0)
        for index, value in enumerate(m.values)
    ]
    numbers, sides = zip(*parsed, strict=True)
    return m.model_copy(update={"values": list(numbers)}), np.array(sides)


def _bound(text: str, pointer: str) -> tuple[float, float]:
    found = _BOUNDED.fullmatch(unicodedata.normalize("NFKC", text).strip())
    number = as_number(found["number"]) if found else None
    if found is None or number is None or (found["before"] and found["after"]):
        raise Refusal(say("reading_is_no_number", text=clip(text)), pointer=pointer)
    if not (sign := found["before"] or found["after"]):
        raise Refusal(say("number_in_quotes", text=clip(text)), pointer=pointer)
    return number, 1.0 if sign.startswith(_ABOVE) else -1.0
