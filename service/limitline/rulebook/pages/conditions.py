"""The conditions of test of a rule set, as a table."""

from limitline.rulebook.format.ruleset import RuleSet
from limitline.rulebook.format.validity import ValidRange
from limitline.rulebook.pages.markdown import code, grid, section, text
from limitline.rulebook.wording import figure, valid_values


def conditions_section(ruleset: RuleSet) -> str:
    rows = []
    for entry in ruleset.test_conditions.values():
        ranges = [_range(name, valid) for name, valid in entry.valid.items()]
        notes = [entry.note, *(valid.note for valid in entry.valid.values())]
        if dialled := entry.dialled:
            ranges.append(f"may be set {figure(dialled.tolerance)} short (policy)")
            notes.append(dialled.reason)
        rows.append(
            [
                text(", ".join(entry.types or ["all"])),
                ", ".join(map(code, entry.quantities)),
                "; ".join(ranges),
                text(entry.clause.method or entry.clause.section or ""),
                text(" ".join(filter(None, notes))),
            ]
        )
    head = ["Types", "Quantities", "Valid with", "Source", "Note"]
    return section("Conditions of test", grid(head, rows))


def _range(name: str, valid: ValidRange) -> str:
    still_fails = list(valid.easier)
    if valid.operating:
        still_fails.append("from {} to {}".format(*map(figure, valid.operating)))
    remarks: list[str] = [valid.basis] if valid.basis != "printed" else []
    remarks += [f"a fail also counts {' or '.join(still_fails)}"] if still_fails else []
    return f"{code(name)} {text(valid_values(valid))}" + f" ({', '.join(remarks)})" * bool(remarks)
