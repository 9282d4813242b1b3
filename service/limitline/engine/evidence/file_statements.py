"""What a file states beside its readings: a transducer, an overload, a date, a frequency unit."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from limitline.engine.equipment import Equipment
from limitline.engine.evidence.corrections import Corrected
from limitline.engine.evidence.limited import whole_range
from limitline.engine.holds import hold
from limitline.messages import code_of, say
from limitline.model.document import Correction, Measurement
from limitline.model.names import listed
from limitline.model.traces import FileContents, Trace
from limitline.model.verdict import Assumption

_NOTES_THAT_BEAR_ON_A_VERDICT = (
    "factor_taken_as_included",
    "readings_include_offset",
    "touchstone_comment_differs",
    "touchstone_impedance_from_comment",
)


def in_the_files_unit(m: Measurement, contents: FileContents) -> Measurement:
    """`searched` and `band` take the file's frequency unit, unless the measurement has one."""
    if m.frequency_unit or not (m.searched or m.band) or m.frequency is not None:
        return m
    return m.model_copy(update={"frequency_unit": contents.frequency_unit})


def with_statements(
    done: Corrected, m: Measurement, contents: FileContents, day: date | None, pointer: str
) -> Corrected:
    """`done` with what its file gives rise to. `day` is the stated day of the test, if any."""
    trace, holds = done.as_read, list(done.holds)
    has_table = any(isinstance(value, Correction) for value in m.inputs.values())
    if trace.transducer and (m.corrections or has_table):
        detail = say("transducer_included", name=trace.transducer)
        holds.append(hold("correction_twice", detail, pointer))
    if trace.overloaded or (contents.network and contents.traces[0].overloaded):
        holds.append(hold("overload", say("overload"), pointer, "test_invalid"))
    assumptions = [*done.assumptions, *_assumptions(trace, m, contents, day, pointer)]
    return replace(done, holds=holds, assumptions=assumptions)


def _assumptions(
    trace: Trace, m: Measurement, contents: FileContents, day: date | None, pointer: str
) -> Iterator[Assumption]:
    where = f"{pointer}/file"
    if contents.measured_on not in (None, day):
        dates = {"name": m.file, "own": contents.measured_on}
        detail = say("file_date_differs", day=day, **dates) if day else say("file_date", **dates)
        yield Assumption(code="file_date", detail=detail, pointer=where)
    if trace.kind == "raw":
        others = listed(other.name for other in contents.traces if other.kind != "raw")
        detail = say("raw_reading_judged", name=trace.name, text=others)
        yield Assumption(code="raw_reading", detail=detail, pointer=f"{pointer}/trace")
    if trace.transducer:
        detail = say("transducer_stated", name=m.file, text=trace.transducer)
        yield Assumption(code="transducer", detail=detail, pointer=where)
    for note in contents.notes:
        if code_of(note) in _NOTES_THAT_BEAR_ON_A_VERDICT:
            yield Assumption(code="file_note", detail=note, pointer=where)


def scan_reaches_limits(contents: FileContents, quantity: str, equipment: Equipment) -> bool:
    """Whether an instrument wrote these frequencies, and some lie in the quantity's range.

    Its other scan ranges and signals then lie outside by design, and not by a slip of the unit.
    """
    limits = whole_range(quantity, equipment)
    if limits is None or contents.format == "table" or contents.frequency_unit is None:
        return False
    return any(((limits[0] <= t.x) & (t.x <= limits[1])).any() for t in contents.traces)
