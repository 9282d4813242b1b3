import numpy as np
import pytest
import skrf

from limitline.engine.evidence.networks import renormalized
from limitline.model.refusal import Refusal
from tests.engine.bench import SPLITTER_MHZ, part


def two_port(s11, s21, s12, s22, ohm=75):
    rows = (f"{f:g} {s11} 0 {s21} 0 {s12} 0 {s22} 0" for f in SPLITTER_MHZ)
    return "\n".join([f"# MHz S RI R {ohm}", *rows]).encode()


def splitter(data, **keys):
    return part("SH-D2", {"file": "a.s2p"} | keys, files={"a.s2p": data})


def test_renormalising_agrees_with_scikit_rf():
    random = np.random.default_rng(1)
    s = 0.3 * (random.normal(size=(5, 3, 3)) + 1j * random.normal(size=(5, 3, 3)))
    own = np.array([50.0, 25.0, 100.0])
    network = skrf.Network(f=np.arange(1, 6), f_unit="GHz", s=s, z0=own)
    network.renormalize(75)

    assert np.allclose(renormalized(s, own, 75), network.s)


def test_a_two_port_file_gives_the_loss_and_both_vswrs():
    verdict = splitter(two_port(0.1, 0.7, 0.7, 0.2), ports=["in", "out2"])

    found = {r.quantity: (r.measured, r.conditions["port"]) for r in verdict.results}
    assert found == {
        "distribution_loss": (pytest.approx(-20 * np.log10(0.7)), "out2"),
        "vswr": (pytest.approx(1.5), "out2"),
    }


def test_the_filler_of_a_one_path_analyser_is_no_perfect_match():
    verdict = splitter(two_port(0.1, 0.7, 0, 0), ports=["in", "out1"], quantity="vswr")

    assert [read.trace for read in verdict.inputs] == ["S11"]


def test_isolation_is_judged_in_both_directions():
    verdict = splitter(two_port(0.1, 0.01, 0.5, 0.1), ports=["out1", "out2"], quantity="isolation")

    assert verdict.results[0].measured == pytest.approx(6.0206, abs=1e-4)


def test_a_total_reflection_fails():
    assert splitter(two_port(1.01, 0.7, 0.7, 0.1), ports=["in", "out1"]).verdict == "fail"


@pytest.mark.parametrize(
    ("data", "keys", "cause"),
    [
        (two_port(0.1, 0.7, 0.7, 0.1, 50), {"ports": ["in", "out1"]}, "`impedance`"),
        (
            two_port(0.1, 0.7, 0, 0, 50),
            {"ports": ["in", "out1"], "impedance": "renormalize"},
            "lacks",
        ),
        (two_port(0.1, 0.7, 0.7, 0.1), {}, "`ports`"),
        (two_port(0.1, 0.7, 0.7, 0.1), {"ports": ["in", "in"]}, "twice"),
        (two_port(0.1, 0.7, 0.7, 0.1), {"ports": ["in", "tap1"]}, "Unknown SH-D2 port"),
        (two_port(0.1, 0.7, 0.7, 0.1), {"quantity": "isolation", "trace": "S11"}, "reflection"),
    ],
    ids=["50 ohm", "one path", "no ports", "port twice", "foreign port", "wrong parameter"],
)
def test_a_file_that_leaves_something_open_is_refused(data, keys, cause):
    with pytest.raises(Refusal, match=cause):
        splitter(data, **keys)
