"""`limitline instruments` and `limitline setups`: what a service holds of the lab's bench."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from limitline.cli.check import Language
from limitline.cli.service_options import THIS_MACHINE, Key, Lang, Url, calling
from limitline.messages import say

if TYPE_CHECKING:
    from limitline.model.definitions import Instrument

instruments = typer.Typer(help="Post and list instruments.", no_args_is_help=True)
setups = typer.Typer(help="Post and list set-ups.", no_args_is_help=True)


def register(app: typer.Typer) -> None:
    app.add_typer(instruments, name="instruments")
    app.add_typer(setups, name="setups")


@instruments.command("add")
def add_instruments(
    file: Annotated[Path, typer.Argument(help="JSON: one instrument, or a list.")],
    url: Url = THIS_MACHINE,
    key: Key = None,
    lang: Lang = Language.EN,
) -> None:
    """Post instruments with their tables. A known name gets a new revision."""
    from limitline.cli.bench_files import instruments_in, naming
    from limitline.model.definitions import Instrument

    with calling(url, key, lang) as service, naming(file):
        for read in instruments_in(file):
            added = service.post(Instrument, "instruments", content=read.submission)
            for line in (_described(added), *added.warnings):
                service.tell(line)


@instruments.command("list")
def list_instruments(url: Url = THIS_MACHINE, key: Key = None, lang: Lang = Language.EN) -> None:
    """List the latest revision of each instrument."""
    from limitline.model.definitions import Instrument

    with calling(url, key, lang) as service:
        for instrument in service.each(Instrument, "instruments"):
            service.tell(_described(instrument))


@setups.command("add")
def add_setup(
    file: Annotated[Path, typer.Argument(help="JSON, as `check --setup` takes it.")],
    url: Url = THIS_MACHINE,
    key: Key = None,
    lang: Lang = Language.EN,
) -> None:
    """Post a set-up. A known name gets a new revision."""
    from limitline.cli.bench_files import naming, setup_in
    from limitline.model.definitions import Setup

    with calling(url, key, lang) as service, naming(file):
        added = service.post(Setup, "setups", content=setup_in(file).submission)
        service.tell(say("setup_line", name=added.name, revision=added.revision))


@setups.command("list")
def list_setups(url: Url = THIS_MACHINE, key: Key = None, lang: Lang = Language.EN) -> None:
    """List the latest revision of each set-up."""
    from limitline.model.definitions import Setup

    with calling(url, key, lang) as service:
        for setup in service.each(Setup, "setups"):
            service.tell(say("setup_line", name=setup.name, revision=setup.revision))


def _described(instrument: "Instrument") -> str:
    return say(
        "instrument_line",
        name=instrument.name,
        revision=instrument.revision,
        first=instrument.calibrated_on,
        due=instrument.calibration_due,
    )
