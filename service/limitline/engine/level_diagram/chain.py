"""Carrying each band through the chain, and posting what reaches the outlet."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from limitline.engine.level_diagram.links import (
    Effect,
    booster_effect,
    cable_effect,
    find_cable,
    passive_effect,
)
from limitline.engine.level_diagram.parts import Figure, Figures, Part
from limitline.engine.level_diagram.signals import Carriers, by_band, carriers_of
from limitline.messages import say
from limitline.model.base import Setting
from limitline.model.building import BoosterSettings, Building, Column, LevelDiagram, Link, Stage
from limitline.model.document import Measurement
from limitline.model.refusal import Refusal
from limitline.model.traces import Floats
from limitline.rulebook.format.system import Cascade, System
from limitline.rulebook.version import RuleVersion

Reading: TypeAlias = Literal["held", "lowest", "highest"]
_Kind: TypeAlias = Literal["source", "booster", "part", "cable", "loss"]


@dataclass(frozen=True)
class _State:
    """One band after one item."""

    effect: Effect
    gain: Floats
    level: Floats
    cin: Floats
    own_cin: Floats


def work_out(
    building: Building, version: RuleVersion, parts: RuleVersion, reading: Reading = "held"
) -> tuple[LevelDiagram, list[Measurement]]:
    """The diagram, and the measurements by which `version` judges it.

    `lowest` and `highest` take every inferred cell at the reading that gives that outlet level.
    """
    system = version.ruleset.system
    if system is None:
        raise Refusal(say("no_level_diagram", ruleset=version.id), pointer="/building")
    signals = by_band(building.signals, system, "/building/signals")
    bands = [
        carriers_of(b, signals[b], version.ruleset, system) for b in system.bands if b in signals
    ]
    states = [_entering(carriers) for carriers in bands]
    stages = [_stage("source", "source", None, states)]
    notes: list[str] = []
    measurements: list[Measurement] = []
    known: Figures = {}
    for index, link in enumerate(building.chain):
        pointer = f"/building/chain/{index}"
        kind, type_name, effects = _effects(link, bands, building, system, parts, pointer, known)
        states = [
            _after(state, effect, system.cascade, reading)
            for state, effect in zip(states, effects, strict=True)
        ]
        stage = _stage(link.name or _default_name(link, type_name), kind, type_name, states)
        stages.append(stage)
        label = f"{index + 1}. {stage.name}"[:200]
        notes += [f"{label}: {note}" for note in _remarks(stage, effects, bands)]
        for carriers, state in zip(bands, states, strict=True):
            if amplifier := state.effect.amplifier:
                spare = amplifier.rated_output - state.level
                which = {system.outcomes.stage: label, system.outcomes.band: carriers.band}
                measurements += _posted(system.outcomes.headroom, "dB", carriers, spare, which)
    for carriers, state in zip(bands, states, strict=True):
        measurements += _posted(system.outcomes.level, "dBµV", carriers, state.level, {})
        measurements += _posted(system.outcomes.cin, "dB", carriers, state.cin, {})
    diagram = LevelDiagram(
        parts_ruleset=parts.id,
        parts_version=parts.version,
        parts_digest=parts.digest,
        columns=[
            Column(band=carriers.band, frequency_hz=round(mhz * 1e6, 3), channel=channel)
            for carriers in bands
            for mhz, channel in zip(carriers.mhz, carriers.channels, strict=True)
        ],
        stages=stages,
        link_budgets=[carriers.budget for carriers in bands if carriers.budget],
        notes=list(dict.fromkeys(notes)),
    )
    return diagram, measurements


def _effects(
    link: Link,
    bands: list[Carriers],
    building: Building,
    system: System,
    parts: RuleVersion,
    pointer: str,
    known: Figures,
) -> tuple[_Kind, str | None, list[Effect]]:
    if link.cable is not None:
        name, cable = find_cable(link.cable, building.cables, system, pointer)
        return "cable", name, [cable_effect(link, cable, c.mhz, system, pointer) for c in bands]
    if link.loss_db is not None:
        stated = link.loss_db
        losses = stated if isinstance(stated, dict) else {c.band: stated for c in bands}
        losses = by_band(losses, system, f"{pointer}/loss_db")
        for band in (c.band for c in bands if c.band not in losses):
            raise Refusal(say("loss_needed_in_band", band=band), pointer=f"{pointer}/loss_db")
        return (
            "loss",
            None,
            [Effect([Figure(-losses[c.band], "declared")] * len(c.mhz)) for c in bands],
        )
    part = Part.of(link, parts, pointer, known)
    if not part.has([system.rated_output.quantity]):
        return "part", part.type, [passive_effect(link, part, c.mhz, system) for c in bands]
    if link.path:
        raise Refusal(say("booster_has_one_path"), pointer=f"{pointer}/path")
    settings = by_band(link.settings, system, f"{pointer}/settings")
    effects = [
        booster_effect(part, c.band, settings.get(c.band, BoosterSettings()), c.mhz, system)
        for c in bands
    ]
    return "booster", part.type, effects


def _default_name(link: Link, type_name: str | None) -> str:
    return f"{type_name} {link.length_m:g} m" if link.length_m else type_name or "loss"


def _entering(carriers: Carriers) -> _State:
    nothing = np.zeros_like(carriers.mhz)
    effect = Effect([Figure(0, "declared")] * len(nothing))
    return _State(effect, nothing, carriers.level, carriers.cin, nothing * np.nan)


def _after(before: _State, effect: Effect, cascade: Cascade, reading: Reading) -> _State:
    pick = min if reading == "lowest" else max
    gain = np.array(
        [g.value if reading == "held" else pick([g.value, *g.alternatives]) for g in effect.gains]
    )
    level, cin, own = before.level + gain, before.cin, gain * np.nan
    if (amplifier := effect.amplifier) and np.isfinite(amplifier.rated_cin).any():
        # Every carrier feeds the noise in every channel, so the hardest driven sets it for all.
        drive = np.nanmax(level - amplifier.rated_output)
        own = amplifier.rated_cin + cascade.slope * drive
        scale = np.log(10) / cascade.addition
        cin = np.logaddexp(cin * scale, np.nan_to_num(own, nan=-np.inf) * scale) / scale
    return _State(effect, gain, level, cin, own)


def _stage(name: str, kind: _Kind, type_name: str | None, states: list[_State]) -> Stage:
    figures = [figure for state in states for figure in state.effect.gains]
    rules = [figure.rule for figure in figures if figure.rule]
    stage = Stage(
        name=name,
        kind=kind,
        type=type_name,
        gain_db=_row(state.gain for state in states),
        level_dbuv=_row(state.level for state in states),
        cin_db=_gapped(state.cin for state in states),
        basis=[figure.basis for figure in figures],
        alternatives_db=[_row([np.array(figure.alternatives)]) for figure in figures],
        rules=list(dict.fromkeys(rules + [r for state in states for r in state.effect.rules])),
    )
    if driven := [(s, s.effect.amplifier) for s in states if s.effect.amplifier]:
        stage.input_dbuv = _row(s.level - s.gain - a.input_loss for s, a in driven)
        stage.standard_gain_db = _row(a.standard_gain for _, a in driven)
        stage.rated_output_dbuv = _gapped(a.rated_output for _, a in driven)
        stage.own_cin_db = _gapped(state.own_cin for state in states)
    return stage


def _row(bands: Iterable[Floats]) -> list[float]:
    return [round(float(value), 9) + 0.0 for band in bands for value in band]


def _gapped(bands: Iterable[Floats]) -> list[float | None]:
    return [None if np.isnan(value) else value for value in _row(bands)]


def _remarks(stage: Stage, effects: list[Effect], bands: list[Carriers]) -> Iterator[str]:
    yield from (note for effect in effects for note in effect.notes)
    mhz = _row(carriers.mhz for carriers in bands)
    if inferred := [f for f, basis in zip(mhz, stage.basis, strict=True) if basis == "inferred"]:
        yield say("stage_inferred", count=len(inferred), low=inferred[0], high=inferred[-1])
    rated = zip(mhz, stage.level_dbuv, stage.rated_output_dbuv or [], strict=False)
    excess, where = max(
        ((out - top, f) for f, out, top in rated if top is not None), default=(0, 0)
    )
    if excess > 0:
        yield say("stage_overdriven", excess=excess, mhz=where)


def _posted(
    quantity: str, unit: str, carriers: Carriers, values: Floats, conditions: Mapping[str, Setting]
) -> list[Measurement]:
    known = np.isfinite(values)
    if not known.any():
        return []
    measurement = Measurement(
        quantity=quantity,
        unit=unit,
        conditions=dict(conditions),
        frequency_unit="MHz",
        frequencies=carriers.mhz[known].tolist(),
        values=list(_row([values[known]])),
        note=say("calculated_not_measured"),
    )
    return [measurement]
