import json

import pytest

from limitline.model.refusal import MAX_BYTES, MAX_DEPTH, MAX_POINTS, Refusal, TooLarge
from limitline.readers.json_text import parse_json

DOCUMENT = {"model": "分配器 表", "note": 'at 12:00 {"a": [1]} \\', "values": [1.5, None] * 50}


def fault(data):
    with pytest.raises(Refusal) as refusal:
        parse_json(data, "document.json")
    return refusal.value.faults[0]


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be", "cp932"],
)
def test_every_usual_encoding_gives_the_same_document(encoding):
    assert parse_json(json.dumps(DOCUMENT, ensure_ascii=False).encode(encoding)) == DOCUMENT


def test_a_micro_sign_from_a_western_windows_program_is_kept():
    assert parse_json('{"unit": "dBµV"}'.encode("cp1252")) == {"unit": "dBµV"}


@pytest.mark.parametrize(
    ("text", "pointer"),
    [
        ('{"a": 1, "a": 1}', "/a"),
        ('{"m": [{}, {"unit": "dB", "\\u0075nit": "dBm"}]}', "/m/1/unit"),
        ('{"a": 1, "a": "\\u003a"}', "/a"),
        ('{"v": [' + "1," * 100 + '{"k": 1, "k": 2}]}', "/v/100/k"),
    ],
)
def test_a_duplicate_key_is_refused_at_its_pointer(text, pointer):
    assert fault(text.encode()).pointer == pointer


def test_an_object_among_many_numbers_is_no_fault():
    value = [*range(100), {"a": [":"]}]
    assert parse_json(json.dumps(value).encode()) == value


def test_nesting_is_allowed_up_to_the_cap():
    text = "[" * MAX_DEPTH + "]" * MAX_DEPTH
    assert parse_json(text.encode()) == json.loads(text)


@pytest.mark.parametrize("depth", [MAX_DEPTH, 1000, 50_000])
@pytest.mark.parametrize("numbers", [0, 100])
def test_deeper_nesting_is_refused(depth, numbers):
    assert "nested" in fault(b"[" + b"1," * numbers + b"[" * depth + b"]" * (depth + 1)).detail


@pytest.mark.parametrize(
    ("data", "cause", "line"),
    [
        (b"", "empty", 1),
        (b'{"a":\n[1, 2', "cut short", 2),
        (b"[1,\nNaN]", "null", 2),
        (b"[-Infinity]", "null", 1),
        (b"[1e999]", "null", 1),
        (b'["\\ud800"]', "surrogate", 1),
        (b'["\xed\xa0\x80"]', "surrogate", 1),
        (b'["\xff"]', "UTF-8", 1),
        ('["é分配", "'.encode() + b'\xe9"]', "UTF-8", 1),
        (b'{\n\n"a": 1,}', "trailing comma", 3),
    ],
)
def test_a_fault_is_refused_with_its_cause_and_line(data, cause, line):
    found = fault(data)
    assert cause in found.detail
    assert (found.file, found.line) == ("document.json", line)


@pytest.mark.parametrize(
    ("item", "count"),
    [(b" ", MAX_BYTES), (b"1,", 3 * MAX_POINTS), (b"{},", 300_000), (b'"",', 1_100_000)],
)
def test_too_much_is_refused_before_it_is_built(item, count):
    with pytest.raises(TooLarge):
        parse_json(b"[" + item * count + b"1]")
