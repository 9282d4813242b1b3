"""The level diagram against the worked examples of the BLS TV:2023 annex."""

import json
from math import log10

import pytest
from pytest import approx

from limitline import shipped
from limitline.rulebook.files import shipped_rulebook
from tests.building.annex import MHZ, TABLE_6, TABLE_7, TABLE_8, TABLE_9, diagram_of, row

HALF_A_DIGIT = 0.0501

# Printed losses that the annex's own cable table and tables 20 to 26 do not give:
# (item, MHz): (printed, what they give).
SLIPS = {
    6: {
        (4, 1489): (3.0, 14 * 0.210),
        (6, 3224): (8.5, 25 * 0.346),
        (10, 3224): (8.5, 25 * 0.346),
        (12, 3224): (5.4, 12 * 0.459),
    },
    7: {
        (2, 1489): (10.6, 50 * 0.210),
        (2, 2681): (15.2, 50 * 0.306),
        (2, 3224): (17.1, 50 * 0.346),
        (4, 2681): (9.1, 30 * 0.306),
        (4, 3224): (10.2, 30 * 0.346),
        (8, 2681): (2.7, 9 * 0.306),
        (10, 3224): (4.4, 13 * 0.346),
        (12, 2150): (0.2, 0.5 * 0.265),
    },
    # The tap's row stands one band too far to the left.
    8: {(8, 1489): (6.0, 5.5), (8, 2150): (6.5, 6.0), (8, 2681): (7.5, 6.5)},
    # The 710 MHz column has the cable of 1000 MHz, and 90 MHz has the parts of 10 to 76 MHz.
    9: {
        (8, 710): (3.4, 15 * 0.183),
        **{(item, 710): (0.9, 4 * 0.183) for item in (10, 12, 14, 16)},
        **{(item, 90): (2.0, 1.5) for item in (9, 11, 13, 15)},
        (17, 90): (13.0, 12.0),
    },
}
EXAMPLES = {6: TABLE_6, 7: TABLE_7, 8: TABLE_8, 9: TABLE_9}


@pytest.mark.parametrize("table", EXAMPLES)
def test_every_printed_loss_is_reproduced_but_for_the_listed_slips(table):
    diagram, _ = diagram_of(EXAMPLES[table].building())
    differing = {
        (item, mhz): (printed, approx(-gain))
        for item, (stage, (_, cells)) in enumerate(
            zip(diagram.stages[1:], EXAMPLES[table].items, strict=True), start=1
        )
        for mhz, gain, printed in zip(MHZ, stage.gain_db, row(cells), strict=True)
        if stage.kind != "booster" and abs(gain + printed) > HALF_A_DIGIT
    }
    assert differing == SLIPS[table]


def test_table_6_is_reproduced_once_its_slipped_cells_are_counted():
    diagram, _ = diagram_of(TABLE_6.building())
    printed = {1: TABLE_6.items[0][1], 7: TABLE_6.items[6][1], 13: TABLE_6.outlet}
    for stage, cells in printed.items():
        slipped = [
            sum(
                right - wrong
                for (i, f), (wrong, right) in SLIPS[6].items()
                if f == mhz and i <= stage
            )
            for mhz in MHZ
        ]
        ours = [
            level + slip
            for level, slip in zip(diagram.stages[stage].level_dbuv, slipped, strict=True)
        ]
        # Each printed level is a sum of figures that were rounded to 0.1 dB.
        assert ours == approx(row(cells), abs=0.15)
    assert diagram.stages[-1].level_dbuv[-1] == approx(61.5, abs=HALF_A_DIGIT)


def test_table_6_gives_the_boosters_inner_rows_and_the_cascaded_cin():
    stages = diagram_of(TABLE_6.building())[0].stages
    first, second = stages[1], stages[7]
    assert first.standard_gain_db == approx(row("30 40 40 35 37.2 40.2 42.6 45"), abs=0.05)
    assert first.rated_output_dbuv == approx(row("95 105 105 103 105.2 108.2 110.6 113"), abs=0.05)
    assert second.input_dbuv == approx(row("56.8 62.4 61.2 66.0 67.5 67.3 66.8 66.0"), abs=0.2)
    assert first.own_cin_db == [None] * 3 + [-28] * 5
    assert first.cin_db[3:] == approx([-17.1] * 5, abs=0.05)
    assert stages[-1].cin_db[3:] == approx(row(TABLE_6.cin), abs=0.1)


def test_the_shipped_example_is_table_6():
    example = json.loads((shipped.EXAMPLES / "system-new-build.json").read_bytes())
    ours, annex = (diagram_of(b)[0].stages[-1] for b in (example["building"], TABLE_6.building()))
    assert ours.level_dbuv == annex.level_dbuv


