"""The page's wording: that of the reports, and words.json for what only the page says."""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

from limitline.reports.words import Words, phrases


@cache
def page_phrases() -> dict[str, list[str]]:
    own: dict[str, list[str]] = json.loads(Path(__file__).with_name("words.json").read_bytes())
    return phrases() | own


class PageWords(Words):
    def __call__(self, key: str, /, **values: object) -> str:
        return page_phrases()[key][self.lang == "ja"].format(**values)

    def circumstances(self, when: Mapping[str, Sequence[str | float]]) -> str:
        """Conditions that each allow several values."""
        return self.joined(
            self.conditions({name: values[0]})
            + "".join(f" / {self._choice(name, value)}" for value in values[1:])
            for name, values in when.items()
        )
