"""Editions, types, channels and k factors are the same in both readings."""

import pytest

from limitline.model.names import fold
from limitline.rulebook.files import shipped_rulebook
from tests.second_reading.cells import exact, rows
from tests.second_reading.read_bls import CHANNELS, TYPES

RULEBOOK = shipped_rulebook()


def satellite_channels(ruleset):
    """TV-30 names the cable channel C35 and prints no frequency for it."""
    channels = RULEBOOK.get(ruleset, "2023.1").ruleset.channels
    return {name: channel for name, channel in channels.items() if name != "C35"}


def test_each_edition_is_in_force_on_the_same_days():
    held = {
        (v.id, v.edition, v.content["effective_from"], v.content.get("effective_to") or "")
        for v in RULEBOOK
        if not v.ruleset.informative and v.id != "fcc-15b"  # The second reading does not cover it.
    }
    assert held == {tuple(row.values()) for row in rows("editions")}


@pytest.mark.parametrize("version", RULEBOOK.versions("bls-tv"), ids=repr)
def test_each_type_arrives_and_leaves_on_the_same_days(version):
    types, absent = version.ruleset.types, version.ruleset.absent_types
    held = {fold(name): (spec.introduced, None) for name, spec in types.items()}
    held |= {fold(name): (spec.introduced, spec.withdrawn) for name, spec in absent.items()}
    held.pop(fold("SHA-90(100)"), None)  # The printed name of SHA-90 and SHA-100 together.

    assert {name: tuple(str(day or "") for day in days) for name, days in held.items()} == {
        fold(name): (row["arrived"], row["withdrawn"]) for name, row in TYPES.items()
    }


@pytest.mark.parametrize("ruleset", ["bls-tv", "bls-tv-system"])
def test_each_channel_has_the_same_edges_and_centre(ruleset):
    held = {
        name: {
            exact(centre + side * channel.width_mhz / 2)
            for centre in channel.frequencies_mhz
            for side in (-1, 0, 1)
        }
        for name, channel in satellite_channels(ruleset).items()
    }
    assert held == {
        row["channel"]: {
            exact(float(text) * (1000 if key.endswith("ghz") else 1))
            for key, text in row.items()
            if key.endswith("hz")
        }
        for row in CHANNELS
    }


def test_each_channel_has_the_same_polarisation():
    channels = satellite_channels("bls-tv")
    assert {name: channel.conditions["polarization"] for name, channel in channels.items()} == {
        row["channel"]: row["polarization"] for row in CHANNELS
    }


def test_the_k_factors_are_the_same():
    held = RULEBOOK.get("cispr-13", "4.2.1").ruleset.statistics.k
    assert held == {row["n"]: float(row["k"]) for row in rows("cispr_k")}
