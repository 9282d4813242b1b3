from pathlib import Path

import pytest

from limitline.rulebook.files import shipped_rulebook
from limitline.rulebook.pages import page, reference_page
from tests.rulebook.widgets import FIRST, bands, revised, rule

PAGES = Path(__file__).parents[2] / "docs" / "limits"


def test_there_is_a_page_for_each_rule_set_and_no_other():
    assert sorted(file.stem for file in PAGES.glob("*.md")) == sorted(shipped_rulebook().ids)


@pytest.mark.parametrize("ruleset_id", shipped_rulebook().ids)
def test_the_pages_are_current(ruleset_id):
    written = (PAGES / f"{ruleset_id}.md").read_text(encoding="utf-8")
    current = written == reference_page(shipped_rulebook().editions(ruleset_id)) + "\n"
    assert current, "Run: limitline rules pages docs/limits"


@pytest.mark.parametrize("ruleset_id", shipped_rulebook().ids)
def test_every_rule_and_every_inferred_cell_is_on_its_page(ruleset_id):
    version = shipped_rulebook().editions(ruleset_id)[-1]
    printed, rules = page(version), version.rules
    assert [rule_id for rule_id in rules if f"`{rule_id}`" not in printed] == []
    cells = [c for r in rules.values() for c in [*r.bands, r.limit] if c and c.alternatives]
    assert printed.count("**† (or ") == len(cells)


def test_bands_run_across_and_inferred_cells_show_their_alternatives():
    printed = page(
        bands(
            {"from": 10, "to": 100, "max": [4, 3], "slope": "log"},
            {"above": 100, "to": 500, "min": 6, "basis": "inferred", "alternatives": [4, None]},
        )
    )
    assert "| Type | Item | 10–100 MHz | over 100 to 500 MHz |" in printed
    assert "| A, B | Widget (dB) | ≤ 4 → 3 (log) | **≥ 6**† (or 4, none) |" in printed


def test_bands_under_other_conditions_get_a_row_of_their_own():
    printed = page(
        bands(
            {"from": 1, "to": 2, "within": 3, "when": {"port": "a"}},
            {"from": 2, "to": 4, "max": 5, "strict": True, "when": {"port": "b"}},
        )
    )
    assert "port a | ±3 | – |" in printed
    assert "port b | – | \\< 5 |" in printed


def test_an_authors_text_stays_text():
    printed = page(rule(note="a | b\n# <script>[x](y) \x1b[2J"))
    assert "a \\| b # \\<script>\\[x\\](y) \\[2J" in printed


def test_the_page_says_how_earlier_versions_differ():
    longer = revised("2.1", tables={"main": {"rules": {"warranty": {"limit": {"min": 5}}}}})
    assert "warranty: minimum loosened by 3 year, from 5 to 2." in reference_page([FIRST, longer])
