"""What an auditor asks of one record: its evidence in one file, and its verdict today."""

from fastapi import Response

from limitline.api.replies import as_file, as_json, gives, gives_bytes, router_for
from limitline.api.service import Admitted
from limitline.model.verdict import Verdict
from limitline.records.outlook import Outlook, outlook_of
from limitline.records.replay import Replayer
from limitline.rulebook.version import RuleVersion

router = router_for("Evaluations", "/v1/evaluations/{id}")


@router.get("/bundle", responses={200: gives_bytes("Signed and sealed.", "application/zip")})
async def get_bundle(call: Admitted, id: str) -> Response:
    """The record and all that it rests on, for `limitline verify-bundle`."""

    def gather() -> Response:
        from limitline.records.bundles.gathering import bundle_of

        record, signer = call.record(id), call.service.store.signer
        with call.database.snapshot() as connection:
            bundle = bundle_of(connection, signer, record, call.view.published)
        return as_file(bundle, "application/zip", f"limitline-{record.id}-bundle.zip")

    return await call.service.slow.run(gather)


@router.get("/today", responses={200: gives(Outlook, "The verdict today, and what differs.")})
async def get_verdict_today(call: Admitted, id: str) -> Response:
    """Whether this release and the latest revision would judge it otherwise. The record stays."""

    def judge_again() -> Response:
        record, rulebook = call.record(id), call.view.rulebook
        own, replayer = record.entry["data"]["ruleset"], Replayer(call.database, rulebook)
        latest = rulebook.latest_revision(rulebook.get(own["id"], own["version"]))

        def judge_by(version: RuleVersion) -> Verdict:
            return replayer.again(record, version, hindsight=True)[0].verdict

        return as_json(outlook_of(record.verdict_json, latest, judge_by))

    return await call.service.slow.run(judge_again)
