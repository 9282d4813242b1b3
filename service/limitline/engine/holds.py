"""What stops a pass besides a limit, and what a lab may overrule."""

from collections.abc import Mapping

from limitline.messages import say
from limitline.model.names import listed
from limitline.model.refusal import Refusal, clip, pointer_to
from limitline.model.verdict import Hold

ACCEPTABLE = (
    "implausible_reading",
    "same_trace",
    "final_missed_peak",
    "final_over_prescan",
    "detectors_disagree",
    "tag_frequency",
    "ambient_too_wide",
    "ambient_not_supported",
    "correction_twice",
    "correction_direction",
    "transducer_missing",
    "distance",
)
"""The plausibility checks. They rest on our policy, so they can be wrong about a real bench."""

DOUBT_A_FAIL = ("band_needed",)
"""Readings with one of these holds prove no fail. If they meet the limit, they pass."""

WRONG_EITHER_WAY = ("correction_twice", "correction_direction")
"""Readings with one of these holds prove neither a pass nor a fail."""


def hold(code: str, detail: str, pointer: str, reason: str = "implausible") -> Hold:
    """`reason` becomes that of each result that the hold stops."""
    return Hold(
        code=code, detail=detail, pointer=pointer, reason=reason, acceptable=code in ACCEPTABLE
    )


def check_acceptances(accept: Mapping[str, str], pointer: str) -> None:
    for code, reason in accept.items():
        where = f"{pointer}/accept{pointer_to(code)}"
        if code not in ACCEPTABLE:
            raise Refusal(
                say("not_acceptable", name=clip(code), codes=listed(ACCEPTABLE)),
                pointer=where,
                choices=ACCEPTABLE,
            )
        if not reason.strip():
            raise Refusal(say("acceptance_needs_reason", name=code), pointer=where)
