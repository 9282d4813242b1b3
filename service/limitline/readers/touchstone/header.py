"""The option line and the version 2 keywords of a Touchstone file."""

import re
from dataclasses import dataclass, field
from itertools import islice, pairwise

from limitline.messages import say
from limitline.model.names import fold
from limitline.model.refusal import clip
from limitline.readers.settings import setting_value
from limitline.readers.source import Source

_SCALES = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}
_DIRECTIVE = re.compile(r"\n[ \t]*+(#|\[)")
MAX_PORTS = 32


@dataclass
class Header:
    """The defaults are the specification's, for what an option line leaves out."""

    scale: float = 1e9
    parameter: str = "s"
    form: str = "ma"
    reference_ohm: list[float] = field(default_factory=lambda: [50.0])
    version: int = 1
    ports: int | None = None
    points: int | None = None
    states_reference: bool = False
    matrix: str = "full"
    """`full`, `lower`, `upper`, or `first column` for S11 and S21 alone."""
    column_first: bool | None = None
    """A two-port's columns are S11 S21 S12 S22."""
    options_at: int = 0
    start: int = 0
    end: int = 0


def read_header(source: Source) -> Header:
    """The header, and where the network data lies."""
    text = source.text
    header = Header(end=len(text))
    options: str | None = None
    informing = False
    marks = [mark.start() for mark in islice(_DIRECTIVE.finditer("\n" + text), 1000)]
    for position, following in pairwise([*marks, len(text)]):
        after = source.next_line(position)
        line = text[position:after].partition("!")[0].strip()
        if line.startswith("#"):
            if options is None:
                options, header.options_at, header.start = line, position, after
                _read_options(source, header, line, position)
            elif line.lower().split() != options.lower().split():
                raise source.refusal(say("touchstone_second_option_line"), position)
            continue
        name, _, argument = line[1:].partition("]")
        keyword = fold(name)
        if informing or keyword == "begininformation":
            informing = keyword != "endinformation"
        elif keyword in ("noisedata", "end"):
            header.end = position
            break
        elif keyword == "reference":
            after = _read_references(source, header, argument, after, following)
        else:
            _read_keyword(source, header, name, argument.strip().lower(), position)
        header.start = after
    if options is None:
        raise source.refusal(say("touchstone_no_option_line"))
    return header


def _read_options(source: Source, header: Header, line: str, position: int) -> None:
    words = re.sub(r"\br(?=[0-9])", "r ", line[1:400].lower()).split()
    seen = set()
    while words:
        word = words.pop(0)
        if word in _SCALES:
            kind, header.scale = "unit", _SCALES[word]
        elif word in ("s", "y", "z", "h", "g"):
            kind, header.parameter = "parameter", word
        elif word in ("db", "ma", "ri"):
            kind, header.form = "form", word
        elif word == "r":
            count = next((i for i, w in enumerate(words) if setting_value(w) is None), len(words))
            kind, header.reference_ohm = "r", _ohms(source, words[:count], position)
            header.states_reference = True
            del words[: count + (words[count : count + 1] in (["ohm"], ["ohms"]))]
        else:
            kind = ""
        if not kind:
            raise source.refusal(say("touchstone_option_unknown", option=clip(word)), position)
        if kind in seen:
            raise source.refusal(say("touchstone_option_repeated", option=clip(word)), position)
        seen.add(kind)
    if "unit" not in seen:
        source.note(say("touchstone_default_gigahertz"))


def _read_references(source: Source, header: Header, argument: str, start: int, end: int) -> int:
    """Read [Reference], which may run over several lines, and return where it ends."""
    words, position = argument.split(), start - 1
    for at, line in source.lines(start, end):
        if len(words) >= (header.ports or 0):
            break
        words += line.partition("!")[0].split()
        start = source.next_line(at)
    header.reference_ohm, header.states_reference = _ohms(source, words, position), True
    return start


def _ohms(source: Source, words: list[str], position: int) -> list[float]:
    values = [setting_value(word) or 0.0 for word in words[: MAX_PORTS + 1]]
    if not values or min(values) <= 0 or max(values) > 1e9:
        raise source.refusal(say("reference_not_positive"), position)
    return values


def _read_keyword(source: Source, header: Header, name: str, argument: str, position: int) -> None:
    keyword = fold(name)
    count = int(argument) if re.fullmatch(r"[0-9]{1,9}", argument) else 0
    order = re.sub(r"[^12]", "", argument)
    if keyword == "version" and re.fullmatch(r"[12](\.[0-9])?", argument):
        header.version = int(argument[0])
    elif keyword == "numberofports" and 0 < count <= MAX_PORTS:
        header.ports = count
    elif keyword == "numberoffrequencies" and count:
        header.points = count
    elif keyword == "twoportdataorder" and order in ("2112", "1221"):
        header.column_first = order == "2112"
    elif keyword == "matrixformat" and argument in ("full", "lower", "upper"):
        header.matrix = argument
    elif keyword == "mixedmodeorder":
        raise source.refusal(say("touchstone_mixed_mode"), position)
    elif keyword not in ("networkdata", "numberofnoisefrequencies"):
        raise source.refusal(
            say(
                "touchstone_keyword_unknown", name=clip(name), text=clip(argument), ports=MAX_PORTS
            ),
            position,
        )
