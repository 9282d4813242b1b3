"""What Touchstone says in its comments alone, and CITI files."""

import numpy as np
import pytest

from limitline.model.refusal import Refusal
from limitline.readers import read
from tests.readers.exports import EXPORTS, HERTZ, LEVELS

POINT = "0.1 0 0.5 0 0.5 0 0.1 0"


@pytest.mark.parametrize(
    ("text", "ohms"),
    [
        (f"# GHz S MA\n1 {POINT}\n! Gamma ! 0 1 0 1\n! Port Impedance75 0 50 0\n", [75, 50]),
        (f"# GHz S MA R 50\n1 {POINT}\n! Port Impedance 75 0.01\n!   75 0\n", [75, 75]),
        (f"# GHz S MA\n1 {POINT}\n! Port Impedance 75 0 0 0 0 0 60 0\n", [75, 60]),
        (f"!PortZ  Port1:75+j0  Port2:75+j0\n# GHz S MA R 50\n1 {POINT}\n", [75, 75]),
        (f"! Reference impedance: 75 ohm\n# GHz S MA\n1 {POINT}\n", [75, 75]),
        (f"! A cable with Z0 = 75\n# GHz S MA R 50\n1 {POINT}\n", [50, 50]),
    ],
)
def test_an_impedance_in_a_comment_is_never_passed_over(text, ohms):
    found = read(text.encode(), "a.s2p")
    assert found.network.reference_ohm.tolist() == ohms
    assert "75" in found.notes[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("# S MA\n1 .1 0\n! Port Impedance 75 0\n2 .1 0\n! Port Impedance 60 0\n", "renormalised"),
        ("# S MA\n1 .1 0\n! Port Impedance 75 -20\n", "renormalised"),
        (f"!S2P File: Measurements: Sdd11, Sdd21\n# S MA\n1 {POINT}\n", "mixed-mode"),
        (f"! Mixed-mode S-parameters\n# S MA\n1 {POINT}\n", "mixed-mode"),
        ("# GHz S MA R 50\n1 -20 0\n", "DB or RI"),
    ],
)
def test_touchstone_that_would_be_misread_is_refused(text, cause):
    with pytest.raises(Refusal, match=cause):
        read(text.encode(), "part")


def test_a_two_port_that_lost_its_last_columns_is_no_picovna_file():
    with pytest.raises(Refusal, match="cut short"):
        read(b"# GHz S MA R 50\n1 .1 0 .5 0\n2 .1 0 .5 0\n3 .1 0 .5 0\n", "a.s2p")


def test_a_citi_file_states_no_reference_impedance():
    found = read(EXPORTS["citi"].encode(), "part")
    (trace,) = found.traces
    assert (trace.name, trace.x.tolist(), trace.values.tolist()) == ("S21", HERTZ, LEVELS)
    assert (trace.impedance_ohm, found.network.has_reference) == (None, False)


def test_a_simulators_citi_file_gives_its_port_impedance():
    found = read(
        b"# ADS\nCITIFILE A.01.01\nNAME Sweep\nVAR L MAG 1\nVAR freq MAG 2\nDATA S[1,1] MAGANGLE\n"
        b"DATA PortZ[1] MAGANGLE\nVAR_LIST_BEGIN\n3\nVAR_LIST_END\nVAR_LIST_BEGIN\n 2e6\n 1e6\n"
        b"VAR_LIST_END\n\nBEGIN\n\t0.5,\t90\n\t0.1,\t0\nEND\nBEGIN\n75, 0\n75, 0\nEND\n",
        "part",
    )
    np.testing.assert_allclose(found.network.s[:, 0, 0], [0.1, 0.5j], atol=1e-12)
    assert found.network.reference_ohm.tolist() == [75]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("41.5,0\n", "", "cut short"),
        ("\nEND\n", "\n", "cut short"),
        ("DBANGLE\n", "DBANGLE\nDATA S[1,1] RI\n", "cut short"),
        ("DBANGLE", "MAGANGLE", "negative"),
        ("S[2,1]", "E[1]", "no S-parameters"),
        ("VAR freq", "VAR time", "does not list its frequencies"),
    ],
)
def test_a_damaged_citi_file_is_refused_and_never_asked_for_a_unit(old, new, cause):
    with pytest.raises(Refusal, match=cause) as refusal:
        read(EXPORTS["citi"].replace(old, new).encode(), "part")
    assert refusal.value.faults[0].field is None


def test_a_citi_memory_trace_does_not_say_which_parameter_it_is():
    found = read(EXPORTS["citi"].replace("S[2,1]", "S").encode(), "memory.cti")
    assert ([trace.name for trace in found.traces], found.network) == (["S"], None)
    assert found.traces[0].values[0] == pytest.approx(45.25)
