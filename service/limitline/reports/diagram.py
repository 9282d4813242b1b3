"""The level diagram of a building's chain, as tables."""

from collections.abc import Sequence

from limitline.model.building import LevelDiagram, Stage
from limitline.model.verdict import Verdict
from limitline.reports.blocks import Block, Cell, Column, Remark, Table, facts
from limitline.reports.charts.levels import column_name, stage_name
from limitline.reports.figures import DASH, number
from limitline.reports.words import Words

_COLUMNS_ON_A_PAGE = 10
_ADD_CIN = ("source", "booster")


def diagram_tables(verdict: Verdict, words: Words) -> list[Block]:
    diagram = verdict.level_diagram
    if diagram is None:
        return []
    stages = diagram.stages
    blocks: list[Block] = [
        *_tables(diagram, "level", [(s, s.level_dbuv) for s in stages], words),
        *_tables(diagram, "gain", [(s, s.gain_db) for s in stages[1:]], words),
        *_tables(diagram, "cin", [(s, s.cin_db) for s in stages if s.kind in _ADD_CIN], words),
    ]
    parts = f"{diagram.parts_ruleset} {diagram.parts_version}\n{diagram.parts_digest}"
    budgets = [
        (
            words.bracketed(words("diagram.budget"), budget.band),
            f"{budget.formula} = {budget.level_dbuv:.2f} dBµV\n"
            + words.joined(f"{name} = {number(value)}" for name, value in budget.values.items()),
        )
        for budget in diagram.link_budgets
    ]
    notes = [Remark(words.sentence(note)) for note in diagram.notes]
    return [*blocks, facts((words("diagram.parts"), parts), *budgets), *notes]


def _tables(
    diagram: LevelDiagram, key: str, rows: list[tuple[Stage, Sequence[float | None]]], words: Words
) -> list[Table]:
    filled = [i for i in range(len(diagram.columns)) if any(v[i] is not None for _, v in rows)]
    tables = []
    for start in range(0, len(filled), _COLUMNS_ON_A_PAGE):
        shown = filled[start : start + _COLUMNS_ON_A_PAGE]
        heads = [f"{diagram.columns[i].band}\n{column_name(diagram.columns[i])}" for i in shown]
        columns = [Column(words("diagram.stage"), 26), *(Column(h, 9, True) for h in heads)]
        cells = [
            [
                Cell(
                    stage_name(stage, words),
                    "" if (stage.type or "") in stage.name else str(stage.type),
                ),
                *(_cell(values[i], stage, i if key == "gain" else None, words) for i in shown),
            ]
            for stage, values in rows
        ]
        tables.append(Table(columns, cells, words(f"diagram.{key}")))
    return tables


def _cell(value: float | None, stage: Stage, gain_column: int | None, words: Words) -> Cell:
    basis = "printed" if gain_column is None else stage.basis[gain_column]
    aside = words("basis.inferred") if basis == "inferred" else ""
    return Cell(DASH if value is None else f"{round(value, 2) + 0.0:.2f}", aside)
