"""Judging a building by what its chain comes to at the outlet."""

from collections.abc import Callable

from limitline.engine.level_diagram import work_out
from limitline.judging.submission import Evaluation
from limitline.messages import say
from limitline.model.document import Document, Measurement
from limitline.model.refusal import Refusal
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import RuleVersion


def judge_building(
    document: Document,
    version: RuleVersion,
    rulebook: Rulebook,
    judged: Callable[[Document], Evaluation],
) -> Evaluation:
    building, source = document.building, version.ruleset.parts_from
    if building is None or source is None or version.ruleset.system is None:
        raise Refusal(say("no_level_diagrams", ruleset=version.id), pointer="/building")
    parts = rulebook.get(source.id, source.version)

    def with_outlet(outlet: list[Measurement]) -> Evaluation:
        return judged(document.model_copy(update={"measurements": document.measurements + outlet}))

    diagram, outlet = work_out(building, version, parts)
    evaluation = with_outlet(outlet)
    verdict = evaluation.verdict
    verdict.level_diagram = diagram
    if any(any(stage.alternatives_db) for stage in diagram.stages):
        for reading in ("lowest", "highest"):
            other = with_outlet(work_out(building, version, parts, reading)[1]).verdict
            statuses = {result.rule: result.status for result in other.results}
            verdict.provisional |= other.verdict != verdict.verdict
            for result in verdict.results:
                result.provisional |= statuses.get(result.rule) != result.status
    return evaluation
