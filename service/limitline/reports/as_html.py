"""A report as one HTML file that loads nothing else."""

from base64 import b64encode
from functools import cache
from pathlib import Path

from jinja2 import Environment, StrictUndefined, Template
from markupsafe import Markup

from limitline.reports.blocks import INKS, Outline
from limitline.reports.charts.svg import as_svg
from limitline.reports.text import printable


def as_html(outline: Outline) -> bytes:
    return printable(_template().render(report=outline, inks=INKS)).encode()


@cache
def _template() -> Template:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.filters["svg"] = lambda drawing: Markup(as_svg(drawing))
    environment.filters["base64"] = lambda data: b64encode(data).decode()
    return environment.from_string(Path(__file__).with_name("report.html").read_text("utf-8"))
