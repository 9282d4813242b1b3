"""Bench programs are written against these names. Add to them, and change none."""

import inspect
from typing import get_type_hints

import pytest

import limitline
import limitline_client
from limitline.api.openapi import description
from limitline_client import AsyncClient, Client

NAMES = """
    AccessDenied Assumption AsyncClient Campaign CampaignSummary Clause Client Conflict Fault Hold
    Instrument LimitlineError Missing NotFound NotGenuine Point ProblemError Refused Remaining
    Replay Result Ruleset Setup Spool Spooled Standing Step Summary Trace Unavailable Unreachable
    Verdict __version__ assert_pass verify_receipt
"""
METHODS = {
    "add_instrument": "instrument files",
    "add_setup": "setup files",
    "bundle": "evaluation",
    "campaign": "campaign",
    "campaigns": "org page_size",
    "document": "evaluation",
    "evaluate": "document files store idempotency_key",
    "evaluation": "evaluation",
    "evaluations": "type serial model verdict ruleset org lot tested_from tested_to page_size",
    "file": "evaluation name",
    "get": "path params",
    "instrument": "name revision",
    "instruments": "org page_size",
    "issue": "campaign approved_by revision report small_sample_reason idempotency_key",
    "ledger": "kind page_size",
    "open_campaign": "document files idempotency_key",
    "plan": "ruleset type attributes as_of version",
    "public_key": "",
    "receipt": "evaluation",
    "reopen": "campaign reason",
    "replay": "evaluation version",
    "report": "evaluation format lang layout",
    "setup": "name revision",
    "setups": "org page_size",
    "standing": "evaluation",
    "traces": "file filename frequency_unit decimal encoding sheet",
    "void": "evaluation reason",
}
NAMED_ALIKE = """
    Assumption Campaign CampaignSummary Clause Hold Instrument Missing Point Remaining Replay Result
    Setup Standing Verdict
"""
SCHEMAS = {name: name for name in NAMED_ALIKE.split()} | {
    "Step": "StepSummary",
    "Fault": "ProblemFault",
    "Ruleset": "RulesetRef",
    "Summary": "EvaluationSummary",
    "Trace": "TraceSummary",
}


def test_the_package_exports_these_names_and_has_the_services_version():
    public = [name for name in vars(limitline_client) if not name.startswith("_")]
    assert sorted([*public, "__version__"]) == limitline_client.__all__ == NAMES.split()
    assert limitline_client.__version__ == limitline.__version__


@pytest.mark.parametrize(("kind", "close"), [(Client, "close"), (AsyncClient, "aclose")])
def test_both_clients_have_these_methods(kind, close):
    methods = {
        name: " ".join(list(inspect.signature(method).parameters)[1:])
        for name, method in vars(kind).items()
        if not name.startswith("_")
    }
    assert methods == METHODS | {close: ""}


@pytest.mark.parametrize("name", SCHEMAS)
def test_every_attribute_is_a_field_that_the_service_sends(name):
    fields = description()["components"]["schemas"][SCHEMAS[name]]["properties"]
    assert get_type_hints(getattr(limitline_client, name)).keys() <= fields.keys()
