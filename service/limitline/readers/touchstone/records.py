"""The numbers of a Touchstone file, grouped into one record for each frequency."""

import math
import re
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from limitline.messages import say
from limitline.model.refusal import MAX_POINTS, clip
from limitline.model.traces import Floats
from limitline.readers.cells import is_no_reading, number
from limitline.readers.length import check_count
from limitline.readers.source import Source
from limitline.readers.touchstone.header import MAX_PORTS, Header

_CHUNK = 262_144
_COMMENT = re.compile(r"![^\n]*")
_REPEATED_OPTIONS = re.compile(r"(?<=\n)[ \t]*+#[^\n]*")
_NOISE_WIDTH = 5
_ONE_PATH_WIDTH = 5


def read_records(source: Source, header: Header) -> tuple[Floats, int]:
    """A row for each frequency, holding it and its pairs of numbers; and the port count."""
    numbers, widths, positions = _numbers(source, header)
    if not len(numbers):
        raise source.refusal(say("touchstone_no_data"), header.end)
    _report_rows_left_out(source, header, int(widths[0]))
    if _is_one_path(source, header, widths):
        source.note(say("touchstone_one_path"))
        header.matrix, ports, size = "first column", 2, _ONE_PATH_WIDTH
    else:
        ports = header.ports or _ports(source, widths, int(positions[0]))
        size = 1 + (2 * ports * ports if header.matrix == "full" else ports * (ports + 1))
    starts = np.cumsum(widths) - widths
    if ports == 2 and header.version == 1 and header.matrix == "full":
        lines = _lines_before_noise(numbers[starts], widths)
        if lines < len(widths):
            source.note(say("touchstone_noise_not_read", count=len(widths) - lines))
            numbers, starts, widths = numbers[: starts[lines]], starts[:lines], widths[:lines]
    # Every record starts a line, so a lost or extra number cannot shift the rest unseen.
    overrun = np.flatnonzero(starts % size + widths > size)
    if len(overrun) or len(numbers) % size:
        line = overrun[0] if len(overrun) else len(widths) - 1
        first = np.flatnonzero(starts[: line + 1] % size == 0)[-1]
        raise source.refusal(
            say("touchstone_record_damaged", ports=ports, size=size), int(positions[first])
        )
    records = numbers.reshape(-1, size)
    check_count(source, len(records), header.points, header.end)
    unplaced = np.flatnonzero(~(records[:, 0] >= 0) | np.isinf(records[:, 0]))
    if len(unplaced):
        position = positions[np.searchsorted(starts, unplaced[0] * size)]
        raise source.refusal(say("row_without_frequency"), int(position))
    source.reserve(len(records) * ports * ports)
    return records, ports


def _is_one_path(source: Source, header: Header, widths: NDArray[np.intp]) -> bool:
    """A PicoVNA saves S11 and S21 as five columns, and calls the file a one-port."""
    is_named_otherwise = re.search(r"(?i)\.s(?!1p)[0-9]+p$", source.name.strip())
    is_whole = "Ref Plane" in source.head or (len(widths) > 1 and not is_named_otherwise)
    is_plain = header.version == 1 and header.parameter == "s"
    return bool(is_plain and is_whole and (widths == _ONE_PATH_WIDTH).all())


def _report_rows_left_out(source: Source, header: Header, width: int) -> None:
    """Report rows as wide as the first that stand above the option line, or in a comment."""
    row = rf"[ \t]*+[0-9][0-9.eE+-]*+(?:[ \t,]++[-+.]?[0-9][0-9.eE+-]*+){{{width - 1}}}[ \t]*+$"
    if not 2 < width < 100:
        return
    found = re.compile(f"(?m)^{row}").finditer(source.text, 0, header.options_at)
    commented = re.compile(f"(?m)\n[ \t]*+!{row}").finditer(
        source.text, header.start - 1, header.end
    )
    ended = re.compile(r"(?im)^ *\[End\]").search(source.text, header.end)
    late = re.compile(f"(?m)^{row}").finditer(source.text, ended.end()) if ended else ()
    for line in chain(found, commented, late):
        position = line.start() + line[0].startswith("\n")
        reason = say("row_outside_table", text=clip(line[0].strip()))
        source.skip(position, reason)
        source.leave_unread(position, reason)


