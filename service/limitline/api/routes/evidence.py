"""What an auditor asks of one record: how it would be judged today."""

from fastapi import Response

from limitline.api.replies import as_json, gives, router_for
from limitline.api.service import Admitted
from limitline.records.outlook import Outlook, latest_revision, outlook_of
from limitline.records.replay import Replayer

router = router_for("Evaluations", "/v1/evaluations/{id}")


@router.get("/today", responses={200: gives(Outlook, "The verdict today, and what differs.")})
async def get_verdict_today(call: Admitted, id: str) -> Response:
    """Whether this release and the latest revision would judge it otherwise. The record stays."""

    def judge_again() -> Response:
        record, rulebook = call.record(id), call.view.rulebook
        own, replayer = record.entry["data"]["ruleset"], Replayer(call.database, rulebook)
        latest = latest_revision(rulebook, rulebook.get(own["id"], own["version"]))
        return as_json(
            outlook_of(record.verdict_json, latest, lambda v: replayer.again(record, v)[0].verdict)
        )

    return await call.service.slow.run(judge_again)
