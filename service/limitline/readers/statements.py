"""What a file of any format may state beside its rows: date, instrument, transducer, overload."""

import re
from dataclasses import dataclass
from datetime import date
from itertools import islice

from limitline.messages import say
from limitline.model.refusal import clip
from limitline.readers.cells import is_no_reading, is_number
from limitline.readers.dates import date_in
from limitline.readers.settings import setting_value
from limitline.readers.source import HEAD_CHARACTERS, Source

_STATEMENT = re.compile(
    r'^[#! ,;\t"]*+([^\W\d][\w /.()-]{0,40}?)[" ]*[:=,;\t][:=,;\t" ]*+(.{0,200})', re.MULTILINE
)
_DATE = re.compile(
    r"(?:(?:test|measurement|meas\.?|trace) )?(?:date(?: ?(?:/|&|and) ?time)?|timestamp)"
    r"|date of (?:test|measurement)|(?:measured|tested)(?: on)?|created"
    r"|(?:測定|試験)(?:年月)?日時?|日[付時]"
)
_INSTRUMENT = re.compile(
    r"instrument|(?:\w+ )?analy[sz]er|(?:emi|test) receiver|測定器名?|使用(?:機器|測定器)"
)
# In a table or a simulator's file, these name the equipment under test instead.
_MODEL = re.compile(r"type|model(?: type)?")
_IDENTITY = re.compile(
    r"^! ?((?:Agilent|Keysight|Rohde-Schwarz|Anritsu|Copper|Siglent)[\w &]*, ?[\w -]+),", re.M
)
_TRANSDUCER = re.compile(
    r"(?:primary |secondary )?transducer(?: ?(?:factors?|set|name|table|[0-9]))?"
    r"|トランスデューサー?|(?:apply|applied|amplitude) corrections?"
    r"|corrections? applied|補正(?:適用|済み?)"
)
_OFFSET = re.compile(r"(?:ref(?:erence)?\.? )?level offset|ref offset|external gain")
_OVERLOAD = r"(?:(?:if|rf|adc|input) ?)?(?:ovld?|overload(?:ed)?|over ?range|過負荷)"
OVERLOAD = re.compile(rf"{_OVERLOAD}(?: (?:flag|status|detected|occurred))?", re.IGNORECASE)
_OVERLOAD_HINTS = ("OV", "ovl", "verload", "errange", "er range", "er Range", "過負荷")
_ALARM = re.compile(
    rf"(?im)^[^\w\n]*+(?:ovld|{_OVERLOAD} (?:detected|occurred)|{_OVERLOAD} ?!)[^\w\n]*+$"
)
_NO = re.compile(
    r"off|no|n|none|false|0+(?:\.0*)?|ok|pass|disabled|inactive|not .*|no .*|なし|無し?|未適用",
    re.IGNORECASE,
)


@dataclass
class Statements:
    measured_on: date | None = None
    instrument: str | None = None
    transducer: str | None = None
    overloaded: bool = False


def is_set(value: str) -> bool:
    """Whether a flag or a name says anything but "off"."""
    return not is_no_reading(value) and not _NO.fullmatch(value)


def statements(source: Source, names_its_model: bool) -> Statements:
    """What the lines around the rows state. An export `names_its_model` under "Model"."""
    text = _text_beside_rows(source)
    found = Statements(source.measured_on, source.instrument, overloaded=bool(_ALARM.search(text)))
    for line in _STATEMENT.finditer(text):
        name, rest = line[1].strip().lower(), line[2].strip(' ,;\t"')
        value = re.split(r'"?[,;\t]', rest)[0].strip()
        if _DATE.fullmatch(name):
            found.measured_on = found.measured_on or date_in(rest)
        elif _INSTRUMENT.fullmatch(name) or (names_its_model and _MODEL.fullmatch(name)):
            found.instrument = found.instrument or (clip(value, 60) if is_set(value) else None)
        elif _TRANSDUCER.fullmatch(name) and is_set(value):
            found.transducer = found.transducer or clip(f"{line[1].strip()}: {value}", 60)
        elif _OFFSET.fullmatch(name) and setting_value(value):
            source.note(say("readings_include_offset", name=line[1].strip(), text=clip(value)))
        elif OVERLOAD.fullmatch(name) or OVERLOAD.fullmatch(value):
            found.overloaded |= is_set(value) and (
                bool(OVERLOAD.fullmatch(name)) or name in ("status", "state", "warning", "状態")
            )
    if identity := _IDENTITY.search(text):
        found.instrument = found.instrument or clip(identity[1], 60)
    found.overloaded |= _has_overloaded_row(source)
    return found


def _text_beside_rows(source: Source) -> str:
    spans = source.outside((block.start, block.end) for block in source.blocks)
    parts = [source.text[start : min(end, start + HEAD_CHARACTERS // 4)] for start, end in spans]
    parts += (source.line_at(position)[:300] for position in islice(source.skipped, 100))
    return "\n".join(parts)[:HEAD_CHARACTERS]


def _has_overloaded_row(source: Source) -> bool:
    """Whether a row of numbers has a cell such as `OVLD` among its remarks."""
    if not any(hint in source.text for hint in _OVERLOAD_HINTS):
        return False
    for flag in islice(OVERLOAD.finditer(source.text), 1000):
        before = source.text[max(flag.start() - 1000, 0) : flag.start()].rpartition("\n")[2]
        *cells, prefix = re.split(r'[,;\t"]|(?<=[0-9]) ', before)
        if not prefix.strip() and sum(is_number(cell.strip()) for cell in cells) > 1:
            return True
    return False
