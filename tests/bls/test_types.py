import pytest

from limitline.rulebook.files import shipped_rulebook
from tests.bls.bench import not_passed, verdict_of
from tests.bls.parts import good_part

# For each type: a quantity, a frequency in MHz, a reading 0.5 past its printed limit, that limit.
FAULTS = {
    "VS-FMW VS-FMWS": ("gain", 95, 4.0, 4.5),
    "ULN-20 ULN-20S": ("gain", 473, 8.5, 9.0),
    "UWN-20 UWN-20S": ("gain", 473, 7.5, 8.0),
    "SHA-75": ("g_over_t", 12000, 13.6, 14.1),
    "SHA-90": ("g_over_t", 12000, 15.2, 15.7),
    "SHA-100": ("g_over_t", 12000, 16.1, 16.6),
    "CATV-T1E": ("im2", 450, -73.5, -74),
    "CATV-1E": ("im2", 40, -54.5, -55),
    "SH･UF-1 SH･UF-1H": ("noise_figure", 620, 8.5, 8),
    "SH-1 SH-1H": ("hum_modulation", 3224, -59.5, -60),
    "CATV･SH-1 CATV･SH-1H": ("ctb", 297, -59.5, -60),
    "SH-P1": ("cin", 3206, -27.5, -28),
    "M-UV-7E MC-UV-7E": ("passband_loss", 100, 1.5, 1.0),
    "SH-M SH-MC": ("passband_loss", 100, 1.8, 1.3),
    "SH-D2": ("distribution_loss", 3000, 8.0, 7.5),
    "SH-D4": ("distribution_loss", 3000, 13.5, 13.0),
    "SH-D6": ("distribution_loss", 3000, 18.5, 18.0),
    "SH-D8": ("distribution_loss", 3000, 20.5, 20.0),
    "SH-C1": ("insertion_loss", 500, 2.0, 1.5),
    "SH-C2": ("insertion_loss", 500, 3.0, 2.5),
    "SH-C4": ("insertion_loss", 500, 5.0, 4.5),
    "CS-7F-7WE SH-7F-7": ("reverse_coupling_loss", 200, 22.5, 23),
    "CS-7F-RWE SH-7F-R": ("coupling_loss", 200, 9.0, 8.5),
    "CS-77F-7WE SH-77F-7": ("coupling_loss", 1200, 18.0, 17.5),
    "CS-77F-RWE SH-77F-R": ("coupling_loss", 1200, 15.0, 14.5),
    "CS-7F-7SWE SH-7F-7S": ("coupling_loss", 30, 12.5, 12),
    "CS-7F-RSWE SH-7F-RS": ("coupling_loss", 30, 9.5, 9),
    "CS-77F-7SWE SH-77F-7S": ("coupling_loss", 30, 15.5, 15),
    "CS-77F-RSWE SH-77F-RS": ("coupling_loss", 30, 13.5, 13),
    "SH-7F": ("insertion_loss", 200, 0.8, 0.3),
    "SH-77F": ("insertion_loss", 200, 4.5, 4.0),
    "SH-7FS(1) SH-7FS(3)": ("insertion_loss", 3000, 4.5, 4.0),
    "SH-77FS": ("insertion_loss", 3000, 10.5, 10.0),
}
FAULT_OF = {name: fault for names, fault in FAULTS.items() for name in names.split()}


def test_the_types_are_those_of_table_3():
    assert set(shipped_rulebook().get("bls-tv", "2023.1").ruleset.types) == set(FAULT_OF)


@pytest.mark.parametrize("name", FAULT_OF)
def test_a_good_part_passes_the_whole_approval(name):
    verdict = verdict_of(name, good_part(name), scope="full")
    assert not_passed(verdict) == {}
    assert verdict.verdict == "pass"


@pytest.mark.parametrize("name", FAULT_OF)
def test_one_bad_reading_fails_the_whole_approval(name):
    quantity, mhz, reading, limit = FAULT_OF[name]
    measurements = good_part(name)
    spoilt = next(m for m in measurements if m["quantity"] == quantity)
    spoilt["values"][spoilt["frequencies"].index(mhz)] = reading
    verdict = verdict_of(name, measurements, scope="full")
    (failed,) = (result for result in verdict.results if result.status != "pass")
    assert verdict.verdict == "fail"
    assert (failed.quantity, failed.frequency_hz, failed.limit) == (quantity, mhz * 1e6, limit)
    assert failed.margin == pytest.approx(-0.5)


@pytest.mark.parametrize("name", ["UWN-20", "SHA-75", "CATV･SH-1", "SH-M", "SH-77F-7S"])
def test_no_kind_of_measurement_can_be_left_out(name):
    measurements = good_part(name)
    last_of_each = {m["quantity"]: m for m in measurements if "unit" in m}
    for quantity, dropped in last_of_each.items():
        verdict = verdict_of(name, [m for m in measurements if m is not dropped], scope="full")
        assert verdict.verdict == "incomplete", quantity


def test_an_optional_clause_never_blocks_a_pass():
    declined = {"quantity": "environment_factory", "value": False}
    verdict = verdict_of("SH-7F", [*good_part("SH-7F"), declined], scope="full")
    assert verdict.verdict == "pass"
    assert [result.status for result in verdict.optional_results] == ["fail"]


def test_a_lab_can_judge_the_electrical_group_alone():
    swept = [m for m in good_part("SH-D4") if "frequencies" in m]
    assert verdict_of("SH-D4", swept, scope=["electrical"]).verdict == "pass"
    assert verdict_of("SH-D4", swept, scope="full").verdict == "incomplete"
