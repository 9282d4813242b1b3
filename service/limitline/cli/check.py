"""`limitline check`: its options. The work is in `checking`, imported when the command runs."""

import sys
import traceback
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

ERROR = 2


class Output(StrEnum):
    TABLE = "table"
    JSON = "json"
    JSONL = "jsonl"


class Layout(StrEnum):
    REPORT = "report"
    FORMS = "forms"


class Language(StrEnum):
    EN = "en"
    JA = "ja"


def _option(panel: str | None, flag: str, metavar: str | None, text: str) -> Any:
    variable = "LIMITLINE_" + flag.upper().replace("-", "_")
    return typer.Option(
        f"--{flag}", envvar=variable, metavar=metavar, help=text, rich_help_panel=panel
    )


def _output(flag: str, metavar: str | None, text: str) -> Any:
    return _option("Output", flag, metavar, text)


def _terms(flag: str, metavar: str, text: str) -> Any:
    return _option("Terms (on the command line, they override a document's)", flag, metavar, text)


def _file(flag: str, metavar: str, text: str) -> Any:
    return _option("For an instrument file", flag, metavar, text)


Text = str | None
Texts = list[str] | None


# fmt: off
def check(
    context: typer.Context,
    paths: Annotated[list[str], typer.Argument(metavar="PATH",
        help="Documents or instrument files, wildcards, a folder of either, or - for stdin.")],
    as_json: Annotated[bool, _output("json", None, "The same as --format json.")] = False,
    format: Annotated[Output, _output("format", None, "What to print.")] = Output.TABLE,
    report: Annotated[list[Path] | None, _output("report", "PATH",
        "Write a .html, .pdf or .csv report. {name} stands for each input's name. "
        "Without it, a .csv holds the whole lot.")] = None,
    layout: Annotated[Layout, _output("layout", None,
        "What --report holds: the test report, or the standard's own forms.")] = Layout.REPORT,
    lang: Annotated[Language, _output("lang", None, "Of the table and reports.")] = Language.EN,
    rules: Annotated[list[Path] | None, _option(None, "rules", "DIR",
        "A folder of your own rule sets, beside the shipped ones.")] = None,
    setup: Annotated[Text, _option(None, "setup", "SETUP",
        "A set-up's JSON file; for `post`, its name. With its patterns, a folder is one unit.")
    ] = None,
    instruments: Annotated[list[Path] | None, _option(None, "instruments", "FILE",
        "A JSON file of the instruments that are used by name.")] = None,
    scope: Annotated[Text, _terms("scope", "SCOPE",
        "full, submitted (the default for an instrument file), or groups: a,b.")] = None,
    tested_on: Annotated[Text, _terms("tested-on", "DATE", "Default: today in Japan.")] = None,
    version: Annotated[Text, _terms("version", "VERSION", "Pins a rule version.")] = None,
    decision_rule: Annotated[Text, _terms("decision-rule", "RULE",
        "simple, guard_band, non_binary or cispr_16_4_2.")] = None,
    ruleset: Annotated[Text, _file("ruleset", "ID", "See `limitline rules list`.")] = None,
    type: Annotated[Text, _file("type", "TYPE", "The equipment's type.")] = None,
    attribute: Annotated[Texts, _file("attribute", "NAME=VALUE", "Of the equipment.")] = None,
    company: Annotated[Text, _file("company", "TEXT", "For the report.")] = None,
    model: Annotated[Text, _file("model", "TEXT", "For the report.")] = None,
    serial: Annotated[Text, _file("serial", "TEXT",
        "Or its place in each file's name, as in DS2_{serial}_*. For a lot: the name.")] = None,
    lot: Annotated[Text, _file("lot", "TEXT", "The production lot.")] = None,
    quantity: Annotated[Text, _file("quantity", "NAME",
        "Default: the one quantity of the type that fits the file's unit and span.")] = None,
    unit: Annotated[Text, _file("unit", "UNIT", "Where the file does not state it.")] = None,
    detector: Annotated[Text, _file("detector", "NAME", "Where the file does not.")] = None,
    rbw_hz: Annotated[float | None, _file("rbw-hz", "HZ", "Resolution bandwidth.")] = None,
    condition: Annotated[Texts, _file("condition", "NAME=VALUE", "Of the measurement.")] = None,
    trace: Annotated[Text, _file("trace", "NAME", "One trace of the file.")] = None,
    ports: Annotated[Text, _file("ports", "A,B,...",
        "The equipment's port on each Touchstone port; - skips one.")] = None,
    impedance: Annotated[Text, _file("impedance", "HOW",
        "renormalize or as_is, when a Touchstone file's reference is not the rule's.")] = None,
    impedance_ohm: Annotated[float | None, _file("impedance-ohm", "OHM",
        "The instrument's input impedance, for readings in dBm.")] = None,
    method: Annotated[Text, _file("method", "NAME", "Derives the quantity.")] = None,
    input: Annotated[Texts, _file("input", "NAME=VALUE", "An input of the method.")] = None,
    frequency: Annotated[Text, _file("frequency", "F",
        "Where a pattern was taken, in --frequency-unit, or a channel.")] = None,
    searched: Annotated[Text, _file("searched", "LOW,HIGH",
        "The file lists all emissions in this range, in --frequency-unit.")] = None,
    correction: Annotated[Texts, _file("correction", "FILE[,KEY=VALUE]",
        "A transducer table, as in cable.csv,sign=subtract; or offset=10.")] = None,
    instrument: Annotated[Texts, _file("instrument", "NAME",
        "Applies its correction and its calibration dates.")] = None,
    uncertainty: Annotated[float | None, _file("uncertainty", "U",
        "Expanded, in the limit's unit.")] = None,
    frequency_unit: Annotated[Text, _file("frequency-unit", "UNIT", "Hz to GHz.")] = None,
    decimal: Annotated[Text, _file("decimal", "MARK", "The decimal mark: . or ,")] = None,
    encoding: Annotated[Text, _file("encoding", "NAME", "Such as cp932.")] = None,
    sheet: Annotated[Text, _file("sheet", "NAME", "Of a workbook.")] = None,
) -> None:
    # fmt: on
    """Judge documents or instrument files, with no server and nothing stored.

    Exits 0 for pass, 1 for fail, 2 for an error, and 3 for incomplete or inconclusive.
    """
    run_with(context)


def run_with(context: typer.Context, service: tuple[str, str | None] | None = None) -> None:
    """Exits with the worst verdict's code. `service` is an address and a key to post with."""
    given = context.params
    try:
        from limitline.cli.checking.options import Options
        from limitline.cli.checking.run import run

        sources = {name: context.get_parameter_source(name) for name in context.params}
        typed = {name for name, came in sources.items() if came and came.name == "COMMANDLINE"}
        code = run(
            list(given["paths"]),
            Options(given, typed),
            output="json" if given["as_json"] else Output(given["format"]).value,
            reports=[Path(path) for path in given["report"] or ()],
            lang="ja" if given["lang"] == Language.JA else "en",
            layout="forms" if given["layout"] == Layout.FORMS else "report",
            folders=[Path(path) for path in given["rules"] or ()],
            service=service,
        )
    except (Exception, KeyboardInterrupt) as error:
        # Python's own code for a crash is 1, which a bench would take for a verdict.
        code = ERROR
        if isinstance(error, BrokenPipeError):
            sys.stdout = sys.stderr
        else:
            traceback.print_exc()
    raise typer.Exit(code)


def register(app: typer.Typer) -> None:
    app.command()(check)
