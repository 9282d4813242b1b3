"""Matching pads between a network analyser and the part, as a Touchstone file's corrections."""

from dataclasses import replace

import numpy as np

from limitline.engine.equipment import Equipment
from limitline.engine.evidence.corrections import Corrected, corrected
from limitline.engine.evidence.raw import ReadFile
from limitline.engine.holds import hold
from limitline.engine.numbers import snap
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
    equipment: Equipment,
    pointer: str,
) -> Corrected | None:
    """The corrections' sum at each frequency, where they are to be taken out of S-parameters.

    Those of a file that names a loss or a gain as its `quantity` are added to that, as any are,
    unless one says that it is a `loss`.
    """
    path = equipment.ruleset.quantities[quantity].network if quantity else None
    is_a_loss = any(correction.kind == "loss" for correction in m.corrections)
    if not m.corrections or (path and path.kind != "vswr" and not is_a_loss):
        return None
    assert contents.network
    x = snap(contents.network.frequencies_hz)
    if (x[1:] < x[:-1]).any():
        raise Refusal(say("needs_frequencies", quantity=quantity or m.file), pointer=pointer)
    pads = corrected(Trace("", x, np.zeros(x.size), unit="dB"), m.corrections, read_file, pointer)
    detail = say("one_pad" if contents.network.s.shape[1] == 1 else "pads")
    assumed = Assumption(code="pads", detail=detail, pointer=f"{pointer}/corrections")
    holds = list(pads.holds)
    if np.median(pads.trace.values) < 0 and "gain" not in pads.kinds:
        holds.append(hold("correction_direction", say("pads_have_gain"), pointer))
    return replace(pads, assumptions=[*pads.assumptions, assumed], holds=holds)


def doubting_pads(
    done: Corrected, m: Measurement, quantity: str, equipment: Equipment, pointer: str
) -> Corrected:
    """Pads that are added to a loss count twice, where they should have come out of it."""
    path, pad_db = equipment.ruleset.quantities[quantity].network, equipment.ruleset.policy.pad_db
    if pad_db is None or path is None or path.kind != "loss":
        return done
    unsigned = (one for one, c in zip(done.applied, m.corrections, strict=True) if c.sign is None)
    if sum(one.highest for one in unsigned) < pad_db:
        return done
    doubt = hold("correction_direction", say("pads_added_to_a_loss", quantity=quantity), pointer)
    return replace(done, holds=[*done.holds, doubt])
