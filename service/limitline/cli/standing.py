"""`limitline void` and `limitline standing`."""

from typing import Annotated, TypeAlias

import typer

from limitline.cli.check import Language
from limitline.cli.service_options import THIS_MACHINE, AsJson, Key, Lang, Reason, Url, calling

EvaluationId: TypeAlias = Annotated[str, typer.Argument(metavar="ID", help="The evaluation's.")]


def register(app: typer.Typer) -> None:
    app.command()(void)
    app.command()(standing)


def void(
    evaluation_id: EvaluationId,
    reason: Reason,
    url: Url = THIS_MACHINE,
    key: Key = None,
    lang: Lang = Language.EN,
) -> None:
    """Sign a notice that a stored evaluation does not count. It cannot be undone."""
    from limitline.model.approvals import Standing

    with calling(url, key, lang) as service:
        content = {"reason": reason}
        service.show_standing(
            service.post(Standing, "evaluations", evaluation_id, "void", content=content)
        )


def standing(
    evaluation_id: EvaluationId,
    as_json: AsJson = False,
    url: Url = THIS_MACHINE,
    key: Key = None,
    lang: Lang = Language.EN,
) -> None:
    """Say whether a stored evaluation still holds.

    Exit 0 valid, 1 void, superseded or in need of amendment, 2 error.
    """
    from limitline.model.approvals import Standing

    with calling(url, key, lang) as service:
        found = service.get(Standing, "evaluations", evaluation_id, "standing")
        if as_json:
            service.print_json(found)
        else:
            service.show_standing(found)
    raise typer.Exit(0 if found.standing == "valid" and not found.needs_amendment else 1)
