"""Voiding a stored evaluation, and asking whether one still holds."""

from fastapi import Request, Response

from limitline.api.posting import takes, with_submission
from limitline.api.replies import as_json, gives, refuses, router_for
from limitline.api.service import Admitted
from limitline.judging.submission import Submission
from limitline.judging.validation import as_model
from limitline.messages import say
from limitline.model.approvals import Standing
from limitline.model.campaigns import Explanation
from limitline.readers.json_text import parse_json
from limitline.records import standing

router = router_for("Evaluations", "/v1/evaluations/{id}")


@router.get("/standing", responses={200: gives(Standing, "Valid, void or superseded.")})
def get_standing(call: Admitted, id: str) -> Response:
    return as_json(call.standing(call.record(id)))


@router.post(
    "/void",
    status_code=201,
    responses={
        201: gives(Standing, "Voided."),
        200: gives(Standing, "It was already void, for the same reason."),
        **refuses(409),
    },
    openapi_extra=takes(Explanation),
)
async def void_evaluation(request: Request, call: Admitted, id: str) -> Response:
    """Adds a signed notice to the ledger. The record stays readable, and no longer counts."""
    call.require("lab", "editor", to=say("to_void_evaluations"))

    def void(submission: Submission) -> Response:
        record = call.record(id)
        reason = as_model(Explanation, parse_json(submission.document)).reason
        is_new = standing.void_once(call.service.store, record, reason, call.caller.key_id)
        return as_json(call.standing(record), 201 if is_new else 200)

    return await with_submission(request, call, void)
