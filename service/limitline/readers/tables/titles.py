"""What the lines above a table state, such as 'Detector: QP', 'RBW,9,kHz' or 'Line: N'."""

import re
from dataclasses import replace

from limitline.model.traces import Trace
from limitline.model.units import Unit
from limitline.readers.labels import DETECTOR, HEADINGS, label_of_word, labels_in
from limitline.readers.settings import setting_value
from limitline.readers.vocabulary import axis_of, known_detector, known_unit

BANDWIDTH = (
    r"rbw|(?:res(?:olution)?|meas(?:urement)?|if)\.?[ _]?(?:bw|bandwidth)|(?:分解能|測定)帯域幅?"
)

_HERTZ = r"([0-9][0-9.,]{0,20}?(?:[eE]\+?[0-9]+)?)[ ,;\t\"]{0,3}([kKMG]?Hz)"
_STATED = r'(?im)^[#! ,;\t"]*(?:{})["\t ]*[:=,;\t][ ,;\t":=]*{}'
_BANDWIDTHS = (
    re.compile(rf'(?i)(?<![a-z/])(?:{BANDWIDTH})[ ,;\t":=]{{0,9}}{_HERTZ}'),
    re.compile(
        rf'(?i)(?<![a-z/])(?:{BANDWIDTH}) ?(?=[(\[]\w+[)\]][ ,;\t":=]{{1,9}}([0-9][0-9.e+]*))'
        r"[(\[]([kMG]?Hz)"
    ),
)
_DETECTOR = re.compile(
    rf"(?i)(?<![a-z])(?:trace |scan |final )?(?:{HEADINGS[DETECTOR]}|detection)(?: mode)?"
    r'[ :=,;\t"]{1,9}([\w+-]+)(?: (\w+))?( ?[&+/,、・] ?\w+)?'
)
_POINTS = re.compile(
    _STATED.format(
        r"(?:num(?:ber of|\.)? |no\. of |sweep |scan |data )?points"
        r"|データ点?数|ポイント数|測定点数",
        r'([0-9]{1,9})[ ,;\t"]*$',
    )
)
# A second word is taken too, so that "Line: L, N" is seen to name both.
_VALUES = r'[ :=,;\t"]{1,9}(\w+)(?: ?(?:[&+/,、・-]|and) ?(\w+))?'
_LABELLED = {
    name: re.compile(rf"(?i)(?<![a-z])(?:{HEADINGS[name]}){_VALUES}")
    for name in ("line", "polarization")
}


def titled(traces: list[Trace], title: str) -> list[Trace]:
    """`traces` with what `title` states, where their own headings leave it open."""
    if not title.strip():
        return traces
    labels = stated_labels(title)
    detector = labels.pop(DETECTOR, None)
    if any(trace.detector for trace in traces):
        detector = None  # The headings tell the traces apart, and the title speaks of one at most.
    rbw_hz = stated_bandwidth(title)
    units = _stated_units(title, r"(?:y[- ]?(?:axis )?|level |amplitude )?units?|単位")
    unit = next((unit.name for unit in units if unit.decibels), None)
    taken_at = re.search(_STATED.format("freq(?:uency)?|(?:測定)?周波数", _HERTZ), title)
    completed = []
    for trace in traces:
        if trace.axis == "frequency":
            trace = replace(trace, conditions=labels | trace.conditions)
        elif not trace.frequency_hz:
            trace = replace(trace, frequency_hz=_hertz(taken_at))
        if trace.kind != "correction":
            trace = replace(trace, detector=trace.detector or detector, unit=trace.unit or unit)
        completed.append(replace(trace, rbw_hz=trace.rbw_hz or (None if trace.ranges else rbw_hz)))
    return completed


def with_frequency_in_name(trace: Trace) -> Trace:
    """A pattern's heading may say where it was taken, as "Gain at 600 MHz" does."""
    if trace.axis == "frequency" or trace.frequency_hz:
        return trace
    return replace(trace, frequency_hz=_hertz(re.search(_HERTZ, trace.name)))


def _hertz(found: re.Match[str] | None) -> float | None:
    return setting_value(re.sub(r",(?=000)", "", found[1]), found[2]) if found else None


def stated_bandwidth(text: str) -> float | None:
    """The one resolution bandwidth that `text` names."""
    found = {_hertz(stated) for pattern in _BANDWIDTHS for stated in pattern.finditer(text)}
    return found.pop() if len(found) == 1 else None


def stated_points(text: str) -> int | None:
    found = _POINTS.search(text)
    return int(found[1]) if found else None


def stated_frequency_unit(text: str) -> Unit | None:
    units = _stated_units(
        text, r"(?:freq(?:uency|\.)? |x[- ]?(?:axis )?)?units?|(?:周波数の?)?単位"
    )
    return next((unit for unit in units if axis_of(unit) == "frequency"), None)


def _stated_units(text: str, label: str) -> list[Unit]:
    words = re.findall(_STATED.format(label, r'([^,;\t"\n]+)'), text)
    return [unit for word in words if (unit := known_unit(word))]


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
    for first, second, another in _DETECTOR.findall(text):
        detector = known_detector(first + second) or (
            None if known_detector(second) else known_detector(first)
        )
        for name in filter(None, (detector, known_detector(another.strip(" &+/,、・")))):
            found.setdefault(DETECTOR, set()).add(name)
    return {name: values.pop() for name, values in found.items() if len(values) == 1}
