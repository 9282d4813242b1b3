"""What enters the chain: each band's frequencies, level and noise."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from limitline.messages import say
from limitline.model.building import LinkBudget, Signal
from limitline.model.names import match, unknown
from limitline.model.refusal import Refusal, pointer_to
from limitline.model.traces import Floats
from limitline.rulebook.format.ruleset import RuleSet
from limitline.rulebook.format.system import SignalBand, System
from limitline.rulebook.formula import FormulaError, parse

T = TypeVar("T")


@dataclass(frozen=True)
class Carriers:
    """One band's signal as it enters, in ascending order of frequency."""

    band: str
    mhz: Floats
    channels: list[str | None]
    level: Floats
    cin: Floats
    """NaN in a band that has no CIN."""
    budget: LinkBudget | None


def by_band(stated: dict[str, T], system: System, pointer: str) -> dict[str, T]:
    """The same entries under the bands' own names."""
    named: dict[str, T] = {}
    for spelling, entry in stated.items():
        band = match(spelling, system.bands)
        if band is None or band in named:
            detail = (
                say("band_stands_twice", band=band)
                if band
                else unknown("band", spelling, system.bands)
            )
            raise Refusal(detail, pointer=pointer + pointer_to(spelling))
        named[band] = entry
    return named


def carriers_of(band: str, signal: Signal, ruleset: RuleSet, system: System) -> Carriers:
    spec, pointer = system.bands[band], pointer_to("building", "signals", band)
    columns = _columns(signal, spec, ruleset, f"{pointer}/frequencies_mhz")
    if spec.has_cin != (signal.cin_db is not None):
        needed = say("cin_needed")
        raise Refusal(
            needed if spec.has_cin else say("cin_not_worked_out", band=band),
            pointer=f"{pointer}/cin_db",
        )
    budget = None
    if signal.dish is not None:
        if not spec.from_dish:
            raise Refusal(say("dish_does_not_feed", band=band), pointer=pointer)
        budget = _link_budget(band, signal.dish, ruleset, system, f"{pointer}/dish")
    stated = budget.level_dbuv if budget else signal.level_dbuv
    level = _each(stated, len(columns), f"{pointer}/level_dbuv")
    cin = _each(signal.cin_db, len(columns), f"{pointer}/cin_db")
    if (cin > 0).any():
        raise Refusal(say("cin_is_negative"), pointer=f"{pointer}/cin_db")
    mhz = np.array([frequency for frequency, _ in columns], dtype=float)
    order = np.argsort(mhz)
    channels = [columns[index][1] for index in order]
    return Carriers(band, mhz[order], channels, level[order], cin[order], budget)


def _columns(
    signal: Signal, band: SignalBand, ruleset: RuleSet, pointer: str
) -> list[tuple[float, str | None]]:
    plan = {
        name: frequency
        for name, channel in ruleset.channels.items()
        for frequency in channel.frequencies_mhz
        if band.from_mhz <= frequency <= band.to_mhz
    }
    edges = f"{band.from_mhz:g}–{band.to_mhz:g} MHz"
    if isinstance(signal.frequencies_mhz, str):
        if not plan:
            raise Refusal(say("no_channel_plan", edges=edges), pointer=pointer)
        return sorted((frequency, name) for name, frequency in plan.items())
    columns: dict[float, str | None] = {}
    for index, entry in enumerate(signal.frequencies_mhz or band.frequencies_mhz):
        here, channel = f"{pointer}/{index}", None
        if isinstance(entry, str):
            if (channel := match(entry, plan)) is None:
                raise Refusal(
                    say("within_band", edges=edges, cause=unknown("channel", entry, plan)),
                    pointer=here,
                )
            entry = plan[channel]
        if not band.from_mhz <= entry <= band.to_mhz:
            raise Refusal(say("frequency_outside_band", mhz=entry, edges=edges), pointer=here)
        if entry in columns:
            raise Refusal(say("frequency_stands_twice", mhz=entry), pointer=here)
        columns[entry] = channel
    return list(columns.items())


def _each(stated: float | list[float] | None, count: int, pointer: str) -> Floats:
    if isinstance(stated, list) and len(stated) != count:
        raise Refusal(
            say("one_or_one_each", values=len(stated), frequencies=count),
            pointer=pointer,
        )
    return np.full(count, np.nan if stated is None else stated, dtype=float)


def _link_budget(
    band: str, dish: dict[str, float], ruleset: RuleSet, system: System, pointer: str
) -> LinkBudget:
    quantity = ruleset.quantities.get(system.dish or "")
    method = quantity.methods[0] if quantity and quantity.methods else None
    if method is None or method.formula is None:
        raise Refusal(say("no_link_budget", ruleset=ruleset.id), pointer=pointer)
    for name in sorted(dish.keys() - method.inputs.keys()):
        raise Refusal(unknown("input", name, method.inputs), pointer=pointer + pointer_to(name))
    values: dict[str, float] = {}

    def worked_out(amount: float | str) -> float:
        try:
            value = float(parse(amount)(values) if isinstance(amount, str) else amount)
        except FormulaError as error:
            raise Refusal(f"{error}.", pointer=pointer) from None
        if not np.isfinite(value):
            raise Refusal(say("inputs_give_no_value", amount=amount), pointer=pointer)
        return value

    for name, spec in method.inputs.items():
        here, stated = pointer + pointer_to(name), dish.get(name, spec.default)
        if stated is None:
            raise Refusal(say("budget_input_needed", name=name, title=spec.title), pointer=here)
        values[name] = value = worked_out(stated)
        if spec.min is not None and value < spec.min:
            raise Refusal(
                say("budget_input_too_low", name=name, least=spec.min, title=spec.title),
                pointer=here,
            )
        if spec.max is not None and value > spec.max:
            raise Refusal(
                say("budget_input_too_high", name=name, most=spec.max, title=spec.title),
                pointer=here,
            )
    for name, amount in method.let.items():
        values[name] = worked_out(amount)
    level = worked_out(method.formula)
    return LinkBudget(band=band, formula=method.formula, values=values, level_dbuv=level)
