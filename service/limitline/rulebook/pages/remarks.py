"""All that a rule says beside its limits, in short sentences."""

from collections.abc import Iterator

from limitline.rulebook.format.routes import Distance
from limitline.rulebook.format.rules import Band, Planned, Required, Rule, Source
from limitline.rulebook.format.terms import Let
from limitline.rulebook.pages.cells import amount, heading
from limitline.rulebook.pages.markdown import code, text
from limitline.rulebook.version import RuleVersion
from limitline.rulebook.wording import circumstances, figure

_NEED = {"if_posted": "Judged when posted.", "optional": "Optional."}


def remarks(rule: Rule, version: RuleVersion) -> Iterator[str]:
    quantity = version.ruleset.quantities.get(rule.quantity)
    unit = "deg" if quantity and quantity.axis == "angle" else rule.frequency_unit or ""
    each = "; ".join(
        f"{name} {', '.join(map(_required, values))}" for name, values in rule.each.items()
    )
    uses = ", ".join(f"{code(name)} is the {other}" for name, other in rule.uses.items())
    sentences = [
        _NEED.get(rule.need),
        rule.if_ and f"Applies if {code(rule.if_)}.",
        rule.required_if and f"Required if {code(rule.required_if)}, else judged when posted.",
        rule.unless and f"Not for {text(circumstances(rule.unless))}.",
        rule.effective_from and f"From {rule.effective_from}.",
        rule.effective_to and f"Until {rule.effective_to}.",
        rule.replaces and f"Replaces {', '.join(map(code, rule.replaces))}.",
        rule.alternative_of and f"Can only make {code(rule.alternative_of)} provisional.",
        each and f"Each of: {each}.",
        rule.source and _source(rule.source, unit),
        uses and f"{uses} measured.",
        rule.let and f"Where {definitions(rule.let)}.",
        rule.offset and f"Add {code(rule.offset)}{' dB' * bool(rule.limit_unit)} to each limit.",
        rule.mirror and f"The same at negative {'offsets' if rule.about else 'angles'}.",
        quantity and quantity.distance and _distance(quantity.distance),
        rule.sweep and f"Swept as {code(rule.sweep)}.",
        rule.listed and "Listed, not swept.",
        *_band_remarks(rule.bands, unit),
        *(text(check.says) for check in rule.settings),
        rule.total and f"The sum is shown over {figure(rule.total.above_fraction)} of the limit.",
        *(
            text(note)
            for note in (rule.not_held, rule.limit and rule.limit.note)
            if isinstance(note, str)
        ),
        rule.note and text(rule.note),
    ]
    return (sentence for sentence in sentences if sentence and isinstance(sentence, str))


def routes(rule_id: str, version: RuleVersion) -> Iterator[str]:
    for spec in version.ruleset.one_of.values():
        if any(rule_id in route for route in spec.routes):
            named = " or ".join(" and ".join(map(code, route)) for route in spec.routes)
            yield f"One route suffices{' in each band' * spec.band_by_band}: {named}."


def _distance(spec: Distance) -> str:
    others = "".join(f" ({figure(m)} m for {text(name)})" for name, m in spec.reference_for.items())
    slope = figure(spec.db_per_decade)
    return f"Extrapolated to {figure(spec.reference_m)} m{others} at {slope} dB per decade."


def definitions(let: Let) -> str:
    return "; ".join(code(f"{name} = {figure(value)}") for name, value in let.items())


def _required(value: Required) -> str:
    if isinstance(value, Planned):
        named = code(value.formula) if value.formula else text(figure(value.value))
        return f"{named} if {code(value.if_)}" if value.if_ else named
    return text(_any_of(value))


def _any_of(value: object) -> str:
    return " or ".join(map(figure, value)) if isinstance(value, list) else figure(value)


def _source(source: Source, unit: str) -> str:
    words = [
        source.formula and code(source.formula),
        source.when and f"at {text(circumstances(source.when))}",
        source.unless and f"not at {text(circumstances(source.unless))}",
    ]
    if source.operation == "ripple":
        words += [
            f"{figure(source.factor)} × (highest − lowest)",
            f"in any {figure(source.window)} {unit}" if source.window else "over the band",
            source.line and f"about the line {amount(source.line)}",
        ]
    if source.reference:
        words.append(f"less the reading at {text(circumstances(dict(source.reference)))}")
    origin = code(source.quantity) if source.quantity else "what is declared"
    return f"From {origin}: {', '.join(w for w in words if w and isinstance(w, str))}."


def _band_remarks(bands: list[Band], unit: str) -> Iterator[str]:
    alike: dict[str, dict[str, None]] = {}
    for band in bands:
        at = ", ".join(map(_any_of, band.at))
        rbw = " to ".join(map(figure, band.rbw_hz)) if isinstance(band.rbw_hz, tuple) else None
        parts = [
            at and f"{'judged only' if band.only_at else 'required'} at {at} {unit}",
            band.step and f"steps of {figure(band.step)} {unit}",
            band.rbw_hz and f"bandwidth {rbw or figure(band.rbw_hz)} Hz",
            band.reference_bandwidth_hz and f"referred to {figure(band.reference_bandwidth_hz)} Hz",
            band.min_points and f"at least {band.min_points} points",
            band.if_posted and "judged when posted",
            band.reverse and "from output to input",
            band.note and text(band.note).rstrip("."),
        ]
        if words := "; ".join(part for part in parts if part and isinstance(part, str)):
            alike.setdefault(words, {})[heading(band, unit)] = None
    return (f"{', '.join(ranges)}: {words}." for words, ranges in alike.items())
