"""Ambient signals (5.7.5), and sites that are unfit for the test (5.7.2, 5.8.2, 5.8.3)."""

import pytest

from tests.cispr.lab import (
    field_scan,
    found,
    mains_scan,
    megahertz,
    readings,
    result_of,
    scan,
    verdict_of,
)

OTHER = "radiated_field.tv.other"
STATION = {79: 30, 80: 70, 81: 72, 82: 70, 83: 38}


def ambient(levels, quantity="radiated_field", **conditions):
    return readings(quantity, levels, "peak", source="ambient", **conditions)


def switched_off(levels):
    return readings("radiated_field", levels, "peak") | {"quantity": "ambient_field"}


def test_an_ambient_range_takes_the_line_between_its_neighbours():
    verdict = verdict_of(field_scan(STATION | {78: 30, 84: 38}), ambient({80: 70, 82: 70}))
    assert (verdict.verdict, verdict.provisional) == ("pass", True)
    assert result_of(verdict, OTHER).measured == 38
    assert "ambient" in [assumed.code for assumed in verdict.assumptions]


def test_a_reading_with_the_equipment_off_makes_the_pass_plain():
    verdict = verdict_of(field_scan({80: 70}), ambient({80: 70}), switched_off({80: 67}))
    assert (verdict.verdict, verdict.provisional) == ("pass", False)
    assert verdict.inputs[2].accounting.used == 1


def test_one_elsewhere_does_not():
    assert verdict_of(field_scan({80: 70}), ambient({80: 70}), switched_off({90: 70})).provisional


def test_a_signal_that_goes_with_the_equipment_is_not_ambient():
    verdict = verdict_of(field_scan({80: 70}), ambient({80: 70}), switched_off({80: 30}))
    assert result_of(verdict, OTHER).code == "ambient_not_supported"


def test_neighbours_over_the_limit_are_not_excused():
    hump = dict.fromkeys(range(70, 91), 45) | {80: 70}
    result = result_of(verdict_of(field_scan(hump), ambient({80: 70})), OTHER)
    assert (result.status, result.measured) == ("inconclusive", 45)


def test_an_emission_between_two_stations_is_not_excused():
    verdict = verdict_of(field_scan({80: 70, 83: 50, 86: 70}), ambient({80: 70, 86: 70}))
    assert megahertz(result_of(verdict, OTHER).remeasure) == [83]


def test_a_wide_range_stops_a_pass_until_the_lab_accepts_it():
    wide = dict.fromkeys(range(470, 510), 70)
    assert result_of(verdict_of(field_scan(wide), ambient(wide)), OTHER).code == "ambient_too_wide"
    accepted = ambient(wide) | {"accept": {"ambient_too_wide": "Seven TV channels side by side."}}
    assert verdict_of(field_scan(wide), accepted).verdict == "pass"


def test_a_tagged_part_of_a_scan_fills_the_gap_between_the_others():
    sides = [scan("radiated_field", 30, 76, 1, {}), scan("radiated_field", 84, 1000, 1, {})]
    assert verdict_of(*sides).verdict == "incomplete"
    verdict = verdict_of(*sides, ambient(dict.fromkeys(range(77, 84), 70)))
    assert (verdict.verdict, verdict.provisional, result_of(verdict, OTHER).margin) == (
        "pass",
        True,
        20,
    )


def test_an_ambient_signal_beside_a_list_passes_provisionally():
    verdict = verdict_of(found("radiated_field", [30, 1000], {148.5: 33}), ambient({80: 70}))
    assert (verdict.verdict, verdict.provisional) == ("pass", True)


def test_an_ambient_signal_alone_neither_passes_nor_fails():
    alone = readings("radiated_field", {80: 70}, "quasi_peak", source="ambient")
    assert verdict_of(alone).verdict == "inconclusive"


def test_a_tag_with_no_polarisation_serves_both_and_one_with_it_serves_one():
    scans = [field_scan({80: 70}, polarization=side) for side in ("H", "V")]
    assert verdict_of(*scans, ambient({80: 70})).verdict == "pass"
    assert verdict_of(*scans, ambient({80: 70}, polarization="H")).verdict == "inconclusive"


def test_the_tag_earns_nothing_on_the_mains():
    verdict = verdict_of(mains_scan({1.0: 70}), ambient({1.0: 70}, "mains_voltage"))
    assert verdict.verdict == "inconclusive"


def site(off_db):
    """The curve is 16 dB at 100 MHz."""
    return {
        "quantity": "site_attenuation",
        "unit": "dB",
        "frequency_unit": "MHz",
        "frequency": 100,
        "value": 16 + off_db,
    }


@pytest.mark.parametrize(
    ("off_db", "level", "status"),
    [(4, 30, "inconclusive"), (-4, 30, "inconclusive"), (-4, 42, "inconclusive"), (4, 42, "fail")],
)
@pytest.mark.parametrize("revision", ["4.2.1", "4.2.2"])
def test_an_unfit_site_fails_a_unit_only_if_it_flattered_it(off_db, level, status, revision):
    listed = found("radiated_field", [30, 1000], {100: level})
    verdict = verdict_of(listed, site(off_db), pinned=revision)
    assert (verdict.verdict, result_of(verdict, OTHER).status) == (status, status)
    assert result_of(verdict, "site_attenuation").reason == "test_invalid"


def test_an_unfit_site_fails_as_a_site():
    assert verdict_of(site(4), type="test_site").verdict == "fail"


def test_an_unfit_site_does_not_excuse_the_mains():
    assert verdict_of(found("mains_voltage", [0.15, 30], {1: 60}), site(-4)).verdict == "fail"


def test_an_ambient_signal_is_interpolated_at_10_m_too():
    scan_at_10_m = field_scan({80: 70}, distance_m=10)
    tag, off = ambient({80: 70}, distance_m=10), switched_off({80: 70})
    off["conditions"]["distance_m"] = 10
    verdict = verdict_of(scan_at_10_m, tag, off)
    assert (verdict.verdict, verdict.provisional) == ("pass", False)
    assert result_of(verdict, OTHER).measured == pytest.approx(20 + 10.4576, abs=1e-4)


@pytest.mark.parametrize(
    ("stated", "status"),
    [({}, "inconclusive"), ({"distance_m": 10}, "fail"), ({"distance_m": 3}, "pass")],
)
def test_a_final_for_a_prescan_at_10_m_states_its_distance(stated, status):
    final = readings("radiated_field", {150: 35}, "quasi_peak", **stated)
    assert verdict_of(field_scan({150: 36}, distance_m=10), final).verdict == status


@pytest.mark.parametrize(("every", "status"), [(1, "inconclusive"), (4, "pass")])
def test_tags_that_touch_are_one_range(every, status):
    stations = range(100, 130, every)
    tags = [ambient({mhz: 60}) for mhz in stations]
    assert verdict_of(field_scan(dict.fromkeys(stations, 60)), *tags).verdict == status
