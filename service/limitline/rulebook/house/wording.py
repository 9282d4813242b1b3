"""A house set's `tighten`, and the state of its base, in words."""

from math import isfinite

from limitline.messages import say
from limitline.model.names import listed
from limitline.model.units import UNITS
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.format.tightening import Tightening, names_in
from limitline.rulebook.version import RuleVersion
from limitline.rulebook.wording import figure, span


def described(entry: Tightening) -> str:
    """`Tightened by 6 dB: mains_voltage, 0.5–5 MHz.`"""
    selectors = [*names_in(entry.quantity), *names_in(entry.rule), *names_in(entry.type)]
    if entry.range_hz:
        scale = UNITS[entry.frequency_unit].scale
        low, high = (f / scale if isfinite(f) else None for f in entry.range_hz)
        selectors.append(span(low, high, entry.frequency_unit))
    by = figure(entry.by) + ("" if entry.unit == "1" else f" {entry.unit}")
    if not selectors:
        return say("tightened_all", by=by)
    return say("tightened_some", by=by, selectors=listed(selectors))


def newer_bases(version: RuleVersion, rulebook: Rulebook) -> list[str]:
    """A sentence for each set beneath a house set that has a newer revision, or a newer edition."""
    sentences: list[str] = []
    for base in version.bases:
        if base.id not in rulebook.ids:
            continue
        names = {"house": version.name, "base": base.name}
        revised, newest = rulebook.latest_revision(base), rulebook.editions(base.id)[-1]
        if revised.revision > base.revision:
            sentences.append(say("base_has_newer_revision", **names, latest=revised.version))
        if newest.edition != base.edition:
            sentences.append(say("base_has_newer_edition", **names, latest=newest.version))
    return sentences
