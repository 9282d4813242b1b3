"""The level diagram of a building's chain, as tables."""

from limitline.model.verdict import Verdict
from limitline.reports.blocks import Table
from limitline.reports.words import Words


def diagram_tables(verdict: Verdict, words: Words) -> list[Table]:
    return []
