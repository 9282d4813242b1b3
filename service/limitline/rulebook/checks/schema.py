"""Holding a version to the published JSON Schema, which is stricter than the loader."""

import json
from functools import cache
from typing import TYPE_CHECKING, Any

from limitline import shipped
from limitline.messages import say
from limitline.model.refusal import Fault, pointer_to
from limitline.rulebook.checks.terms import Faults
from limitline.rulebook.version import RuleVersion

if TYPE_CHECKING:
    from jsonschema import Draft202012Validator

_BY_NAME = ("types", "attributes", "conditions", "quantities", "channels", "tables", "cases")


def own_parts(version: RuleVersion) -> dict[str, Any]:
    """The content, less the tables, quantities and so on that are its parent's."""
    content = dict(version.content)
    for key, theirs in version.parent.content.items() if version.parent else ():
        if key in _BY_NAME and isinstance(own := content.get(key), dict):
            content[key] = {name: p for name, p in own.items() if p is not theirs.get(name)}
    return content


def schema_faults(content: dict[str, Any]) -> Faults:
    """The loader takes a number for a date, for one."""
    for error in _validator().iter_errors(content | {"cases": {}}):
        if error.validator != "minProperties":  # The loader has checked that, on the whole.
            detail = say("breaks_schema", keyword=error.validator)
            yield Fault(detail, pointer_to(*error.absolute_path))


@cache
def _validator() -> "Draft202012Validator":
    from jsonschema import Draft202012Validator

    schema = json.loads((shipped.SCHEMAS / "ruleset.schema.json").read_bytes())
    return Draft202012Validator(schema, format_checker=Draft202012Validator.FORMAT_CHECKER)
