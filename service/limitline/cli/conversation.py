"""One command's calls to a service, and the printing of what it answers."""

import uuid
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

from limitline.cli.checking.outcome import Outcome, exit_code
from limitline.cli.checking.screen import Screen
from limitline.cli.checking.tables import show_verdict
from limitline.cli.connection import Connection, Model, read_as
from limitline.cli.local_files import as_json
from limitline.judging.submission import Submission
from limitline.messages import Language, say, translated
from limitline.model.approvals import Standing
from limitline.model.base import Open
from limitline.model.campaigns import Campaign
from limitline.model.verdict import Verdict
from limitline.reports.front_page import stamp, standing_blocks
from limitline.reports.words import Words


class _Page(Open):
    items: list[dict[str, Any]]
    next: str | None


@dataclass(frozen=True)
class Conversation:
    connection: Connection
    screen: Screen
    lang: Language

    def get(self, model: type[Model], *path: str) -> Model:
        return read_as(model, self.connection.get(*path))

    def each(self, model: type[Model], collection: str) -> Iterator[Model]:
        cursor: str | None = ""
        while cursor is not None:
            page = read_as(_Page, self.connection.get(collection, cursor=cursor))
            yield from map(model.model_validate, page.items)
            cursor = page.next

    def post(self, model: type[Model], *path: str, content: Submission | dict[str, Any]) -> Model:
        submission = Submission(as_json(content)) if isinstance(content, dict) else content
        reply = self.connection.post(*path, submission=submission, key=str(uuid.uuid4()))
        return read_as(model, reply)

    def tell(self, sentence: str) -> None:
        self.screen.line(translated(sentence, self.lang))

    def print_json(self, reply: BaseModel) -> None:
        self.screen.json(reply.model_dump_json(by_alias=True, indent=2))

    def show(self, name: str, verdict: Verdict) -> None:
        """What does not pass, and what the verdict takes on the lab's word."""
        words = Words.for_verdict(verdict, self.lang, None)
        outcome = Outcome(name, verdict=verdict, words=words)
        show_verdict(self.screen, outcome, whole=False, terms=True)

    def show_campaign(self, campaign: Campaign) -> None:
        words = Words(self.lang, {})
        for step in campaign.evaluations:
            status = words(f"status.{step.verdict}")
            if step.standing != "valid":
                status = words.bracketed(
                    status, stamp(Standing(id=step.id, standing=step.standing), words)
                )
            self.tell(say("step_line", id=step.id, day=step.tested_on, status=status))
        self.show(campaign.id, campaign.verdict)
        if campaign.problem:
            self.tell(campaign.problem)
        if campaign.state == "issued":
            self.tell(say("campaign_issued_as", id=campaign.issued[-1]))
        else:
            self.tell(say("campaign_open_at", revision=campaign.revision))
        if campaign.needs_amendment:
            self.tell(say("campaign_needs_amendment", id=campaign.issued[-1]))

    def show_standing(self, standing: Standing) -> None:
        banners = standing_blocks(standing, Words(self.lang, {}))
        for banner in banners:
            self.screen.line("\n".join([banner.text, *banner.lines]))
        if not banners:
            self.tell(say("record_is_valid", id=standing.id))


def exit_code_of(verdict: Verdict) -> int:
    return exit_code([Outcome("", verdict=verdict)])
