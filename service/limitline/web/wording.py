"""The page's wording: that of the reports, and what only the page says."""

from collections.abc import Mapping, Sequence

from limitline.messages.catalogue import labels
from limitline.reports.words import Words


def page_phrases() -> dict[str, list[str]]:
    """Each label in English and in Japanese."""
    return {code: [english, labels("ja")[code]] for code, english in labels("en").items()}


class PageWords(Words):
    def circumstances(self, when: Mapping[str, Sequence[str | float]]) -> str:
        """Conditions that each allow several values."""
        return self.joined(
            self.conditions({name: values[0]})
            + "".join(f" / {self.choice(name, value)}" for value in values[1:])
            for name, values in when.items()
        )
