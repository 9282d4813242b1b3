"""Posts measurements to a Limitline service and reads its verdicts."""

from limitline_client._assertions import assert_pass
from limitline_client._client import AsyncClient, Client
from limitline_client._errors import (
    AccessDenied,
    Conflict,
    LimitlineError,
    NotFound,
    NotGenuine,
    ProblemError,
    Refused,
    Unavailable,
    Unreachable,
)
from limitline_client._receipts import verify_receipt
from limitline_client._replies import (
    Assumption,
    Campaign,
    CampaignSummary,
    Clause,
    Fault,
    Hold,
    Instrument,
    Missing,
    Point,
    Remaining,
    Replay,
    Result,
    Ruleset,
    Setup,
    Standing,
    Step,
    Summary,
    Trace,
    Verdict,
)
from limitline_client._spool import Spool, Spooled
from limitline_client._version import __version__

__all__ = [
    "AccessDenied",
    "Assumption",
    "AsyncClient",
    "Campaign",
    "CampaignSummary",
    "Clause",
    "Client",
    "Conflict",
    "Fault",
    "Hold",
    "Instrument",
    "LimitlineError",
    "Missing",
    "NotFound",
    "NotGenuine",
    "Point",
    "ProblemError",
    "Refused",
    "Remaining",
    "Replay",
    "Result",
    "Ruleset",
    "Setup",
    "Spool",
    "Spooled",
    "Standing",
    "Step",
    "Summary",
    "Trace",
    "Unavailable",
    "Unreachable",
    "Verdict",
    "__version__",
    "assert_pass",
    "verify_receipt",
]

# Tracebacks then show the name that a caller can import.
for _name in __all__:
    if callable(globals()[_name]):
        globals()[_name].__module__ = __name__
