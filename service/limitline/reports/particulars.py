"""What ISO/IEC 17025 asks of a test report beside its results: who, what, when and with what."""

from collections.abc import Collection
from datetime import date

from limitline.judging.submission import Evaluation
from limitline.model.dates import JAPAN
from limitline.model.report import ReportDetails
from limitline.model.verdict import Verdict
from limitline.reports import findings
from limitline.reports.blocks import Block, Cell, Column, Facts, Table, facts, section
from limitline.reports.figures import DASH, number, with_unit
from limitline.reports.words import Words


def days_of_test(
    evaluation: Evaluation, measurements: Collection[int | None] | None = None
) -> list[date]:
    """The days that the lab stated, for some measurements or for all. A default is no such day."""
    verdict, document = evaluation.verdict, evaluation.document
    if verdict.steps:
        days = {
            step.tested_on
            for step in verdict.steps
            if step.standing == "valid"
            and (
                measurements is None
                or any(
                    index is not None
                    and 0 <= index - step.first_measurement < step.measurement_count
                    for index in measurements
                )
            )
        }
        return sorted(days)
    unstated = any(item.code == "unstated_date" for item in verdict.assumptions)
    return [] if unstated or (document and not document.tested_on) else [verdict.tested_on]


def date_of_test(evaluation: Evaluation, words: Words) -> str:
    days = [words("date", day=day) for day in days_of_test(evaluation)]
    if not days:
        return words("date.unstated")
    return days[0] if len(days) == 1 else words("span", low=days[0], high=days[-1])


def report_facts(verdict: Verdict, words: Words, blank: str = "") -> Facts:
    """`blank` stands where the lab stated nothing; without it, that row is left out."""
    report, moment = verdict.report or ReportDetails(), verdict.created_at
    issued = moment and words("date", day=moment.astimezone(JAPAN) if moment.tzinfo else moment)
    amends = words.bracketed(verdict.supersedes or "", verdict.supersedes_reason or "")
    rows = {
        "number": report.number,
        "issued_on": issued,
        "laboratory": report.laboratory,
        "customer": report.customer,
        "operator": report.operator,
        "approved_by": verdict.approved_by or report.approved_by,
        "received_on": report.received_on and words("date", day=report.received_on),
    }
    shown = facts(
        *((words(f"report.{key}"), text or blank) for key, text in rows.items()),
        (words("report.amends"), amends),
    )
    return Facts(shown.rows, side_by_side=True)


def equipment_facts(evaluation: Evaluation, words: Words) -> Facts:
    verdict = evaluation.verdict
    equipment, standard = verdict.equipment, verdict.base or verdict.ruleset

    def described(type_name: str) -> str:
        title = words.named("types", type_name)
        return words.bracketed(type_name, "" if title == type_name else title)

    shown = facts(
        (words.term("type", standard.id, words("type")), described(equipment.type)),
        (words("functions"), words.joined(map(described, equipment.functions))),
        (words("company"), equipment.company or DASH),
        (words("model"), equipment.model or DASH),
        (words("serial"), equipment.serial or DASH),
        (words("report.lot"), equipment.lot),
        (words("tested_on"), date_of_test(evaluation, words)),
        *((words.named("attributes", k), words.value(v)) for k, v in equipment.attributes.items()),
        (words("note"), equipment.note),
    )
    return Facts(shown.rows, side_by_side=True)


def term_facts(verdict: Verdict, words: Words) -> Facts:
    base = f"{verdict.base.id} {verdict.base.version}" if verdict.base else None
    return facts(
        (words("standard"), words.standard),
        (words("ruleset"), f"{verdict.ruleset.id} {verdict.ruleset.version}"),
        (words("house.base"), base),
        (words("scope"), findings.scope(verdict, words)),
        (words("decision_rule"), words(f"decision_rule.{verdict.decision_rule}")),
        (words("uncertainty"), "\n".join(uncertainties(verdict, words)) or words("report.blank")),
        (words("statistics"), verdict.statistics and words("heading.statistics")),
        (words("small_sample_reason"), verdict.small_sample_reason),
        (words("first_sample"), verdict.first_sample),
        (words("note"), verdict.note),
    )


def uncertainties(verdict: Verdict, words: Words) -> list[str]:
    """U, and the U_cispr that it was compared with, for each quantity that states one."""
    lines = []
    for result in verdict.results:
        if result.uncertainty is not None:
            parts = [f"U = {with_unit(number(result.uncertainty), result.uncertainty_unit)}"]
            parts += [f"U_cispr = {number(result.u_cispr)} dB"] if result.u_cispr else []
            quantity = words.named("quantities", result.quantity)
            lines.append(words.labelled(quantity, words.joined(parts)))
    return list(dict.fromkeys(lines))


def conditions_of_test(verdict: Verdict, words: Words, blank: str = "") -> list[Block]:
    report = verdict.report or ReportDetails()
    setups = (words("report.revision", name=s.name, revision=s.revision) for s in verdict.setups)
    stated = facts(
        (words("report.environment"), report.environment or blank),
        (words("report.setup"), report.setup or blank),
        (words("report.setups"), words.joined(setups)),
        (words("report.deviations"), report.deviations or blank),
        (words("report.instruments"), "" if verdict.instruments else blank),
    )
    return section(
        words("heading.conditions"), stated, _instruments(verdict, words), _steps(verdict, words)
    )


def _instruments(verdict: Verdict, words: Words) -> Table:
    heads = {"instrument": 3, "maker": 3, "serial": 2, "calibrated_on": 2, "calibration_due": 2}
    rows = [
        [
            Cell(words("report.revision", name=item.name, revision=item.revision)),
            Cell(" ".join(filter(None, [item.maker, item.model])) or DASH),
            Cell(item.serial or DASH),
            Cell(words("date", day=item.calibrated_on)),
            Cell(words("date", day=item.calibration_due))
            if item.in_calibration
            else Cell(words("date", day=item.calibration_due), words("report.lapsed"), "fail"),
        ]
        for item in verdict.instruments
    ]
    columns = [Column(words(f"instruments.{head}"), share) for head, share in heads.items()]
    return Table(columns, rows, words("report.instruments"))


def _steps(verdict: Verdict, words: Words) -> Table:
    heads = {"id": 4, "tested_on": 2, "column.status": 2, "report.standing": 4}
    rows = [
        [
            Cell(step.id),
            Cell(words("date", day=step.tested_on)),
            Cell(words.status(step.verdict)),
            Cell(words(f"report.step_{step.standing}"), step.reason or ""),
        ]
        for step in verdict.steps or []
    ]
    return Table(
        [Column(words(k), share) for k, share in heads.items()], rows, words("report.steps")
    )
