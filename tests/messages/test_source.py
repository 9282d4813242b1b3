"""A sentence that stands in the source has no code and no Japanese."""

import ast
import re
from pathlib import Path

import limitline

SOURCE = Path(limitline.__file__).parent
# What these are given is said to a user.
SPEAKERS = {"Refusal", "NotFound", "TooLarge", "Fault", "Conflict", "Forbidden", "hold"}
SPEAKERS |= {"Missing", "Hold", "Assumption", "SetAside", "Remark", "problem"}
WORDS = re.compile(r"[A-Za-z]{2,} [a-z]{2,}")


def english_in(source):
    for call in ast.walk(ast.parse(source)):
        if isinstance(call, ast.Call) and getattr(call.func, "id", None) in SPEAKERS:
            for given in (*call.args, *(keyword.value for keyword in call.keywords)):
                for part in given.values if isinstance(given, ast.JoinedStr) else [given]:
                    if isinstance(part, ast.Constant) and WORDS.search(str(part.value)):
                        yield part.value


def test_the_search_finds_a_sentence():
    assert list(english_in('Refusal(f"{name} is too long.", field="x")')) == [" is too long."]


def test_no_refusal_or_remark_is_written_in_the_source():
    found = {
        path.name: sentences
        for path in SOURCE.rglob("*.py")
        if (sentences := list(english_in(path.read_text(encoding="utf-8"))))
    }
    assert found == {}
