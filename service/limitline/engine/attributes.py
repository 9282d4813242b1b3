"""Equipment attributes, read as people type them."""

import unicodedata
from typing import Any

import numpy as np

from limitline.engine.numbers import LARGEST
from limitline.messages import say
from limitline.model.names import match, unknown
from limitline.model.refusal import Refusal
from limitline.rulebook.format.vocabulary import Attribute


def as_number(value: object) -> float | None:
    """A number, also where a form or a command line made it text."""
    if isinstance(value, bool):
        return None
    try:
        number = float(unicodedata.normalize("NFKC", str(value)).replace("−", "-"))
    except ValueError:
        return None
    return round(number, 9) if abs(number) < LARGEST else None


def attribute_value(name: str, spec: Attribute, value: Any, pointer: str) -> Any:
    if spec.kind == "choice":
        if choice := match(str(value), spec.choices):
            return choice
        raise Refusal(unknown(name, str(value), spec.choices), pointer=pointer)
    if spec.kind == "boolean":
        if str(value).lower() in ("true", "false"):
            return str(value).lower() == "true"
        raise Refusal(say("must_be_boolean", name=name), pointer=pointer)
    several = spec.kind == "numbers"
    numbers = [
        as_number(item) for item in (value if several and isinstance(value, list) else [value])
    ]
    for number in numbers:
        if number is None:
            kind = say("a_list_of_numbers") if several else say("a_number")
            raise Refusal(say("must_be_kind", name=name, kind=kind), pointer=pointer)
        check_range(name, number, spec.min, spec.max, pointer)
    return np.array(numbers) if several else numbers[0]


def check_range(
    name: str, number: float, low: float | None, high: float | None, pointer: str
) -> None:
    if low is not None and number < low:
        raise Refusal(say("number_too_low", name=name, number=number, low=low), pointer=pointer)
    if high is not None and number > high:
        raise Refusal(say("number_too_high", name=name, number=number, high=high), pointer=pointer)
