"""Saying in a verdict which set-ups, instruments and steps went into it."""

from collections.abc import Iterator

from limitline.judging import instruments
from limitline.judging.resolution import Resolved
from limitline.messages import say
from limitline.model.approvals import SetupUsed
from limitline.model.refusal import clip
from limitline.model.verdict import Assumption, Verdict


def add_provenance(verdict: Verdict, resolved: Resolved) -> None:
    setups = dict.fromkeys((pin.name, pin.revision) for pin in resolved.setups)
    verdict.setups = [SetupUsed(name=name, revision=revision) for name, revision in setups]
    verdict.instruments = instruments.summarise(resolved.uses)
    verdict.campaign, verdict.steps = resolved.campaign, resolved.steps
    if resolved.steps is not None and resolved.document.report:
        verdict.approved_by = resolved.document.report.approved_by
    verdict.supersedes_reason = resolved.document.supersedes_reason
    if resolved.document.supersedes is not None:
        verdict.supersedes = resolved.document.supersedes.strip().lower()
    verdict.assumptions += [*resolved.assumptions, *_assumptions(resolved)]


def _assumptions(resolved: Resolved) -> Iterator[Assumption]:
    for step in resolved.steps or ():
        if step.standing != "valid":
            detail = say(
                "voided_step",
                id=step.id,
                day=step.tested_on,
                verdict=step.verdict,
                text=clip(step.reason or "", 300),
            )
            yield Assumption(code="voided_step", detail=detail, pointer="/campaign")
    first_uses = {use.instrument.name: use for use in reversed(resolved.uses)}
    for name, use in first_uses.items():
        if use.instrument.facts.get("drops_correction"):
            detail = say("correction_dropped", name=name, revision=use.instrument.revision)
            pointer = f"/measurements/{use.measurement}/instruments"
            yield Assumption(code="correction_dropped", detail=detail, pointer=pointer)
