"""Finding the stored passes that this release and the latest revisions would not give."""

from collections.abc import Iterator
from dataclasses import dataclass

from limitline.model.verdict import Verdict
from limitline.records import evaluations, listing, standing
from limitline.records.evaluations import Record
from limitline.records.outlook import Outlook, outlook_of
from limitline.records.replay import Replayer
from limitline.rulebook.version import RuleVersion

_PAGE = 200


@dataclass(frozen=True)
class Rechecked:
    record: Record
    standing: str
    outlook: Outlook
    today: Verdict | None
    """None if the document would be refused."""


def stored_passes(replayer: Replayer) -> Iterator[Rechecked]:
    """Every organisation's passes, newest first, each judged again on its own day of test."""
    cursor = None
    while True:
        with replayer.database.reading() as connection:
            passes = listing.Filters(None, verdict="pass")
            entries, cursor = listing.page(connection, passes, _PAGE, cursor)
        yield from (_rechecked(entry["subject"], replayer) for entry in entries)
        if cursor is None:
            return


def _rechecked(evaluation_id: str, replayer: Replayer) -> Rechecked:
    with replayer.database.reading() as connection:
        record = evaluations.find(connection, evaluation_id, None)
        notice = standing.notice_of(connection, record.entry["seq"])
    verdicts = []

    def judge_by(version: RuleVersion) -> Verdict:
        evaluation, _ = replayer.again(record, version, hindsight=True)
        verdicts.append(evaluation.verdict)
        return evaluation.verdict

    own, rulebook = record.entry["data"]["ruleset"], replayer.rulebook
    latest = rulebook.latest_revision(rulebook.get(own["id"], own["version"]))
    outlook = outlook_of(record.verdict_json, latest, judge_by)
    return Rechecked(record, standing.name_of(notice), outlook, verdicts[0] if verdicts else None)
