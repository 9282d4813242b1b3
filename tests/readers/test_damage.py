"""Whatever the bytes, the answer is sound traces or a short refusal."""

import contextlib
import gzip
import pickle
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from limitline.model.refusal import MAX_BYTES, Refusal, TooLarge
from limitline.model.traces import Hints
from limitline.readers import read, source
from limitline.readers.json_text import parse_json
from limitline.readers.summary import summarise
from tests.readers.exports import EXPORTS, LISTS, MSI, TINYSA, workbook

FILES = [text.encode() for text in (*EXPORTS.values(), *LISTS, MSI, TINYSA)]
SPLINTERS = [
    *(bytes([byte]) for byte in b'\n\r\t ,;."#![]-e0\x00\xff\x81'),
    *(text.encode() for text in ("1e999", "nan", "9" * 400, "周波数", "\n\n", "Hz", "²", "[End]")),
]
EDITS = st.lists(
    st.tuples(
        st.integers(0, 999),
        st.sampled_from([0, 1, 5, 40, 10_000]),
        st.sampled_from([b"", *SPLINTERS]),
    ),
    min_size=1,
    max_size=4,
)
SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=500)


def damaged(data, edits):
    for place, removed, added in edits:
        at = place * len(data) // 1000
        data = data[:at] + added + data[at + removed :]
    return data


def check_outcome(data, hints):
    """The refusal, if there is one."""
    try:
        found = read(data, "part", hints)
    except Refusal as refusal:
        assert refusal.faults[0].file == "part"
        assert len(str(refusal).encode()) < 2000
        return refusal
    for trace in found.traces:
        assert len(trace.x) == len(trace.values) > 0
        assert np.isfinite(trace.x).all()
        assert (np.diff(trace.x) >= 0).all()
        assert not np.isinf(trace.values).any()
    assert summarise(found).model_dump_json()
    return None


@SEEDED
@given(st.sampled_from(FILES), EDITS, st.sampled_from([Hints(), Hints("MHz"), Hints("Hz", ",")]))
def test_damaged_text_gives_traces_or_a_refusal_that_a_reader_meant(data, edits, hints):
    refusal = check_outcome(damaged(data, edits), hints)
    assert refusal is None or refusal.__cause__ is None


@settings(SEEDED, max_examples=40)
@given(EDITS)
def test_a_damaged_workbook_gives_traces_or_a_refusal(edits):
    check_outcome(damaged(workbook(S=[["MHz", "dB"], [1, 2]]), edits), Hints())


@settings(SEEDED, max_examples=200)
@given(EDITS)
def test_damaged_json_gives_a_value_or_a_refusal(edits):
    data = damaged('{"unit": "dBµV", "m": [{"values": [1.5, null, -2e3]}]}'.encode(), edits)
    with contextlib.suppress(Refusal):
        assert "Infinity" not in repr(parse_json(data)).replace("inf", "Infinity")


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_pickle_is_refused_without_being_loaded(tmp_path, protocol):
    class Toucher:
        def __reduce__(self):
            return open, (str(tmp_path / "loaded"), "w")

    with pytest.raises(Refusal, match="pickle"):
        read(pickle.dumps(Toucher(), protocol), "a.s2p")
    assert not (tmp_path / "loaded").exists()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b" \r\n", "empty"),
        (b"%PDF-1.7", "PDF"),
        (gzip.compress(b"MHz,dB\n1,2\n", mtime=0), "compressed"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "xlsx"),
        (bytes(range(256)), "binary"),
        (b'{"ruleset": "x"}', "JSON"),
    ],
)
def test_a_file_of_another_kind_is_refused_as_what_it_is(data, cause):
    with pytest.raises(Refusal, match=cause):
        read(data, "a.csv")


@pytest.mark.parametrize("encoding", ["klingon", "rot13", "zlib", "unicode_escape", "\0"])
def test_an_encoding_that_is_no_character_set_is_refused(encoding):
    with pytest.raises(Refusal, match="Unknown encoding"):
        read(b"MHz,dB\n1,2\n", "a.csv", Hints(encoding=encoding))


def test_a_file_over_the_size_cap_is_refused():
    with pytest.raises(TooLarge):
        read(bytes(MAX_BYTES + 1), "a.csv")


@pytest.mark.parametrize("format", EXPORTS)
def test_every_reader_counts_its_points_against_the_cap(monkeypatch, format):
    monkeypatch.setattr(source, "MAX_POINTS", 3)
    with pytest.raises(TooLarge):
        read(EXPORTS[format].encode(), "part")


def test_reading_text_loads_no_heavy_library():
    script = (
        "import sys; from limitline.readers import read; read(b'# MHz Z RI R 50\\n1 2 0', 'a');"
        "print({'skrf', 'scipy', 'python_calamine', 'charset_normalizer'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
