import re
from pathlib import Path
from string import Formatter

import limitline
from limitline.messages import templates

SOURCE = Path(limitline.__file__).parent


def fields(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}


def test_every_message_has_japanese_with_the_same_values():
    english, japanese = templates("en"), templates("ja")
    assert english.keys() == japanese.keys()
    for code, sentence in english.items():
        assert fields(japanese[code]) == fields(sentence), code
        assert re.search("[ぁ-んァ-ン一-龥]", japanese[code]) or not re.search(
            "[a-z]{4}", re.sub(r"\{.*?\}|`.*?`", "", sentence)
        ), code


def test_every_code_in_the_source_is_in_the_catalogue():
    source = "".join(path.read_text(encoding="utf-8") for path in SOURCE.rglob("*.py"))
    used = set(re.findall(r'\bsay\(\s*"(\w+)"', source))
    assert used
    assert used <= templates("en").keys()


def test_no_code_stands_in_two_files():
    files = (SOURCE / "messages" / "en").glob("*.po")
    text = "".join(path.read_text(encoding="utf-8") for path in files)
    codes = re.findall(r'^msgid "(.+)"', text, re.MULTILINE)
    assert len(codes) == len(set(codes))
