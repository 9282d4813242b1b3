"""A whole version as one page."""

import re

from limitline.model.names import listed
from limitline.rulebook.diff import diff
from limitline.rulebook.format.ruleset import RuleSet
from limitline.rulebook.format.system import System
from limitline.rulebook.pages.conditions import conditions_section
from limitline.rulebook.pages.markdown import blocks, bullets, code, grid, section, text
from limitline.rulebook.pages.remarks import definitions
from limitline.rulebook.pages.tables import table_section, title_of
from limitline.rulebook.version import RuleVersion
from limitline.rulebook.wording import days, figure

_COMMAND = "`limitline rules pages docs/limits`"
_KEY = (
    "A plain cell stands in the standard's text. A **bold**† cell is inferred, where that text is "
    "ambiguous, and its other possible readings follow it: check these first. (external) is from "
    "another source and (policy) is Limitline's choice. a → b slopes from one end of the band to "
    "the other, and – has no limit. Where two bands meet, the stricter limit applies."
)


def page(version: RuleVersion) -> str:
    ruleset = version.ruleset
    tables = list(ruleset.tables.values())
    tables.sort(key=lambda table: _in_order(table.clause.table or "~"))
    titles = [title_of(table) for table in tables]
    informative = " Informative." * ruleset.informative
    return blocks(
        f"# {text(ruleset.title.en)}",
        f"{code(version.id)} {version.version} · {text(ruleset.document)} · "
        f"{text(ruleset.title.ja)}. In force: {days(ruleset.effective_from, ruleset.effective_to)}"
        f"{f' ({ruleset.effective_basis})' * (ruleset.effective_basis != 'printed')}.{informative}",
        _KEY,
        _house(version),
        bullets(map(text, [*ruleset.notes, *(notice.text.en for notice in ruleset.notices)])),
        section("Contents", bullets(f"[{title}](#{_anchor(title)})" for title in titles)),
        *(table_section(table, version) for table in tables),
        _statistics(ruleset),
        section("Level diagram", *_system(ruleset.system)) if ruleset.system else "",
        conditions_section(ruleset),
        _methods(ruleset),
        _sweeps(ruleset),
        _types(ruleset),
        _channels(ruleset),
    )


def _house(version: RuleVersion) -> str:
    """The tables below are as stated, so what `tighten` does to them comes first."""
    if (base := version.base) is None:
        return ""
    lead = f"A house set on {code(base.id)} {base.version}. These are its changes."
    changes = [
        text(change.detail + f" [{listed(change.types)}]" * bool(change.types))
        for change in diff(base, version).changes
    ]
    return section("House limits", lead, bullets(changes))


def reference_page(versions: list[RuleVersion]) -> str:
    """The latest version, and how each of the others differs from it."""
    *others, latest = versions
    rows = []
    for version in others:
        found = diff(latest, version)
        named = {"Without": found.types_removed, "With": found.types_added}
        words = [f"{label} {', '.join(names)}." for label, names in named.items() if names]
        words += [change.detail for change in found.changes]
        dates = days(version.ruleset.effective_from, version.ruleset.effective_to)
        rows.append([version.version, dates, text(" ".join(words)) or "No difference."])
    return blocks(
        f"> Generated from the rule files by {_COMMAND}. Change those, not this page.",
        page(latest),
        section("Other versions", grid(["Version", "In force", f"Against {latest.version}"], rows)),
    )


def _in_order(number: str) -> list[str]:
    return [part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", number)]


def _anchor(title: str) -> str:
    return re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-")


def _statistics(ruleset: RuleSet) -> str:
    if not (spec := ruleset.statistics):
        return ""
    return section(
        "Mean + kS",
        grid(["Units", *spec.k], [["k", *map(figure, spec.k.values())]]),
        text(
            f"Past this table, k is computed for a proportion of {figure(spec.proportion)} and a "
            f"confidence of {figure(spec.confidence)}. Fewer than {spec.usual_minimum} units need "
            f"a stated reason. {spec.note or ''}".strip()
        ),
    )


def _system(system: System) -> list[str]:
    losses = [
        grid(
            [f"{text(name)}, MHz", *map(figure, cable.frequencies_mhz)],
            [["Loss (dB/km)", *map(figure, cable.loss_db_per_km)]],
        )
        for name, cable in system.cables.items()
    ]
    notes = [*system.notes, system.cascade.note, *(back_off.note for back_off in system.back_offs)]
    return [*losses, bullets(text(note) for note in notes if note)]


def _methods(ruleset: RuleSet) -> str:
    rows = (
        [
            code(name),
            code(method.name) + (text(f" ({', '.join(method.types)})") if method.types else ""),
            text(method.test_method or "") + f" ({method.basis})" * (method.basis != "printed"),
            "; ".join(
                filter(
                    None,
                    [
                        code(method.formula or f"{method.operation}(…)"),
                        definitions(method.let),
                        definitions(method.parameters),
                    ],
                )
            ),
            ", ".join(
                code(key if spec.default is None else f"{key} = {figure(spec.default)}")
                for key, spec in method.inputs.items()
            ),
        ]
        for name, quantity in ruleset.quantities.items()
        for method in quantity.methods
    )
    head = ["Quantity", "Method", "Source", "Calculation", "Inputs and defaults"]
    return section("Methods", grid(head, rows))


def _sweeps(ruleset: RuleSet) -> str:
    rows = []
    for name, sweep in ruleset.sweeps.items():
        stated = sweep.model_dump(exclude={"reason"}, exclude_defaults=True)
        rows.append([code(name), definitions(stated), text(sweep.reason)])
    return section("Sweeps", grid(["Sweep", "Largest step: the least of", "Why (policy)"], rows))


def _types(ruleset: RuleSet) -> str:
    held = (
        [
            text(name),
            text(spec.title.en),
            text(", ".join(spec.families)),
            str(spec.introduced or ""),
        ]
        for name, spec in ruleset.types.items()
    )
    absent = (
        [text(name), str(spec.introduced or ""), str(spec.withdrawn or "")]
        for name, spec in ruleset.absent_types.items()
    )
    return section(
        "Types",
        grid(["Type", "Title", "Families", "Introduced"], held),
        grid(["Type not held", "Introduced", "Withdrawn"], absent),
    )


def _channels(ruleset: RuleSet) -> str:
    rows = (
        [text(name), ", ".join(map(figure, channel.frequencies_mhz)), text(channel.note or "")]
        for name, channel in ruleset.channels.items()
    )
    return section("Channels", grid(["Channel", "Centre (MHz)", "Note"], rows))
