"""Reports of what the engine really gives, whose sentences a Japanese report must follow."""

import json
import re
from datetime import date
from xml.etree import ElementTree

import pytest

from limitline import shipped
from limitline.judging.documents import as_document, judge_document
from limitline.reports import render, svg_plots
from limitline.rulebook.files import shipped_rulebook


def judged(name, change=None):
    content = json.loads((shipped.EXAMPLES / f"{name}.json").read_bytes())
    if change:
        change(content)
    document, today = as_document(content), date(2026, 11, 30)
    return judge_document(document, {}, shipped_rulebook(), today=today, plots=True)


@pytest.mark.parametrize(
    "name", ["bls-booster", "cispr-80-80-sample", "fm-gap-filler", "system-new-build"]
)
def test_each_result_and_plot_of_an_example_is_in_its_report(name):
    evaluation = judged(name)
    page = render(evaluation, format="html", lang="ja").body.decode()
    plots = svg_plots(evaluation, "ja")
    assert [r.rule for r in evaluation.verdict.results if r.rule not in page] == []
    assert {plot.result for plot in evaluation.plots} <= {item["result"] for item in plots}
    assert all(ElementTree.fromstring(item["svg"]).tag.endswith("svg") for item in plots)
    assert len({item["svg"] for item in plots}) == page.count("<svg")
    assert render(evaluation, format="pdf", lang="ja").body.startswith(b"%PDF")


@pytest.mark.parametrize("name", ["bls-splitter", "cispr-tv-receiver"])
def test_what_the_engine_finds_missing_is_said_in_japanese(name):
    def spoil(content):
        content["scope"] = "full"
        for item in content["measurements"]:
            if len(item.get("values", [])) > 30:
                item["values"][5] = None
                del item["values"][10:-10], item["frequencies"][10:-10]

    text = render(judged(name, spoil), format="csv", lang="ja").body.decode()
    assert "以下の間隔での測定が必要です" in text
    assert "測定値が得られていない点があります" in text
    assert not re.search(r"\[[^\]]*(reading|measured)", text)
