"""Writes schemas/*.schema.json from the models. Run `make generated` after changing one."""

import json

from pydantic import TypeAdapter

from limitline import shipped
from limitline.model.document import Document
from limitline.model.verdict import Verdict
from limitline.rulebook.format.cases import Case
from limitline.rulebook.format.rules import Table
from limitline.rulebook.format.ruleset import RuleSet


def schemas():
    cases = TypeAdapter(list[Case]).json_schema()
    ruleset = RuleSet.model_json_schema()
    ruleset["$defs"] |= cases["$defs"]
    ruleset["properties"]["cases"]["additionalProperties"] = {
        "type": "array",
        "items": cases["items"],
    }
    made = {
        "document": Document.model_json_schema(),
        "verdict": Verdict.model_json_schema(mode="serialization"),
        "ruleset": ruleset,
        "table": Table.model_json_schema(),
        "cases": cases | {"title": "Cases"},
    }
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return {
        f"{name}.schema.json": json.dumps(dialect | schema, indent=1, ensure_ascii=False) + "\n"
        for name, schema in made.items()
    }


if __name__ == "__main__":
    for name, text in schemas().items():
        (shipped.SCHEMAS / name).write_text(text, encoding="utf-8", newline="\n")
