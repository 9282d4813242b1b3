"""A report's blocks as JSON, for static/blocks.js to show."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from limitline.reports.blocks import Block, Cell
from limitline.reports.charts.shapes import Drawing
from limitline.reports.charts.svg import as_svg


@dataclass(frozen=True)
class InferredCell(Cell):
    """Holds a limit that is our reading of an ambiguous text."""

    inferred: bool = True


def as_json(blocks: Iterable[Block]) -> list[dict[str, Any]]:
    return [{"kind": type(block).__name__, **_content(block)} for block in blocks]


def _content(block: Block) -> dict[str, Any]:
    if isinstance(block, Drawing):
        size = {"width": block.width, "height": block.height}
        return {"title": block.title, "svg": as_svg(block), **size}
    return asdict(block)
