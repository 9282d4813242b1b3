"""What each item of the chain does to one band."""

from dataclasses import dataclass, field, replace

import numpy as np

from limitline.engine.level_diagram.parts import Figure, Part
from limitline.messages import say, together
from limitline.model.building import BoosterSettings, CableLoss, Link
from limitline.model.names import fold, match, unknown
from limitline.model.refusal import Refusal, pointer_to
from limitline.model.traces import Floats
from limitline.rulebook.format.system import Cable, System


@dataclass(frozen=True)
class Amplifier:
    """What a booster has beside its gain. NaN stands where it passes a band unamplified."""

    input_loss: Floats
    standard_gain: Floats
    rated_output: Floats
    rated_cin: Floats


@dataclass(frozen=True)
class Effect:
    gains: list[Figure]
    amplifier: Amplifier | None = None
    rules: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def _as_gain(loss: Figure) -> Figure:
    return replace(loss, value=-loss.value, alternatives=tuple(-v for v in loss.alternatives))


def find_cable(
    spelling: str, own: dict[str, CableLoss], system: System, pointer: str
) -> tuple[str, CableLoss]:
    """The document's own cables come first."""
    if name := match(spelling, own):
        return name, own[name]
    for name, cable in system.cables.items():
        if fold(spelling) in map(fold, [name, *cable.aliases]):
            return name, cable
    raise Refusal(
        together(unknown("cable", spelling, own | system.cables), say("or_add_cable")),
        pointer=f"{pointer}/cable",
    )


def cable_effect(link: Link, cable: CableLoss, mhz: Floats, system: System, pointer: str) -> Effect:
    table, power = np.array(cable.frequencies_mhz), system.cable_exponent
    for frequency in mhz[(mhz < table[0]) | (mhz > table[-1])]:
        raise Refusal(
            say("cable_out_of_range", low=table[0], high=table[-1], mhz=frequency),
            pointer=f"{pointer}/cable",
        )
    per_km = np.interp(mhz**power, table**power, cable.loss_db_per_km)
    gains = []
    for frequency, loss in zip(mhz, per_km * (link.length_m or 0) / 1000, strict=True):
        if isinstance(cable, Cable):
            gains.append(Figure(-loss, cable.basis if frequency in table else "policy"))
        else:
            gains.append(Figure(-loss, "declared"))
    return Effect(gains)


def passive_effect(link: Link, part: Part, mhz: Floats, system: System) -> Effect:
    paths = [name for name, quantities in system.paths.items() if part.has(quantities)]
    if not paths:
        raise Refusal(
            say("not_a_link", type=part.type),
            pointer=f"{part.pointer}/part",
        )
    if link.settings:
        raise Refusal(
            say("part_has_no_controls", type=part.type), pointer=f"{part.pointer}/settings"
        )
    path = match(link.path, paths) if link.path else paths[0] if len(paths) == 1 else None
    if path is None:
        raise Refusal(
            say("path_needed", type=part.type, paths=" or ".join(paths)),
            pointer=f"{part.pointer}/path",
            field="path",
            choices=paths,
        )
    return Effect([_as_gain(part.require(system.paths[path], "max", f, {})) for f in mhz])


def booster_effect(
    part: Part, band: str, settings: BoosterSettings, mhz: Floats, system: System
) -> Effect:
    standard = [part.require([system.gain.quantity], "min", f, system.gain.when) for f in mhz]
    back_offs = [b for b in system.back_offs if part.type in b.types and band in b.bands]
    rated = np.array([_rated(part, f, g, system) for f, g in zip(mhz, standard, strict=True)])
    rated -= sum(back_off.by_db for back_off in back_offs)
    controls = settings.model_dump(exclude={"input_attenuation_db"})
    if np.isnan(rated).any() and any(controls.values()):
        raise Refusal(
            say("band_passes_unamplified", type=part.type, band=band),
            pointer=part.pointer + pointer_to("settings", band),
        )
    along = np.array([gain.along for gain in standard])
    cin = [
        part.require([system.cin.quantity], "max", f, system.cin.when)
        if system.bands[band].has_cin and np.isfinite(level)
        else Figure(np.nan, "printed")
        for f, level in zip(mhz, rated, strict=True)
    ]
    input_loss = settings.input_attenuation_db + settings.input_tilt_db * (1 - along)
    taken_off = input_loss + settings.gain_reduction_db + settings.tilt_db * (1 - along)
    gains = [
        replace(g, value=g.value - off, alternatives=tuple(v - off for v in g.alternatives))
        for g, off in zip(standard, taken_off, strict=True)
    ]
    amplifier = Amplifier(
        input_loss, np.array([g.value for g in standard]), rated, np.array([c.value for c in cin])
    )
    notes = [back_off.note for back_off in back_offs]
    notes += _past_its_range(part, band, settings, mhz, system)
    return Effect(gains, amplifier, [figure.rule for figure in cin if figure.rule], notes)


def _rated(part: Part, mhz: float, gain: Figure, system: System) -> float:
    """NaN where the band passes unamplified. Wherever there is gain, there must be a rating."""
    find = part.require if gain.value > 0 else part.figure
    found = find([system.rated_output.quantity], "min", mhz, system.rated_output.when)
    return found.value if found else np.nan


def _past_its_range(
    part: Part, band: str, settings: BoosterSettings, mhz: Floats, system: System
) -> list[str]:
    if system.gain_range is None or not settings.gain_reduction_db:
        return []
    ranges = (
        part.figure([system.gain_range.quantity], "min", f, system.gain_range.when) for f in mhz
    )
    return [
        say(
            "turned_down_too_far",
            type=part.type,
            reduction=settings.gain_reduction_db,
            band=band,
            promised=assured.value,
        )
        for assured in ranges
        if assured and settings.gain_reduction_db > assured.value
    ]
