"""Filling in a document's terms from its set-up and its campaign."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from limitline.engine.equipment import equipment_for
from limitline.judging.library import Library, label_key
from limitline.judging.submission import Pin
from limitline.judging.validation import as_document
from limitline.messages import say
from limitline.model.document import Document, Equipment
from limitline.model.names import fold
from limitline.model.refusal import Refusal
from limitline.readers.json_text import parse_json
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import RuleVersion

_FOR_MEASUREMENTS = ("defaults", "patterns", "measurements")
_MERGED_BY_KEY = ("equipment", "attributes", "report")


@dataclass(frozen=True)
class Terms:
    """A document that has taken its terms from elsewhere, and where they came from."""

    document: Document
    setup: Pin | None = None
    campaign: Pin | None = None
    opening: Document | None = None
    """The document that opened the campaign."""


def terms_of(content: object, library: Library) -> Terms:
    if not isinstance(content, dict):
        return Terms(as_document(content))
    setup_name, campaign, opening = content.get("setup"), None, None
    if isinstance(content.get("campaign"), str):
        campaign = library.campaign(content["campaign"])
        opening = opening_of(campaign)
        equipment = opening.equipment.model_dump(exclude_unset=True)
        content = over({"ruleset": opening.ruleset, "equipment": equipment}, content)
        setup_name = setup_name or opening.setup
    setup = library.setup(setup_name) if isinstance(setup_name, str) else None
    if setup is None:
        return Terms(as_document(content), None, campaign, opening)
    shared = setup_content(setup)
    terms = {key: value for key, value in shared.items() if key not in _FOR_MEASUREMENTS}
    if campaign:  # It has settled these already.
        terms = {k: v for k, v in terms.items() if k not in ("equipment", "version", "report")}
    document = as_document(over(terms, content))
    if fold(shared.get("ruleset", document.ruleset)) != fold(document.ruleset):
        detail = say("setup_of_other_ruleset", name=setup.name, ruleset=shared["ruleset"])
        raise Refusal(detail, pointer="/setup")
    return Terms(document, setup, campaign, opening)


def opening_of(campaign: Pin) -> Document:
    """The campaign's own document, with what its set-up said on the day it was opened."""
    opened = campaign.submission
    return terms_of(parse_json(opened.document), Library(opened.pins)).document


def setup_content(setup: Pin) -> dict[str, Any]:
    content: dict[str, Any] = parse_json(setup.submission.document)["document"]
    return content


def as_partial_document(content: dict[str, Any]) -> Document:
    """A set-up's document, with blanks for what it need not state."""
    return as_document(over({"ruleset": "", "equipment": {"type": ""}}, content))


def version_of(campaign: Pin, opening: Document, rulebook: Rulebook) -> RuleVersion:
    """The edition that the campaign opened with, in its latest revision unless it named one."""
    opened = rulebook.get(campaign.facts["ruleset"]["id"], campaign.facts["ruleset"]["version"])
    if opening.version is not None:
        return opened
    return next(v for v in rulebook.editions(opened.id) if v.edition == opened.edition)


def check_step(step: Document, opening: Document, version: RuleVersion, rulebook: Rulebook) -> None:
    """Refuses a step that is about other equipment or other rules than its campaign."""
    if fold(step.ruleset) != fold(opening.ruleset):
        raise _disagrees("ruleset", opening.ruleset)
    if step.version and rulebook.get(step.ruleset, step.version).edition != version.edition:
        raise _disagrees("version", version.version)
    if step.first_sample is not None:
        raise Refusal(say("first_sample_in_step"), pointer="/first_sample")
    own, expected = identity(step.equipment, version), identity(opening.equipment, version)
    for name, value in expected.items():
        # A campaign that names no serial or lot may gather several units.
        if own[name] != value and (value or name not in ("serial", "lot")):
            raise _disagrees(f"equipment/{name}", getattr(opening.equipment, name))


def identity(equipment: Equipment, version: RuleVersion) -> dict[str, object]:
    """What makes equipment the same, however its names are spelt."""
    under_test = equipment_for(version, equipment.type, equipment.attributes, date.max)
    return {
        "type": under_test.type,
        "functions": {version.find_type(name) for name in equipment.functions} - {under_test.type},
        "model": label_key(equipment.model),
        "serial": label_key(equipment.serial),
        "lot": label_key(equipment.lot),
        "attributes": {name: str(value) for name, value in under_test.attributes.items()},
    }


def _disagrees(path: str, expected: object) -> Refusal:
    name = path.replace("/", ".")
    if not expected:
        return Refusal(say("step_states_more", name=name), pointer=f"/{path}")
    return Refusal(say("step_disagrees", name=name, text=expected), pointer=f"/{path}")


def over(beneath: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """`own`, with `beneath` wherever it is silent or null."""
    merged = dict(own)
    for key, value in beneath.items():
        if own.get(key) is None:
            merged[key] = value
        elif key in _MERGED_BY_KEY and isinstance(value, dict) and isinstance(own[key], dict):
            merged[key] = over(value, own[key])
    return merged
