"""Saying in a verdict which set-ups, instruments and steps went into it."""

import re
from collections.abc import Iterator, Sequence

from limitline.judging import instruments
from limitline.judging.recalibration import REVISED
from limitline.judging.resolution import Resolved
from limitline.messages import say, together
from limitline.model.approvals import CampaignStep, SetupUsed
from limitline.model.names import listed
from limitline.model.refusal import clip
from limitline.model.verdict import Assumption, Hold, Verdict

_MEASUREMENT = re.compile(r"/measurements/(\d+)(/.*)?")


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
    verdict.assumptions += [*resolved.assumptions, *_assumptions(resolved, verdict)]
    if verdict.verdict == "pass" and any(one.code == REVISED for one in resolved.assumptions):
        verdict.provisional = True
    if resolved.steps:
        _name_steps_of_holds(verdict, resolved)


def place_in_step(pointer: str, steps: Sequence[CampaignStep]) -> tuple[str, str] | None:
    """From a pointer into a whole campaign: the step's id, and the pointer into its document."""
    if found := _MEASUREMENT.fullmatch(pointer):
        for step in steps:
            index = int(found[1]) - step.first_measurement
            if 0 <= index < step.measurement_count:
                return step.id, f"/measurements/{index}{found[2] or ''}"
    return None


def _name_steps_of_holds(verdict: Verdict, campaign: Resolved) -> None:
    """Measuring again is only half of the cure here, as the first readings go on counting."""
    for result in verdict.results:
        for number, hold in enumerate(result.holds):
            if steps := _steps_behind(hold, campaign):
                detail = together(hold.detail, say("hold_in_steps", text=listed(steps)))
                result.holds[number] = hold.model_copy(update={"detail": detail})


def _steps_behind(hold: Hold, campaign: Resolved) -> list[str]:
    found, measurements = _MEASUREMENT.fullmatch(hold.pointer), campaign.document.measurements
    if found is None or int(found[1]) >= len(measurements):  # A company-wide answer is no step's.
        return []
    indexes = [own := int(found[1])]
    if hold.code == "test_invalid" and own not in campaign.invalid:
        # An unfit room or site spoils its whole day.
        day = measurements[own].tested_on
        indexes += [index for index, other in enumerate(measurements) if other.tested_on == day]
    places = (place_in_step(f"/measurements/{index}", campaign.steps or []) for index in indexes)
    return list(dict.fromkeys(place[0] for place in places if place))


def _assumptions(resolved: Resolved, verdict: Verdict) -> Iterator[Assumption]:
    for step in resolved.steps or ():
        if step.standing == "valid" and step.verdict == "fail" and verdict.verdict != "fail":
            detail = say("failed_step", id=step.id, day=step.tested_on)
            yield Assumption(code="failed_step", detail=detail, pointer="/campaign")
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
