"""`limitline campaigns`. A step is added with `limitline post --campaign`."""

from pathlib import Path
from typing import Annotated, TypeAlias

import typer

from limitline.cli.check import Language
from limitline.cli.service_options import THIS_MACHINE, AsJson, Key, Lang, Reason, Url, calling
from limitline.messages import say

campaigns = typer.Typer(help="Open, follow and issue campaigns.", no_args_is_help=True)

CampaignId: TypeAlias = Annotated[str, typer.Argument(metavar="ID", help="The campaign's.")]


def register(app: typer.Typer) -> None:
    app.add_typer(campaigns, name="campaigns")


@campaigns.command("open")
def open_campaign(
    document: Annotated[Path | None, typer.Argument(help="JSON, without measurements.")] = None,
    setup: Annotated[str | None, typer.Option(help="The name of a posted set-up.")] = None,
    ruleset: Annotated[str | None, typer.Option(help="See `limitline rules list`.")] = None,
    type: Annotated[str | None, typer.Option(help="The equipment's type.")] = None,
    model: Annotated[str | None, typer.Option(help="The equipment's model.")] = None,
    serial: Annotated[str | None, typer.Option(help="The unit's serial.")] = None,
    tested_on: Annotated[str | None, typer.Option(help="Picks the edition.")] = None,
    url: Url = THIS_MACHINE,
    key: Key = None,
    lang: Lang = Language.EN,
) -> None:
    """Open a campaign, from a document or from the options, and print its id."""
    from limitline.cli.bench_files import naming
    from limitline.cli.local_files import as_json, named_by, on_disk, read_bytes
    from limitline.judging.terms import as_partial_document, over
    from limitline.judging.validation import as_object
    from limitline.model.campaigns import Campaign
    from limitline.readers.json_text import parse_json

    equipment = {"type": type, "model": model, "serial": serial}
    terms = {"setup": setup, "ruleset": ruleset, "tested_on": tested_on}
    typed: dict[str, object] = {name: value for name, value in terms.items() if value}
    typed["equipment"] = {name: value for name, value in equipment.items() if value}
    with calling(url, key, lang) as service:
        content, files = typed, {}
        if document:
            with naming(document):
                content = over(as_object(parse_json(read_bytes(document))), typed)
                files = named_by(as_partial_document(content), document.parent)
        submission = on_disk(as_json(content), files).submission
        service.screen.line(service.post(Campaign, "campaigns", content=submission).id)


@campaigns.command("list")
def list_campaigns(url: Url = THIS_MACHINE, key: Key = None, lang: Lang = Language.EN) -> None:
    """List the campaigns, newest first."""
    from limitline.model.campaigns import CampaignSummary

    with calling(url, key, lang) as service:
        for campaign in service.each(CampaignSummary, "campaigns"):
            unit = campaign.equipment
            names = " ".join(filter(None, [unit.type, unit.model, unit.serial]))
            state = say("word_issued") if campaign.state == "issued" else say("word_open")
            state = say("word_needs_amendment") if campaign.needs_amendment else state
            service.tell(say("campaign_line", id=campaign.id, text=names, state=state))


@campaigns.command()
def show(
    campaign_id: CampaignId,
    as_json: AsJson = False,
    url: Url = THIS_MACHINE,
    key: Key = None,
    lang: Lang = Language.EN,
) -> None:
    """Show the steps, what is left, and the verdict so far. Exits as `check` does."""
    from limitline.cli.conversation import exit_code_of
    from limitline.model.campaigns import Campaign

    with calling(url, key, lang) as service:
        campaign = service.get(Campaign, "campaigns", campaign_id)
        if as_json:
            service.print_json(campaign)
        else:
            service.show_campaign(campaign)
    raise typer.Exit(exit_code_of(campaign.verdict))


@campaigns.command()
def issue(
    campaign_id: CampaignId,
    approved_by: Annotated[str, typer.Option(help="Who answers for the verdict.")],
    revision: Annotated[
        int | None, typer.Option(help="As `show` gave it. Nothing is issued if it has moved on.")
    ] = None,
    small_sample_reason: Annotated[str | None, typer.Option(help="For the 80/80 rule.")] = None,
    as_json: AsJson = False,
    url: Url = THIS_MACHINE,
    key: Key = None,
    lang: Lang = Language.EN,
) -> None:
    """Store the campaign's verdict, whatever it is, as one signed record. Exits as `check` does."""
    from limitline.cli.conversation import exit_code_of
    from limitline.model.verdict import Verdict

    approval = {"approved_by": approved_by, "revision": revision}
    approval["small_sample_reason"] = small_sample_reason
    with calling(url, key, lang) as service:
        record = service.post(Verdict, "campaigns", campaign_id, "issue", content=approval)
        if as_json:
            service.print_json(record)
        else:
            service.show(campaign_id, record)
            service.tell(say("stored_as", id=record.id))
    raise typer.Exit(exit_code_of(record))


@campaigns.command()
def reopen(
    campaign_id: CampaignId,
    reason: Reason,
    url: Url = THIS_MACHINE,
    key: Key = None,
    lang: Lang = Language.EN,
) -> None:
    """Start an amendment. The issued record stands until the next issue supersedes it."""
    from limitline.model.campaigns import Campaign

    with calling(url, key, lang) as service:
        content = {"reason": reason}
        service.show_campaign(
            service.post(Campaign, "campaigns", campaign_id, "reopen", content=content)
        )
