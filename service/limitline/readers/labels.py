"""Words that say what a reading was taken on: a mains line, a polarisation, a port."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from limitline.messages import say
from limitline.model.names import fold, listed
from limitline.model.refusal import clip
from limitline.model.traces import Flags, Floats, Indices, Trace
from limitline.readers.cells import is_no_reading
from limitline.readers.source import Source
from limitline.readers.vocabulary import detector_name, known_detector

DETECTOR = "detector"

HEADINGS = {
    DETECTOR: r"det\.?|detector(?: type)?|検波(?:方式|器|モード)?",
    "line": r"(?:mains |power |lisn |test )?(?:line|phase)|lisn|conductor|l1?/n"
    r"|(?:電源|測定)?(?:ライン|相)|電源線|測定線",
    "polarization": r"(?:ant\.? ?|antenna )?pol(?:a|ar|ari[sz]ation|arity)?\.?|h/v|偏波面?",
    "earthing": "earthing|grounding|接地",
    "port": "port|(?:測定)?端子名?|ポート",
    "lead": "lead|リード線",
    "face": "face|測定面",
    "switch": "switch|スイッチ",
    "gain_setting": "gain[ _]setting|利得設定",
    "sample": r"(?:sample|serial|[de]ut)(?: no\.?| number)?|試料(?:番号)?|製造番号",
}
_SPELLINGS = {
    ("line", "L"): "l l1 live l相 l1相",
    ("line", "N"): "n neutral n相",
    ("polarization", "H"): "h hor horz hori horiz horizontal hpol 水平 水平偏波",
    ("polarization", "V"): "v ver vert vertical vpol 垂直 垂直偏波",
}
_BY_SPELLING = {word: label for label, words in _SPELLINGS.items() for word in words.split()}
_WORD = re.compile(r"[A-Za-z]+[0-9]*相?|(?:水平|垂直)(?:偏波)?")
_DITTO = ("〃", "同上", "↑")


def label_of_heading(text: str) -> str | None:
    """What a column with this heading says of each row: `line` for "Phase (L/N)"."""
    bare = re.sub(r" ?[(\[].*", "", text)
    return next((name for name, h in HEADINGS.items() if re.fullmatch(f"(?i){h}", bare)), None)


def label_of_word(word: str) -> tuple[str, str] | None:
    """The condition and value that a word such as "L1" or "Hor." stands for."""
    return _BY_SPELLING.get(fold(word).rstrip("."))


def labels_in(text: str) -> list[tuple[str, str, str]]:
    """Each such word in `text`: its condition, its value and its spelling."""
    return [(*label, word) for word in _WORD.findall(text) if (label := label_of_word(word))]


def labelled_by_name(traces: Sequence[Trace]) -> list[Trace]:
    """`traces` with the conditions in names such as "QP (N)"; a lone letter needs its opposite."""
    found = [labels_in(trace.name) if trace.axis == "frequency" else [] for trace in traces]
    seen = {(name, value) for labels in found for name, value, _ in labels}
    labelled = []
    for trace, labels in zip(traces, found, strict=True):
        conditions = {
            name: value
            for name, value, spelling in labels
            if all(v == value for n, v, _ in labels if n == name)
            and (len(spelling) > 1 or sum(n == name for n, _ in seen) > 1)
        }
        labelled.append(replace(trace, conditions=conditions | trace.conditions))
    return labelled


def parted(
    source: Source, trace: Trace, columns: Sequence[tuple[str, Sequence[str], Floats]], at: int
) -> Iterator[tuple[Trace, Flags | slice]]:
    """A trace for each set of labels, with its rows.

    Each of `columns` is its label, its words and each row's word.
    """
    if not columns:
        yield trace, slice(None)
        return
    spelled = [
        (name, *_spelled(name, words, codes.astype(np.intp))) for name, words, codes in columns
    ]
    read = ~np.isnan(trace.values)
    keys = np.zeros(len(trace.x), np.intp)
    for name, words, codes in spelled:
        blank = np.array([not word for word in words])[codes]
        if (blank & read).any() and not blank.all():
            raise source.refusal(
                say(
                    "row_without_label",
                    number=(blank & read).argmax() + 1,
                    name=trace.name,
                    label=name,
                ),
                at,
            )
        known = {known_detector(words[code]) is not None for code in np.unique(codes[read])}
        if name == DETECTOR and len(known) > 1:
            raise source.refusal(
                say("detectors_not_all_known", text=listed(filter(None, words))), at
            )
        keys = np.unique(keys * len(words) + codes, return_inverse=True)[1]
    firsts = np.sort(np.unique(keys, return_index=True)[1])
    source.reserve(0, len(firsts) - 1)
    for first in firsts:
        rows = keys == keys[first]
        if read.any() and not read[rows].any():
            continue
        labels = {name: word for name, words, codes in spelled if (word := words[codes[first]])}
        part = replace(
            trace,
            name=" ".join([trace.name, *labels.values()]),
            x=trace.x[rows],
            values=trace.values[rows],
            detector=trace.detector or detector_name(labels.get(DETECTOR)),
            conditions=trace.conditions | {n: word for n, word in labels.items() if n != DETECTOR},
        )
        yield part, rows


def _spelled(name: str, words: Sequence[str], codes: Indices) -> tuple[list[str], Indices]:
    """Words and codes with one spelling for each value, and each ditto mark as the row above."""
    distinct: dict[str, tuple[int, str]] = {}
    renumbered = []
    for word in words:
        label = label_of_word(word)
        text = label[1] if label and label[0] == name else "" if is_no_reading(word) else clip(word)
        key = (detector_name(text) or "") if name == DETECTOR else fold(text)
        renumbered.append(distinct.setdefault(key, (len(distinct), text))[0])
    ditto = np.array([word in _DITTO for word in words])[codes]
    above = np.maximum.accumulate(np.where(ditto, 0, np.arange(len(codes))))
    return [text for _, text in distinct.values()], np.array(renumbered)[codes[above]]