@pytest.mark.parametrize(
    ("table", "unsound"),
    [
        (7, {3224: -0.55}),  # Its slipped cable cells.
        (8, {1489: 0.46, 2681: 1.01}),  # The slipped tap.
        (9, {90: 2.88}),  # The slipped parts.
    ],
)
def test_tables_7_to_9_reach_their_outlet_levels_but_for_the_listed_columns(table, unsound):
    outlet = diagram_of(EXAMPLES[table].building())[0].stages[-1]
    gaps = zip(MHZ, outlet.level_dbuv, row(EXAMPLES[table].outlet), strict=True)
    wide = {mhz: ours - printed for mhz, ours, printed in gaps if abs(ours - printed) > 0.25}
    assert wide == approx(unsound, abs=0.01)
    # Tables 8 and 9 work CIN out for each frequency alone; ours is that of their worst.
    assert outlet.cin_db[3:] == approx([max(row(EXAMPLES[table].cin))] * 5, abs=0.05)


def test_the_printed_outlet_levels_that_do_not_follow_from_their_own_rows():
    unsound = {}
    for table, example in EXAMPLES.items():
        last = max(i for i, (link, _) in enumerate(example.items) if "settings" in link)
        columns = zip(*(row(cells) for _, cells in example.items[last:]), strict=True)
        for mhz, (output, *losses), printed in zip(MHZ, columns, row(example.outlet), strict=True):
            if abs(output - sum(losses) - printed) > 0.35:
                unsound[table, mhz] = (printed, approx(output - sum(losses)))
    assert unsound == {(8, 2150): (61.8, 61.3), (9, 710): (65.9, 64.4)}


@pytest.mark.parametrize(
    ("table", "note"),
    [
        (7, "11. SH-P1: driven 0.0535 dB over its rated output at 1489 MHz."),
        (8, "6. SH･UF-1H: driven 0.2 dB over its rated output at 470 MHz."),
    ],
)
def test_two_of_the_examples_overdrive_a_booster(table, note):
    assert diagram_of(EXAMPLES[table].building())[0].notes == [note]


@pytest.mark.parametrize(
    ("diameter_m", "gain_dbi", "carrier_dbw", "carrier_dbuv", "output_dbuv"),
    [(0.75, 37.9, -107.7, 31.1, 77.1), (0.9, 39.5, -106.1, 32.7, 78.7)],
)
def test_table_4_gives_the_converter_output(
    diameter_m, gain_dbi, carrier_dbw, carrier_dbuv, output_dbuv
):
    signal = {"dish": {"eirp_dbw": 60, "diameter_m": diameter_m}, "cin_db": -20}
    diagram, _ = diagram_of({"signals": {"satellite": signal}, "chain": [{"loss_db": 0}]})
    steps = diagram.link_budgets[0].values
    ours = [steps[name] for name in ("path_db", "dish_gain_dbi", "carrier_dbw", "carrier_dbuv")]
    assert ours == approx([-205.6, gain_dbi, carrier_dbw, carrier_dbuv], abs=0.05)
    assert diagram.stages[0].level_dbuv == approx([output_dbuv] * 5, abs=0.05)


def test_formula_2_holds_as_a_difference():
    """A building fed at -17 dB may add -21.7 dB before the receiver's -13 dB is reached."""
    assert 20 * log10(10 ** (-13 / 20) - 10 ** (-17 / 20)) == approx(-21.7, abs=0.05)
    signal = {"level_dbuv": 68.15, "cin_db": -17}
    diagram, _ = diagram_of({"signals": {"satellite": signal}, "chain": [{"part": "SH-1"}]})
    assert diagram.stages[1].own_cin_db == approx([-21.7] * 5)
    assert diagram.stages[1].cin_db == approx([-13] * 5, abs=0.05)


def test_the_channel_plan_follows_from_its_spacing_and_oscillators():
    rf = {f"BS-{n}": 11727.48 + 19.18 * (n - 1) for n in range(1, 25)}
    rf |= {f"ND{n}": 12271 + 20 * (n - 1) for n in range(1, 25)} | {"ND25": 12231, "ND26": 12228}
    held = shipped_rulebook().get("bls-tv-system", "2023.1").ruleset.channels
    assert held.keys() == rf.keys()
    for name, mhz in rf.items():
        right_hand = (int(name[-1]) % 2 == 1) == name.startswith("BS")
        assert held[name].frequencies_mhz == approx([mhz - (10678 if right_hand else 9505), mhz])
