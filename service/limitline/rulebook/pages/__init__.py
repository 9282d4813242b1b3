"""A rule version as Markdown, laid out so that it can be checked against the printed standard."""

from limitline.rulebook.pages.page import page, reference_page

__all__ = ["page", "reference_page"]
