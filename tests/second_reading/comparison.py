"""The circumstances under which the two readings are compared, and where they then differ."""

from tests.second_reading.cells import joined
from tests.second_reading.held import held_cells
from tests.second_reading.read_bls import annex_cells, bls_cells
from tests.second_reading.read_cispr import cispr_cells
from tests.second_reading.read_gap_filler import gap_filler_cells
from tests.second_reading.revised_bls import revised

CIRCUMSTANCES = {
    "bls-tv": [
        {"polarization": "right", "diameter_m": 0.75, "frequency_ghz": 11.7, "gmax": 37.4},
        {"polarization": "left", "diameter_m": 1.0, "frequency_ghz": 12.75, "gmax": 40.1},
    ],
    "bls-tv-system": [{"satellite_service": "advanced"}, {"satellite_service": "conventional"}],
    "cispr-13": [
        {},
        {"impedance_ohm": 300},
        {"rf_output_impedance_ohm": 50},
        {"table_8_class": "cs_digital"},
        {"table_8_class": "bs_cs110"},
        *(
            {"intermediate_frequency_mhz": intermediate, "tuned_frequency_mhz": tuned}
            for intermediate in (57, 58.75, 38.9)
            for tuned in (89.999, 90, 300, 300.001, 1000)
        ),
    ],
    "fm-gap-filler": [{"channel_mhz": 82.5}],
}


def read_cells(version, stated):
    match version.id:
        case "bls-tv":
            cells = bls_cells(version.content["effective_from"], stated)
            return cells if version.revision == 1 else list(revised(cells, stated))
        case "bls-tv-system":
            return annex_cells(stated)
        case "cispr-13":
            return cispr_cells(version.revision, stated)
        case _:
            return gap_filler_cells(version.edition, stated)


def differences(version):
    for stated in CIRCUMSTANCES[version.id]:
        held, read = joined(held_cells(version, stated)), joined(read_cells(version, stated))
        yield from (f"only in the rule files: {cell}" for cell in held - read)
        yield from (f"only in the second reading: {cell}" for cell in read - held)
