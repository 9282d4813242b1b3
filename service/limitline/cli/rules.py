"""`limitline rules`: list, check, compare and print rule sets, with no server."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

FAULTY = 1
ERROR = 2

commands = typer.Typer(help="List, check, compare and print rule sets.", no_args_is_help=True)

RulesetId = Annotated[str, typer.Argument(metavar="ID", help="See `limitline rules list`.")]
Checked = Annotated[
    Path | None,
    typer.Argument(
        metavar="[PATH]",
        help="A folder of rule sets, or one JSON file. Default: the shipped rules.",
    ),
]
Own = Annotated[
    list[Path] | None,
    typer.Option(
        "--rules",
        envvar="LIMITLINE_RULES",
        metavar="PATH",
        help="Your own rule sets, beside the shipped ones: a folder, or one JSON file.",
    ),
]
AsJson = Annotated[bool, typer.Option("--json", envvar="LIMITLINE_JSON", help="Print JSON.")]


@commands.command("list")
def list_versions(rules: Own = None, as_json: AsJson = False) -> None:
    """List every version that is held."""
    from limitline.cli.rule_sources import rulebook_with
    from limitline.rulebook.diff import compared
    from limitline.rulebook.wording import days

    with _refusals():
        versions = [(compared(v), v.ruleset.title) for v in rulebook_with(rules)]
    if as_json:
        return _say_json([v.model_dump(mode="json") | {"title": dict(t)} for v, t in versions])
    rows = [(v.id, v.version, days(v.effective_from, v.effective_to), t.en) for v, t in versions]
    rows.insert(0, ("ID", "VERSION", "IN FORCE", "TITLE"))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return _say(*("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows))


@commands.command()
def validate(path: Checked = None, rules: Own = None) -> None:
    """Check the format and consistency of rule files.

    Exits 0 when they are sound, 1 for faults in them, and 2 when PATH holds none.
    """
    _vet(path, rules, run_cases=False)


@commands.command()
def test(path: Checked = None, rules: Own = None) -> None:
    """Validate rule files and run their cases, as publishing does. Exits as `validate` does."""
    _vet(path, rules, run_cases=True)


@commands.command("diff")
def compare(
    ruleset_id: RulesetId,
    old: Annotated[
        str | None,
        typer.Argument(metavar="[FROM]", help="A version, or ID/VERSION. Default: the base."),
    ] = None,
    new: Annotated[str | None, typer.Argument(metavar="[TO]", help="Default: the latest.")] = None,
    type_name: Annotated[str | None, typer.Option("--type", help="One type only.")] = None,
    rule: Annotated[str | None, typer.Option("--rule", help="One rule only.")] = None,
    rules: Own = None,
    as_json: AsJson = False,
) -> None:
    """List what changed from one version to another, or from its base to a house set."""
    from limitline.cli.rule_sources import rulebook_with
    from limitline.model.names import listed
    from limitline.rulebook.diff import diff, versions_to_compare

    with _refusals():
        versions = versions_to_compare(rulebook_with(rules), ruleset_id, old, new)
        found = diff(*versions, type_name, rule)
    if as_json:
        return _say_json(found.model_dump(mode="json"))
    lines = [f"Type {name} added." for name in found.types_added]
    lines += [f"Type {name} removed." for name in found.types_removed]
    lines += [c.detail + f" [{listed(c.types)}]" * bool(c.types) for c in found.changes]
    other_set = f"{found.new.id} " * (found.new.id != found.old.id)
    return _say(
        f"{found.old.id} {found.old.version} -> {other_set}{found.new.version}",
        *(lines or ["Nothing that can change a verdict differs."]),
        *(f"Wording only: {change.detail}" for change in found.editorial),
    )


@commands.command()
def show(
    ruleset_id: RulesetId,
    version: Annotated[str | None, typer.Argument(help="Default: the latest.")] = None,
    rules: Own = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the one object that publishing takes.")
    ] = False,
) -> None:
    """Print a version's tables as Markdown."""
    from limitline.cli.rule_sources import rulebook_with
    from limitline.rulebook.pages import page

    with _refusals():
        held = rulebook_with(rules)
        found = held.get(ruleset_id, version) if version else held.editions(ruleset_id)[-1]
        _say_json(found.as_json()) if as_json else _say(page(found))


@commands.command()
def pages(
    folder: Annotated[Path, typer.Argument(help="Where to write.")], rules: Own = None
) -> None:
    """Write ID.md for each rule set: its latest version, and how the others differ."""
    from limitline.cli.rule_sources import rulebook_with
    from limitline.rulebook.pages import reference_page

    with _refusals():
        held = rulebook_with(rules)
        folder.mkdir(parents=True, exist_ok=True)
        for ruleset_id in held.ids:
            markdown = reference_page(held.editions(ruleset_id))
            (folder / f"{ruleset_id}.md").write_bytes(f"{markdown}\n".encode())
            _say(str(folder / f"{ruleset_id}.md"))


def _vet(path: Path | None, rules: list[Path] | None, *, run_cases: bool) -> None:
    from limitline import shipped
    from limitline.cli.rule_sources import read_sources, require_rules, rulebook_with, with_sound
    from limitline.judging.drafts import warnings_on
    from limitline.judging.vetting import Vetting
    from limitline.model.refusal import Refusal

    with _refusals():
        require_rules(path := path or shipped.RULES)
    with _refusals(FAULTY):
        known = rulebook_with(rules)
        sources = read_sources(path, known)
    rulebook, failed = with_sound(known, sources), False
    for source in sources:
        version = source.version
        vetting = Vetting(version, rulebook)
        try:
            faults = vetting.faults(run_cases=run_cases)
        except Refusal as refusal:
            faults = refusal.faults
        if faults:
            failed = True
            outcome = f"{len(faults)} fault{'s' * (len(faults) > 1)}"
        else:
            cases = sum(map(len, version.ruleset.cases.values())) - len(vetting.outdated)
            outcome = f"ok (rules: {len(version.rules)}, cases{' passed' * run_cases}: {cases})"
        _say(f"{version.id} {version.version}: {outcome}")
        _say(*(f"  {source.locate(fault)}" for fault in faults))
        _say(*(f"  {warning}" for warning in ([] if faults else warnings_on(version, rulebook))))
    raise typer.Exit(FAULTY if failed else 0)


@contextmanager
def _refusals(code: int = ERROR) -> Iterator[None]:
    from limitline.model.refusal import Refusal

    try:
        yield
    except Refusal as refusal:
        # A pointer with no file is into a measurement document, and there is none here.
        _say(*(str(f) if f.file else f.detail for f in refusal.faults), err=code == ERROR)
        raise typer.Exit(code) from None
    except BrokenPipeError:
        raise
    except OSError as error:
        _say(f"{error.filename}: {error.strerror}.", err=True)
        raise typer.Exit(ERROR) from None


def _say(*lines: str, err: bool = False) -> None:
    """In UTF-8 whatever the locale, as CP932 has no µ or ≤."""
    for line in lines:
        typer.echo(line.encode(errors="replace"), err=err)


def _say_json(value: Any) -> None:
    _say(json.dumps(value, ensure_ascii=False, indent=2))


def register(app: typer.Typer) -> None:
    app.add_typer(commands, name="rules")
