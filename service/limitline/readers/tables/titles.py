"""What the lines above a table state, such as 'Detector: QP', 'RBW,9,kHz' or 'Line: N'."""

import re
from dataclasses import replace

from limitline.model.traces import Trace
from limitline.readers.labels import DETECTOR, HEADINGS, label_of_word, labels_in
from limitline.readers.settings import setting_value
from limitline.readers.vocabulary import known_detector

_HERTZ = r"([0-9][0-9.]{0,20})[ ,;\t]{0,3}([kMG]?Hz)"
_STATED = r'(?im)^[#! ,;\t"]*(?:{})["\t ]*[:=,;\t][ ,;\t"]*{}'
# A second word is taken too, so that "Line: L, N" is seen to name both.
_VALUES = r'[ :=,;\t"]{1,9}(\w+)(?: ?(?:[&+/,、・-]|and) ?(\w+))?'
_LABELLED = {
    name: re.compile(rf"(?i)(?<![a-z])(?:{HEADINGS[name]}){_VALUES}")
    for name in ("line", "polarization")
}


def titled(trace: Trace, title: str, alone: bool) -> Trace:
    """`trace` with what `title` states. A detector there holds only for a trace that is `alone`."""

    def hertz(found: re.Match[str] | None) -> float | None:
        return setting_value(found[1], found[2]) if found else None

    labels = stated_labels(title)
    detector = labels.pop(DETECTOR, None)
    if trace.axis == "frequency":
        trace = replace(trace, conditions=labels | trace.conditions)
    elif not trace.frequency_hz:
        taken_at = re.search(_HERTZ, trace.name) or re.search(
            _STATED.format("freq(?:uency)?|(?:測定)?周波数", _HERTZ), title
        )
        trace = replace(trace, frequency_hz=hertz(taken_at))
    return replace(
        trace,
        detector=trace.detector or (detector if alone else None),
        rbw_hz=trace.rbw_hz or hertz(re.search(_STATED.format("rbw|分解能帯域幅", _HERTZ), title)),
    )


def stated_labels(text: str) -> dict[str, str]:
    """The detector, line and polarisation that `text` names one value of."""
    found: dict[str, set[str]] = {}
    for name, pattern in _LABELLED.items():
        for stated in pattern.finditer(text):
            for kind, value, _ in labels_in(" ".join(stated.groups(""))):
                if kind == name:
                    found.setdefault(name, set()).add(value)
    for line in text.split("\n"):
        if label := label_of_word(line.strip(' ,;\t"#![]【】()<>■●')):
            found.setdefault(label[0], set()).add(label[1])
    for word in re.findall(_STATED.format(HEADINGS[DETECTOR], r'([^,;\t"\n]+)'), text):
        if detector := known_detector(word.strip()):
            found.setdefault(DETECTOR, set()).add(detector)
    return {name: values.pop() for name, values in found.items() if len(values) == 1}
