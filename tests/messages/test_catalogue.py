import re
from collections import Counter
from pathlib import Path
from string import Formatter

from babel.messages.pofile import read_po

import limitline
from limitline.messages import catalogue, code_of, say, templates, together, translated
from limitline.rulebook.files import shipped_rulebook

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


def test_each_thing_has_one_japanese_word():
    others = (
        "限度値|許容値|マージン|ルールセット|セットアップ|レシート|計測器|プリスキャン|フォルダー"
    )
    quick_start = (SOURCE.parents[1] / "docs" / "quickstart.ja.md").read_text(encoding="utf-8")
    texts = [quick_start, *templates("ja").values(), *catalogue.rule_notes().values()]
    assert [text for text in texts if re.search(others, text)] == []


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


def test_a_sentence_is_recognised_after_a_label_that_has_a_full_stop():
    said = "6. Outlet: " + say("stage_inferred", count=3, low=1049.48, high=2241.66)
    assert code_of(said) == "stage_inferred"
    assert translated(said, "ja").startswith("6. Outlet：1049.48～2241.66 MHz の 3 周波数")


def test_what_release_1_stored_in_words_since_changed_has_japanese():
    stored = "'bicon' runs from 30 MHz to 300 MHz; 18 points outside it were not judged."
    assert translated(stored, "ja").endswith("範囲外の 18 点は判定していません。")


def test_each_sentence_is_recognised_from_its_english_alone():
    for code, template in catalogue.sentences("en").items():
        if re.match(r"(?!.*\}\{)[A-Z][a-z]* [a-z]+ .*\.$", template) and "." not in "".join(
            name or "" for _, name, _, _ in Formatter().parse(template)
        ):
            message = say(code, **dict.fromkeys(fields(template), 7))
            assert code_of(str(message)), code


def shown_prose(node, path=()):
    """The prose of a rule version that a verdict, a refusal or a report can quote."""
    if isinstance(node, dict | list):
        for key, value in node.items() if isinstance(node, dict) else enumerate(node):
            yield from shown_prose(value, path if isinstance(key, int) else (*path, key))
    elif isinstance(node, str) and " " in node and path[0] != "cases":
        of_a_rule = path[-1] == "note" and ({"rules", "system", "exempt", "exemptions"} & {*path})
        quoted = path[-1] in ("says", "too_low", "too_high", "not_held")
        if quoted or of_a_rule or path in (("notes",), ("system", "notes")):
            yield node


def test_every_note_of_a_shipped_rule_that_users_meet_has_japanese():
    prose = {text for version in shipped_rulebook() for text in shown_prose(version.content)}
    assert len(prose) > 100
    assert prose - catalogue.rule_notes().keys() == set()


def test_a_sentence_that_the_catalogue_lacks_stays_as_it_is():
    assert translated("Quoth the raven.", "ja") == "Quoth the raven."
    assert code_of("Quoth the raven.") is None
    own = "the very last row of the table and its notes"
    assert own in translated(say("reference_unusable", quantity="gain", cause=own), "ja")
