"""`limitline recheck`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from limitline.cli.store_options import DatabaseUrl, DataDir, reporting_errors
from limitline.messages import say
from limitline.records.location import DEFAULT_DATA_DIR, Location

if TYPE_CHECKING:
    from limitline.records.recheck import Rechecked

_MOST_CAUSES = 5


def register(app: typer.Typer) -> None:
    app.command()(recheck)


def recheck(
    data_dir: DataDir = DEFAULT_DATA_DIR,
    database_url: DatabaseUrl = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print one JSON object for each, a line each.")
    ] = False,
) -> None:
    """List each stored pass that would not be given today. Exit 0 none, 1 some, 2 error."""
    from limitline.records import publications
    from limitline.records.recheck import stored_passes
    from limitline.records.replay import Replayer
    from limitline.records.store import existing
    from limitline.rulebook.catalogue import Rulebook
    from limitline.rulebook.files import shipped_rulebook

    examined = listed = 0
    with reporting_errors(), existing(Location(data_dir, database_url).database) as database:
        with database.reading() as connection:
            stored = [publication.version for publication in publications.held(connection)]
        # The service enters this release's revisions when it first starts, which may be later.
        names = {version.name for version in stored}
        rulebook = Rulebook([*stored, *(v for v in shipped_rulebook() if v.name not in names)])
        for one in stored_passes(Replayer(database, rulebook)):
            examined += 1
            if one.outlook.judged_otherwise and one.standing == "valid":
                listed += 1
                typer.echo(_as_json(one) if as_json else "\n".join(_lines(one)))
    typer.echo(say("recheck_summary", listed=listed, examined=examined), err=as_json)
    raise typer.Exit(1 if listed else 0)


def _as_json(one: "Rechecked") -> str:
    import json

    data = one.record.entry["data"]
    about = {"id": one.record.id, "org": one.record.entry["org"], "equipment": data["equipment"]}
    about |= {"tested_on": data["tested_on"], "causes": list(_causes(one))}
    return json.dumps(about | one.outlook.model_dump(mode="json"))


def _lines(one: "Rechecked") -> Iterator[str]:
    data, outlook = one.record.entry["data"], one.outlook
    unit = " ".join(filter(None, map(data["equipment"].get, ("type", "model", "serial"))))
    today = "provisional" if outlook.verdict == "pass" else outlook.verdict or "refused"
    yield say(
        "recheck_record",
        id=one.record.id,
        org=one.record.entry["org"],
        unit=_printable(unit),
        day=data["tested_on"],
        today=today,
        ruleset=f"{outlook.ruleset.id} {outlook.ruleset.version}",
    )
    yield from (f"  {_printable(cause)}" for cause in list(_causes(one))[:_MOST_CAUSES])


def _causes(one: "Rechecked") -> Iterator[str]:
    if one.today is None:
        yield one.outlook.refusal or ""
        return
    for result in one.today.results:
        details = [hold.detail for hold in result.holds] + [gap.detail for gap in result.missing]
        if result.status != "pass":
            margin = f"margin {result.margin:g}" if result.margin is not None else ""
            cause = details[0] if details and result.status != "fail" else margin
            yield f"{result.rule}: {result.status}. {cause}".rstrip()
        elif result.provisional:
            yield f"{result.rule}: {' '.join(result.notes)}"
    if one.today.verdict == "pass":
        yield from (notice.en for notice in one.today.notices)


def _printable(text: str) -> str:
    """A serial number must not move the terminal's cursor."""
    return "".join(character if character.isprintable() else " " for character in text)
