"""A tagged source, such as a local oscillator, claims its peak from an untagged sweep."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from limitline.engine.conditions import selects
from limitline.engine.equipment import Equipment
from limitline.engine.lines.line import line_for
from limitline.engine.lines.margins import compare
from limitline.engine.series import Series, key_of
from limitline.engine.sweeps.carriers import check_carriers
from limitline.engine.sweeps.peaks import in_decibels
from limitline.engine.sweeps.skirts import Skirts
from limitline.engine.sweeps.steps import Steps
from limitline.engine.sweeps.untagged import names_its_source
from limitline.messages import say
from limitline.model.refusal import TooLarge
from limitline.model.traces import Floats
from limitline.model.units import UNITS
from limitline.model.verdict import Conditions

_MOST_PAIRS = 10_000
"""Of a sweep and a source with its tuning. A real test has a few dozen."""


def is_tagged(series: Series, equipment: Equipment) -> bool:
    tags = equipment.version.tags
    return any(series.conditions.get(name, plain) != plain for name, plain in tags.items())


def untagged(conditions: Conditions, equipment: Equipment) -> Conditions:
    """The conditions that a tagged reading and the sweep around it have in common."""
    known, tags = equipment.ruleset.conditions, equipment.version.tags
    return {n: v for n, v in conditions.items() if n not in tags and not known[n].of_source}


def claim(
    posted: list[Series], equipment: Equipment, functions: Sequence[str] = ()
) -> list[Series]:
    """Marks the claimed points, and returns them as readings of the source that claimed them.

    They are judged against that source's limit, so a sweep that reads higher than the tagged
    reading is not waved through. A source with no limit at its frequency claims nothing, and
    nor does a tag that the rest of the document contradicts.
    """
    if not equipment.version.tags:
        return []
    located = [series for series in posted if series.read_x.size]
    tagged = [series for series in located if is_tagged(series, equipment)]
    others = [series for series in located if _is_said_to_be_no_source(series, equipment)]
    if not tagged and not others:
        return []
    tags_of_unit = Counter(series.sample for series in tagged)
    if sum(tags_of_unit[series.sample] for series in others) > _MOST_PAIRS:
        raise TooLarge(say("too_many_tags", most=_MOST_PAIRS), pointer="/measurements")
    doubted = check_carriers(tagged, others, equipment, functions)
    sources: dict[object, list[Series]] = {}
    for series in tagged:
        if series not in doubted:
            key = series.quantity, series.sample, key_of(series.conditions)
            sources.setdefault(key, []).append(series)
    sweeps: dict[object, list[Series]] = {}
    for series in located:
        if not is_tagged(series, equipment):
            sweeps.setdefault(_setting(series, equipment), []).append(series)
    pairs = [
        (source, sweeps.get(_setting(source[0], equipment), [])) for source in sources.values()
    ]
    if sum(len(around) for _, around in pairs) > _MOST_PAIRS:
        raise TooLarge(say("too_many_tags", most=_MOST_PAIRS), pointer="/measurements")
    return [taken for source, around in pairs for taken in _take(source, around, equipment)]


def _is_said_to_be_no_source(series: Series, equipment: Equipment) -> bool:
    """It states the plain value of a tag, where that frees it from a limit."""
    frees = any(rule.until_tagged for rule in equipment.rules_fed_by(series.quantity))
    return frees and names_its_source(series, equipment) and not is_tagged(series, equipment)


def _setting(series: Series, equipment: Equipment) -> object:
    return series.quantity, series.sample, key_of(untagged(series.conditions, equipment))


def _take(source: list[Series], sweeps: list[Series], equipment: Equipment) -> list[Series]:
    """`source` holds the tagged readings of one source under one set of conditions."""
    tag, tags = source[0], equipment.version.tags
    unit = UNITS.get(equipment.unit_of(tag.quantity) or "")
    borrowed = []
    for rule in equipment.rules_fed_by(tag.quantity):
        if not rule.listed or not selects(rule.when, tag, equipment) or not sweeps:
            continue
        steps = Steps(
            rule, line_for(rule, equipment, equipment.variables(tag.conditions)), equipment
        )
        x, levels = _limited(source, steps)
        for sweep in sweeps if x.size else []:
            stated = {name: value for name, value in sweep.conditions.items() if name not in tags}
            if any(tag.conditions.get(name, value) != value for name, value in stated.items()):
                continue
            skirts = Skirts(sweep, steps, unit)
            limited = np.zeros(sweep.x.size, dtype=bool)
            for part in steps.line.spans(sweep.x):
                limited[part] = True
            around, explained = skirts.of(x, in_decibels(levels, unit))
            taken, explained = around & limited, explained & limited
            # A sweep that does not say where it looked shows this source only by a peak.
            if rule.when.keys() - tags.keys() - sweep.stated and not skirts.stand_out(taken):
                continue
            sweep.claimed = explained if sweep.claimed is None else sweep.claimed | explained
            if taken.any():
                borrowed.append(
                    replace(
                        sweep.part(taken),
                        conditions=tag.conditions,
                        posted_as=tag.posted_as,
                        searched=None,
                        working=None,
                        claimed=None,
                        borrowed=True,
                        step_hz=skirts.step_hz[taken],
                    )
                )
    return borrowed


def _limited(source: list[Series], steps: Steps) -> tuple[Floats, Floats]:
    """The frequencies and levels of the readings that this rule has a limit for."""
    judged = [(series, compare(series, steps.line, None).cell >= 0) for series in source]
    x = np.concatenate([series.x[limited] for series, limited in judged])
    return x, np.concatenate([series.values[limited] for series, limited in judged])
