"""Matching pads between a network analyser and the part, as a Touchstone file's corrections."""

from dataclasses import replace

import numpy as np

from limitline.engine.evidence.corrections import Corrected, corrected
from limitline.engine.evidence.raw import ReadFile
from limitline.engine.numbers import snap
from limitline.engine.subject import Subject
from limitline.messages import say
from limitline.model.document import Measurement
from limitline.model.refusal import Refusal
from limitline.model.traces import FileContents, Trace
from limitline.model.verdict import Assumption


def pads_of(
    m: Measurement,
    quantity: str | None,
    contents: FileContents,
    read_file: ReadFile,
    subject: Subject,
    pointer: str,
) -> Corrected | None:
    """The corrections' sum at each frequency, where they are to be taken out of S-parameters.

    Those of a file that names a loss or a gain as its `quantity` are added to that, as any are.
    """
    path = subject.ruleset.quantities[quantity].network if quantity else None
    if not m.corrections or (path and path.kind != "vswr"):
        return None
    assert contents.network
    x = snap(contents.network.frequencies_hz)
    if (x[1:] < x[:-1]).any():
        raise Refusal(say("needs_frequencies", quantity=quantity or m.file), pointer=pointer)
    pads = corrected(Trace("", x, np.zeros(x.size), unit="dB"), m.corrections, read_file, pointer)
    detail = say("one_pad" if contents.network.s.shape[1] == 1 else "pads")
    assumed = Assumption(code="pads", detail=detail, pointer=f"{pointer}/corrections")
    return replace(pads, assumptions=[*pads.assumptions, assumed])
