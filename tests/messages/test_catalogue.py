import re
from collections import Counter
from pathlib import Path
from string import Formatter

from babel.messages.pofile import read_po

import limitline
from limitline.messages import catalogue, code_of, say, templates, together, translated

SOURCE = Path(limitline.__file__).parent


def fields(template):
    return {name.split(".")[0] for _, name, _, _ in Formatter().parse(template) if name}


def test_every_message_has_japanese_with_the_same_values():
    english, japanese = templates("en"), templates("ja")
    assert english.keys() == japanese.keys()
    for code, sentence in english.items():
        assert fields(japanese[code]) == fields(sentence), code
        assert re.search("[ぁ-んァ-ン一-龥]", japanese[code]) or not re.search(
            "[a-z]{4,} [a-z]{2}", re.sub(r"\{.*?\}|`.*?`", "", sentence)
        ), code


def test_every_code_in_the_source_is_in_the_catalogue():
    source = "".join(path.read_text(encoding="utf-8") for path in SOURCE.rglob("*.py"))
    used = set(re.findall(r'\bsay\(\s*"([\w.]+)"', source))
    assert used
    assert used - templates("en").keys() == set()


def test_no_code_stands_in_two_files():
    files = (SOURCE / "messages" / "en").glob("*.po")
    counts = Counter(code for path in files for code in catalogue.read(path))
    assert [code for code, count in counts.items() if count > 1] == []


def test_babel_reads_each_file_as_we_do():
    for path in (SOURCE / "messages").rglob("*.po"):
        with path.open("rb") as file:
            entries = read_po(file, abort_invalid=True)
        assert catalogue.read(path) == {entry.id: entry.string for entry in entries if entry.id}


def test_a_sentence_that_was_stored_as_text_is_still_translated():
    said = together(say("no_such_route", method="GET", path="/a to b"), say("internal_fault"))
    for text in (said, str(said)):
        assert code_of(text) == "no_such_route"
        assert translated(text, "ja").startswith("GET /a to b はありません。")
        assert translated(text, "ja").endswith("報告してください。")


def test_a_sentence_that_the_catalogue_lacks_stays_as_it_is():
    assert translated("Quoth the raven.", "ja") == "Quoth the raven."
    assert code_of("Quoth the raven.") is None