def _ports(source: Source, widths: NDArray[np.intp], position: int) -> int:
    """The port count of version 1, which states it in the file's extension alone."""
    extension = re.search(r"\.[syzhg]([0-9]{1,2})p$", source.name.strip(), re.IGNORECASE)
    named = int(extension[1]) if extension else 0
    # Only a record's first line has an odd count: the frequency, then pairs.
    odd = np.flatnonzero(widths[1:] % 2)
    size = int(widths[: odd[0] + 1].sum() if len(odd) else widths.sum())
    shown = math.isqrt(size // 2)
    if 2 * shown * shown + 1 != size or not 0 < shown <= MAX_PORTS:
        shown = 0
    if shown and named and shown != named:
        if not len(odd) or (shown < named and widths[odd[0] + 1] != widths[0]):
            return named
        source.note(say("touchstone_name_differs", named=named, shown=shown))
    if not shown and not 0 < named <= MAX_PORTS:
        raise source.refusal(say("touchstone_ports_unknown", size=size, ports=MAX_PORTS), position)
    return shown or named


def _lines_before_noise(firsts: Floats, widths: NDArray[np.intp]) -> int:
    """Noise rows close the file, have five numbers and start again from a lower frequency."""
    other = np.flatnonzero(widths != _NOISE_WIDTH)
    lines = int(other[-1]) + 1 if len(other) else len(widths)
    if lines < len(widths) and firsts[lines] <= firsts[:lines][widths[:lines] % 2 == 1].max(
        initial=0
    ):
        return lines
    return len(widths)


def _numbers(source: Source, header: Header) -> tuple[Floats, NDArray[np.intp], NDArray[np.intp]]:
    """All the numbers, and for each line that has some, how many and where it starts."""
    numbers, widths, positions = [np.empty(0)], [np.empty(0, np.intp)], [np.empty(0, np.intp)]
    start, total = header.start, 0
    while start < header.end:
        end = min(source.next_line(start + _CHUNK), header.end)
        if end - start > 4 * _CHUNK:
            raise source.refusal(say("line_too_long"), end - 1)
        text = _blank_comments(source.text[start - 1 : end])[1:]
        lines = text.split("\n")
        counts = np.array([len(line.split()) for line in lines])
        lengths = np.array([len(line) + 1 for line in lines])
        offsets = start + np.cumsum(lengths) - lengths
        try:
            numbers.append(np.array(text.replace("_", "?").split(), dtype=np.float64))
        except ValueError:
            pairs = zip(lines, offsets.tolist(), strict=True)
            words = [_value(source, word, at) for line, at in pairs for word in line.split()]
            numbers.append(np.array(words))
        widths.append(counts[counts > 0])
        positions.append(offsets[counts > 0])
        total += len(numbers[-1])
        if total > 3 * MAX_POINTS:
            source.reserve(total)
        start = end
    return np.concatenate(numbers), np.concatenate(widths), np.concatenate(positions)


def _blank_comments(text: str) -> str:
    """`text` with only numbers and blanks left, and every position unchanged."""
    for mark, pattern in (("!", _COMMENT), ("#", _REPEATED_OPTIONS)):
        if mark in text:
            text = pattern.sub(lambda comment: " " * len(comment[0]), text)
    if "," in text:
        # Beside decimal points a comma parts the numbers; without them it is the decimal mark.
        parts = "." in text or ", " in text
        text = text.replace(",", " " if parts else ".")
    return text.replace(";", " ")


def _value(source: Source, word: str, position: int) -> float:
    parsed = number(word, ".")
    if parsed and not parsed[1]:
        return parsed[0]
    if is_no_reading(word):
        return -np.inf if word.lower().startswith("-inf") else np.nan
    raise source.refusal(say("touchstone_not_a_number", text=clip(word)), position)
