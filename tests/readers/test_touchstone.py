import io

import numpy as np
import pytest

from limitline.model.refusal import Refusal
from limitline.readers import read

AMPLIFIER = "# MHz S DB R 50\n100 -10 0 20 90 -30 0 -15 0\n200 -11 0 19 80 -31 0 -16 0\n"
VERSION_2 = (
    "[Version] 2.0\n# MHz S DB R 50\n[Number of Ports] 2\n{}[Network Data]\n"
    "100 -10 0 20 90 -30 0 -15 0\n[End]\n"
)


def levels(text, name="a.s2p", encoding="utf-8"):
    return {t.name: t.values.tolist() for t in read(text.encode(encoding), name).traces}


def written(matrices, options):
    """Version 1 rows in real and imaginary parts, at most four pairs to a line."""
    lines = [options]
    for point, matrix in enumerate(matrices, 1):
        rows = [matrix.T.ravel()] if len(matrix) == 2 else matrix
        pieces = [row[at : at + 4] for row in rows for at in range(0, len(row), 4)]
        texts = [" ".join(f"{z.real} {z.imag}" for z in piece) for piece in pieces]
        lines += [f"{point} {texts[0]}", *texts[1:]]
    return "\n".join(lines) + "\n"


def random_matrices(ports):
    parts = np.random.default_rng(ports).uniform(0.05, 0.4, (2, 3, ports, ports))
    return parts[0] + 1j * parts[1]


def test_a_version_1_two_port_has_s21_before_s12():
    assert levels(AMPLIFIER) == {
        "S11": [-10, -11],
        "S21": [20, 19],
        "S12": [-30, -31],
        "S22": [-15, -16],
    }


@pytest.mark.parametrize(
    "options", ["#MHz S dB R 50", "   # MHz S dB R 50", "# mhz s db r 50.0 ", "# R 50 DB MHZ ! x"]
)
def test_option_lines_as_instruments_write_them(options):
    network = read(AMPLIFIER.replace("# MHz S DB R 50", options).encode(), "part").network
    assert network.frequencies_hz.tolist() == [100e6, 200e6]
    assert network.reference_ohm.tolist() == [50, 50]


@pytest.mark.parametrize(
    "options",
    [
        "# MHertz S DB R 50",
        "# MHz S LOG R 50",
        "# MHz S DB R",
        "# MHz S DB R -50",
        "# MHz Hz S DB R 50",
    ],
)
def test_an_option_that_is_not_understood_is_never_a_default(options):
    with pytest.raises(Refusal) as refusal:
        levels("! synthetic\n" + AMPLIFIER.replace("# MHz S DB R 50", options))
    assert refusal.value.faults[0].line == 2


@pytest.mark.parametrize(
    ("comment", "encoding"),
    [("x", "utf-8-sig"), ("25 °C", "latin-1"), ("分配器 表", "cp932"), ("増幅器", "utf-16")],
)
def test_the_encoding_of_a_comment_changes_nothing(comment, encoding):
    assert levels(f"! {comment}\n{AMPLIFIER}", encoding=encoding) == levels(AMPLIFIER)


def test_case_of_the_extension_and_a_missing_last_newline_change_nothing():
    assert levels(AMPLIFIER.rstrip(), "A.S2P") == levels(AMPLIFIER)


@pytest.mark.parametrize(
    "text",
    ["DB R 50\n1 -6.020599913 90", "MA R 50\n1 0.5 90", "RI R 50\n1 0 0.5", "RI R 50,0\n1,0 0 0,5"],
)
def test_every_number_format_gives_the_same_value(text):
    assert read(f"# GHz S {text}".encode(), "a.s1p").network.s[0, 0, 0] == pytest.approx(0.5j)


def test_rows_out_of_order_are_sorted_and_not_taken_for_noise():
    assert levels(AMPLIFIER + "50 -9 0 21 0 -29 0 -14 0\n")["S21"] == [21, 20, 19]


def test_a_noise_block_is_set_aside_with_a_note():
    found = read((AMPLIFIER + "100 0.9 0.1 130 0.1\n200 1.0 0.1 140 0.1\n").encode(), "a.s2p")
    assert found.network.frequencies_hz.tolist() == [100e6, 200e6]
    assert "2 rows of noise" in found.notes[0]


@pytest.mark.parametrize("placeholder", ["-1.#J", "nan", "---", "1.#QNAN"])
def test_a_placeholder_is_no_reading(placeholder):
    first, second = levels(AMPLIFIER.replace(" 20 90", f" {placeholder} 90"))["S21"]
    assert np.isnan(first)
    assert second == 19


@pytest.mark.parametrize("ports", [1, 2, 3, 4, 5, 11])
def test_the_layout_tells_the_port_count(ports):
    matrices = random_matrices(ports)
    found = read(written(matrices, "# GHz S RI R 75").encode(), "part")
    np.testing.assert_allclose(found.network.s, matrices)
    assert found.traces[-1].name == (f"S{ports}{ports}" if ports < 10 else "S11_11")


