"""A drawing as SVG with no ids, styles or scripts, so that many can stand in one page."""

from html import escape

from limitline.reports.charts.shapes import Drawing, Label, Path
from limitline.reports.text import printable


def as_svg(drawing: Drawing) -> str:
    title = escape(printable(drawing.title))
    shapes = (_path(s) if isinstance(s, Path) else _label(s) for s in drawing.shapes)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {drawing.width:g} '
        f'{drawing.height:g}" role="img" aria-label="{title}" font-family="sans-serif" '
        f'stroke-linejoin="round"><title>{title}</title>'
        f'<rect width="100%" height="100%" fill="#fff"/>{"".join(shapes)}</svg>'
    )


def _path(path: Path) -> str:
    end = "Z" if path.closed else ""
    steps = "".join(
        "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in line) + end for line in path.lines
    )
    attributes = {
        "class": path.role,
        "fill": path.fill or "none",
        "stroke": path.stroke,
        "stroke-width": path.stroke and f"{path.width:g}",
        "stroke-dasharray": " ".join(f"{length:g}" for length in path.dash),
        "d": steps,
    }
    return "<path" + "".join(f' {key}="{text}"' for key, text in attributes.items() if text) + "/>"


def _label(label: Label) -> str:
    x, y = f"{label.x:.1f}", f"{label.y:.1f}"
    turn = f' transform="rotate({-label.turn:g} {x} {y})"' if label.turn else ""
    return (
        f'<text x="{x}" y="{y}" font-size="{label.size:g}" text-anchor="{label.anchor}" '
        f'fill="{label.ink}"{turn}>{escape(printable(label.text))}</text>'
    )
