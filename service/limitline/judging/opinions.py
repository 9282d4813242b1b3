"""What another rule version makes of the same document."""

from collections.abc import Callable
from dataclasses import dataclass

from limitline.engine.evaluate import NothingToJudge
from limitline.messages import say, together, translated
from limitline.model.base import Status, Title
from limitline.model.names import listed
from limitline.model.refusal import Refusal
from limitline.model.verdict import Verdict
from limitline.rulebook.version import RuleVersion

JudgeBy = Callable[[RuleVersion], Verdict]


@dataclass(frozen=True)
class Opinion:
    version: RuleVersion
    status: Status
    verdict: Verdict | None = None
    """None if the version refuses the document."""
    refusal: str = ""

    def weigh(self, verdict: Verdict, no_pass: str) -> None:
        """Makes a pass provisional unless this opinion shares it. `no_pass` opens the notice."""
        if verdict.verdict != "pass":
            return
        if self.status != "pass":
            sentence = together(no_pass, self._why_no_pass())
        elif self.verdict and self.verdict.provisional and not verdict.provisional:
            sentence = say("opinion_provisional", name=self.version.name)
        else:
            return
        verdict.provisional = True
        verdict.notices.insert(0, notice(sentence))

    def _why_no_pass(self) -> str:
        if self.verdict is None:
            return say("opinion_refused", cause=self.refusal)
        stopping = [result for result in self.verdict.results if result.status != "pass"]
        stopping.sort(key=lambda result: result.status != self.status)
        rules = listed(dict.fromkeys(result.rule for result in stopping))
        causes = [item.detail for result in stopping[:1] for item in result.holds or result.missing]
        return together(say("opinion_differs", verdict=self.status, rules=rules), *causes[:1])


def opinion_of(version: RuleVersion, judge_by: JudgeBy) -> Opinion:
    """A version that cannot judge the document does not pass it."""
    try:
        verdict = judge_by(version)
    except Refusal as refusal:
        status: Status = "incomplete" if isinstance(refusal, NothingToJudge) else "inconclusive"
        return Opinion(version, status, refusal=refusal.faults[0].detail)
    return Opinion(version, verdict.verdict, verdict)


def notice(sentence: str) -> Title:
    return Title(en=sentence, ja=translated(sentence, "ja"))
