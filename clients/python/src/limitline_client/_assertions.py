"""A test failure that says what is wrong with the unit."""

from collections.abc import Iterator, Mapping

from limitline_client._replies import Point, Result, Verdict
from limitline_client._spool import Spooled

_MOST_RESULTS = 20
_MOST_DETAILS = 5


def assert_pass(verdict: Verdict | Spooled, *, allow_provisional: bool = True) -> None:
    """Raises AssertionError unless the verdict is `pass`, listing the results that are not."""
    __tracebackhide__ = True  # pytest then points at the bench's own line.
    if isinstance(verdict, Spooled):
        raise AssertionError(
            f"No verdict: the post is kept in {verdict.path}. {verdict.error or ''}"
        )
    if not verdict.passed:
        raise AssertionError(_explain(verdict, [r for r in verdict.results if not r.passed]))
    if verdict.provisional and not allow_provisional:
        raise AssertionError(_explain(verdict, [r for r in verdict.results if r.provisional]))


def _explain(verdict: Verdict, results: list[Result]) -> str:
    unit = " ".join(filter(None, map(verdict.equipment.get, ("type", "model", "serial"))))
    lines = [
        f"{unit}: {'provisional ' if verdict.provisional else ''}{verdict.verdict} under "
        f"{verdict.ruleset.id} {verdict.ruleset.version}"
    ]
    results = sorted(results, key=lambda r: (r.status != verdict.verdict, r.measured is None))
    for result in results[:_MOST_RESULTS]:
        details = list(_details(result))
        lines += [f"  {_headline(result)}", *(f"    {line}" for line in details[:_MOST_DETAILS])]
        if len(details) > _MOST_DETAILS:
            lines.append(f"    and {len(details) - _MOST_DETAILS} more")
    if len(results) > _MOST_RESULTS:
        lines.append(f"  and {len(results) - _MOST_RESULTS} more results")
    return "\n".join([*lines, f"  evaluation {verdict.id}"] if verdict.id else lines)


def _headline(result: Result) -> str:
    remarks = ", ".join(filter(None, [result.reason, "provisional" if result.provisional else ""]))
    status = f"{result.status} ({remarks})" if remarks else result.status
    return f"{status}: {result.quantity}{_under(result.conditions, result.sample)}; {result.clause}"


def _details(result: Result) -> Iterator[str]:
    if result.measured is not None:
        yield _reading(result, result.unit)
    if result.attested is False:
        yield "stated as not met"
    if result.decision_margin not in (None, result.margin):
        yield f"margin under the decision rule {result.decision_margin:+.4g}"
    for point in result.remeasure:
        yield f"remeasure: {_reading(point, result.unit)}{_under(point.conditions, point.sample)}"
    for hold in result.json().get("holds", ()):
        yield f"{hold['code']} at {hold['pointer']}: {hold['detail']}"
    for missing in result.missing:
        yield f"missing{_under(missing.conditions, missing.sample)}: {missing.detail}"


def _reading(point: Point, unit: str | None) -> str:
    unit = "" if unit in (None, "1") else f" {unit}"
    text = f"{point.measured:.7g}{unit}"
    if point.frequency_hz is not None:
        text += f" at {point.frequency_hz / 1e6:.10g} MHz"
    if point.angle_deg is not None:
        text += f" at {point.angle_deg:g} deg"
    if point.limit is not None:
        text += f", {point.bound or 'limit'} {point.limit:.7g}{unit}"
    return text if point.margin is None else f"{text}, margin {point.margin:+.4g}"


def _under(conditions: Mapping[str, object], sample: str | None) -> str:
    named = {**conditions, "sample": sample} if sample else conditions
    return f" [{', '.join(f'{name}={value}' for name, value in named.items())}]" if named else ""
