"""Where `--report` writes, and the writing."""

from collections import Counter
from pathlib import Path

from limitline import reports
from limitline.judging.submission import Evaluation
from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.rulebook.version import RuleVersion

_FORMATS: dict[str, reports.Format] = {
    ".html": "html",
    ".htm": "html",
    ".pdf": "pdf",
    ".csv": "csv",
}


def report_paths(patterns: list[Path], inputs: list[str]) -> dict[str, list[Path]]:
    """Each input's reports. What would lose a report or an input is refused before any work."""
    for pattern in patterns:
        if pattern.suffix.lower() not in _FORMATS:
            raise Refusal(say("report_ending"), file=str(pattern))
    paths = {
        path: [Path(str(pattern).replace("{name}", Path(path).stem)) for pattern in patterns]
        for path in inputs
    }
    targets = [target for each in paths.values() for target in each]
    for target, count in Counter(targets).items():
        if count > 1:
            raise Refusal(
                say("reports_share_a_file", count=count),
                file=str(target),
            )
    spare(targets, [Path(path) for path in inputs])
    return paths


def spare(targets: list[Path], inputs: list[Path]) -> None:
    if targets:
        read = {path.resolve() for path in inputs}
        for target in targets:
            if target.resolve() in read:
                raise Refusal(say("report_overwrites_input"), file=str(target))


def write(
    target: Path,
    evaluation: Evaluation,
    lang: reports.Lang,
    layout: reports.Layout,
    version: RuleVersion,
) -> None:
    format = _FORMATS[target.suffix.lower()]
    try:
        report = reports.render(
            evaluation, format=format, lang=lang, layout=layout, version=version
        )
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(report.body)
    except OSError as error:
        raise Refusal(say("report_unwritten", cause=error.strerror), file=str(target)) from None
    except reports.NoFont as error:
        raise Refusal(str(error), file=str(target)) from None
