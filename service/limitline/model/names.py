"""Matching names as people type them, and suggesting the nearest."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from limitline.messages import say, together
from limitline.model.refusal import clip

_SEPARATORS = re.compile(r"[\s_\-‐‑‒–—―−ー・·•･]+")
_LISTED = 12


@lru_cache(maxsize=4096)
def _fold(name: str) -> str:
    return _SEPARATORS.sub("", unicodedata.normalize("NFKC", name).casefold())


def fold(name: str) -> str:
    """`name` without width, case or separators: ＳＨ－Ｄ２ and sh-d2 fold alike."""
    return _fold(name[:200])


def match(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` spells, if any."""
    folded = fold(name)
    return next((candidate for candidate in known if fold(candidate) == folded), None)


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """A sentence that refuses `name`, with the nearest known name or else the choices."""
    by_fold = {fold(candidate): candidate for candidate in known}
    sentence = say("unknown_name", kind=kind, name=clip(name))
    if near := difflib.get_close_matches(fold(name), by_fold, n=1):
        return together(sentence, say("did_you_mean", name=by_fold[near[0]]))
    return together(sentence, say("use_one_of", text=listed(by_fold.values())) if by_fold else "")


def listed(names: Iterable[object]) -> str:
    """The first few of `names`, joined for a message."""
    texts = [str(name) for name in names]
    return ", ".join(texts[:_LISTED]) + (", …" if len(texts) > _LISTED else "")