@pytest.mark.parametrize("kind", "ZYHG")
@pytest.mark.parametrize("version", [1, 2])
def test_other_parameters_become_the_s_parameters_of_their_circuit(kind, version):
    # A T of 40 ohm in series and 150 ohm in shunt; its S-parameters follow from its ABCD matrix.
    a, b, c, d = 1 + 40 / 150, 40 / 75, 75 / 150, 1
    expected = np.array([[a + b - c - d, 2], [2, -a + b - c + d]]) / (a + b + c + d)
    z = np.array([[190, 150], [150, 150]]) / (75 if version == 1 else 1)
    h = np.array([[np.linalg.det(z), z[0, 1]], [-z[1, 0], 1]]) / z[1, 1]
    matrix = {"Z": z, "Y": np.linalg.inv(z), "H": h, "G": np.linalg.inv(h)}[kind]
    options = f"# GHz {kind} RI R 75"
    if version == 2:
        options = (
            f"[Version] 2.0\n{options}\n[Number of Ports] 2\n"
            f"[Two-Port Data Order] 21_12\n[Network Data]"
        )
    network = read(written([matrix + 0j], options).encode(), "a.s2p").network
    np.testing.assert_allclose(network.s[0], expected, atol=1e-12)


def test_z_parameters_with_a_reference_for_each_port_agree_with_scikit_rf():
    skrf = pytest.importorskip("skrf")
    options = (
        "[Version] 2.0\n# GHz Z RI R 50\n[Number of Ports] 3\n"
        "[Number of Frequencies] 3\n[Reference] 50 75\n100\n[Network Data]"
    )
    text = written(random_matrices(3) * 200, options) + "[End]\n"
    stream = io.StringIO(text)
    stream.name = "a.ts"
    network = read(text.encode(), "a.ts").network
    np.testing.assert_allclose(network.s, skrf.Network(stream).s, atol=1e-8)
    assert network.reference_ohm.tolist() == [50, 75, 100]


@pytest.mark.parametrize(("order", "s21"), [("21_12", 20), ("12_21", -30), ("S21_S12", 20)])
def test_version_2_states_the_order_of_a_two_port(order, s21):
    assert levels(VERSION_2.format(f"[Two-Port Data Order] {order}\n"))["S21"] == [s21]


@pytest.mark.parametrize(("form", "s31"), [("Lower", -4), ("Upper", -3)])
def test_a_triangle_is_mirrored(form, s31):
    text = (
        f"[Version] 2.0\n# MHz S DB\n[Number of Ports] 3\n[Reference] 75\n"
        f"[Matrix Format] {form}\n[Network Data]\n1 -1 0 -2 0 -3 0 -4 0 -5 0 -6 0\n"
    )
    found = levels(text, "a.ts")
    assert found["S31"] == found["S13"] == [s31]


@pytest.mark.parametrize(
    ("form", "filler"),
    [
        ("RI", "0 0"),
        ("MA", "0 0"),
        ("DB", "0 0"),
        ("DB", "-200 0"),
        ("DB", "-inf 0"),
        ("MA", "1e-7 0"),
    ],
)
def test_what_a_one_path_analyser_cannot_measure_has_no_trace(form, filler):
    rows = "".join(f"{point} 0.1 0.2 0.5 0.1 {filler} {filler}\n" for point in (1, 2))
    found = read(f"# MHz S {form} R 50\n{rows}".encode(), "a.s2p")
    assert [trace.name for trace in found.traces] == ["S11", "S21"]
    assert np.isnan(found.network.s[:, :, 1]).all()


def test_the_zeros_of_a_stopped_sweep_are_not_a_perfect_match():
    found = levels("# MHz S RI R 50\n1 0.1 0\n2 0 0\n3 0 0\n", "a.s1p")
    np.testing.assert_array_equal(found["S11"], [-20, np.nan, np.nan])


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        (AMPLIFIER + "300 -11 0 19 80\n", "cut short", 4),
        (AMPLIFIER + "300 -11 0 19 80 -31 0 -16\n400 -11 0 19 80 -31 0 -16 0 0\n", "damaged", 4),
        (AMPLIFIER.replace("19", "l9"), "'l9' is not a number", 3),
        (AMPLIFIER.partition("\n")[2], "no option line", 1),
        (AMPLIFIER + "# GHz S DB R 50\n", "second option line", 4),
        (VERSION_2.format(""), "Two-Port Data Order", 4),
        (
            VERSION_2.format("[Two-Port Data Order] 21_12\n[Number of Frequencies] 2\n"),
            "cut short",
            8,
        ),
        (VERSION_2.format("[Mixed-Mode Order] D1,2 C1,2\n"), "mixed-mode", 4),
    ],
)
def test_a_fault_is_refused_with_its_cause_and_line(text, cause, line):
    with pytest.raises(Refusal, match=cause) as refusal:
        levels(text)
    assert refusal.value.faults[0].line == line
