"""Finding the forms of a rule set."""

import json
from functools import cache

from limitline import shipped
from limitline.messages import say
from limitline.model.names import listed
from limitline.model.refusal import Refusal
from limitline.model.verdict import Verdict
from limitline.reports.forms.format import FormSet


def with_forms() -> list[str]:
    """The ids of the rule sets that have forms."""
    return sorted(path.name for path in shipped.FORMS.iterdir())


def forms_for(verdict: Verdict) -> FormSet:
    """A house set takes the forms of the standard that it builds on."""
    standard = (verdict.base or verdict.ruleset).id
    if standard not in with_forms():
        raise Refusal(say("no_forms", ruleset=standard, held=listed(with_forms())))
    return read_forms(standard)


@cache
def read_forms(ruleset_id: str) -> FormSet:
    folder = shipped.FORMS / ruleset_id
    forms = [json.loads(path.read_bytes()) for path in sorted(folder.glob("form-*.json"))]
    manifest = json.loads((folder / "manifest.json").read_bytes())
    return FormSet.model_validate(manifest | {"forms": forms})
