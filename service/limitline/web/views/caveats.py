"""What stands beside a verdict: what holds it up, and what was accepted, assumed or set aside."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

from limitline.model.verdict import AppliedCorrection, Verdict
from limitline.reports.figures import number
from limitline.reports.front_page import source_of_limits
from limitline.reports.words import Words
from limitline.web.views.sources import index_in, source_of

_NAMES_LISTED = 3
_KIND_OF_ASSUMPTION = {
    "breach": "breach",
    "accepted": "accepted",
    "failed_step": "warning",
    "instrument_revised": "warning",
    "correction_dropped": "warning",
}


def holds(verdict: Verdict, words: Words) -> list[dict[str, Any]]:
    """Each once, though it may stop several results."""
    distinct = {(h.code, h.pointer, h.detail): h for r in verdict.results for h in r.holds}
    listed = []
    for hold in distinct.values():
        index = index_in(hold.pointer)
        listed.append(
            {
                "code": hold.code,
                "detail": words.sentence(hold.detail),
                "acceptable": hold.acceptable,
                "source": None if index is None else source_of(verdict, index, words),
            }
        )
    return listed


def caveats(verdict: Verdict, words: Words) -> list[dict[str, Any]]:
    """Under each heading, sentences with the measurements that they concern."""
    kinds: dict[str, list[tuple[str, int | None]]] = {
        "breach": [],
        "warning": [],
        "accepted": [],
        "withdrawn": [(text, None) for text in _withdrawn(verdict, words)],
        "assumed": [],
        "set_aside": _set_aside(verdict, words),
        "corrected": _corrected(verdict, words),
        "noticed": [(text, None) for text in _notices(verdict, words)],
    }
    for item in verdict.assumptions:
        if item.code != "voided_step":
            kind = _KIND_OF_ASSUMPTION.get(item.code, "assumed")
            kinds[kind].append((words.statement(item.detail), index_in(item.pointer)))
    return [
        {"kind": kind, "lines": _merged(lines, verdict, words)}
        for kind, lines in kinds.items()
        if lines
    ]


def _withdrawn(verdict: Verdict, words: Words) -> list[str]:
    """Numbered as the campaign's page lists its steps."""
    return [
        words(
            "caveat.step",
            step=words("campaign.step", number=number, day=step.tested_on),
            verdict=words.status(step.verdict),
            standing=words(f"record.{step.standing}"),
            reason=step.reason,
        )
        for number, step in enumerate(verdict.steps or [], start=1)
        if step.standing != "valid"
    ]


def _notices(verdict: Verdict, words: Words) -> list[str]:
    said = {item.detail for item in verdict.assumptions}
    notices = [words.title(notice) for notice in verdict.notices if notice.en not in said]
    return [*notices, source_of_limits(verdict, words)]


def _set_aside(verdict: Verdict, words: Words) -> list[tuple[str, int | None]]:
    reasons = [(item, aside) for item in verdict.inputs for aside in item.set_aside]
    counts: Counter[str] = Counter()
    for _, aside in reasons:
        counts[aside.detail] += aside.readings
    return [
        (
            words("caveat.readings", count=counts[aside.detail], why=words.statement(aside.detail)),
            item.measurement,
        )
        for item, aside in reasons
    ]


def _corrected(verdict: Verdict, words: Words) -> list[tuple[str, int | None]]:
    lines: list[tuple[str, int | None]] = [
        (words("caveat.setup", name=setup.name, revision=setup.revision), None)
        for setup in verdict.setups
    ]
    for item in verdict.inputs:
        lines += [(correction_text(one, words), item.measurement) for one in item.corrections]
    for instrument in verdict.instruments:
        text = words("caveat.instrument", name=instrument.name, day=instrument.calibration_due)
        lines += [(text, index) for index in instrument.measurements]
    return lines


def correction_text(correction: AppliedCorrection, words: Words) -> str:
    low, high = number(correction.lowest, 3), number(correction.highest, 3)
    amount = low if low == high else words("span", low=low, high=high)
    return words("caveat.correction", name=correction.name, amount=f"{amount} {correction.unit}")


def _merged(
    lines: Iterable[tuple[str, int | None]], verdict: Verdict, words: Words
) -> list[dict[str, str]]:
    """A sentence that holds for forty files is said once."""
    indexes: dict[str, dict[int | None, None]] = defaultdict(dict)
    for text, index in lines:
        indexes[text][index] = None
    merged = []
    for text, concerned in indexes.items():
        known = [index for index in concerned if index is not None]
        names = [source_of(verdict, index, words)["name"] for index in known[:_NAMES_LISTED]]
        rest = len(known) - len(names)
        where = [*dict.fromkeys(names), words("more", count=rest) if rest else ""]
        merged.append({"text": text, "where": words.joined(where)})
    return merged
