"""A store in which release 1.0.0 signed three wrong passes, a right one and a wrong fail.

The documents are three of tests/bls/cases, the splitter example, and `extra_gain_at_50C`. The
signing key was made for this store and guards nothing else.
"""

import json
import zipfile
from dataclasses import replace

import pytest

from limitline.records import backup
from limitline.rulebook.files import shipped_rulebook
from tests.api.in_process import serving
from tests.records.test_commands import limitline
from tests.records.test_released import FIXTURES


@pytest.fixture
def upgraded(location):
    with zipfile.ZipFile(FIXTURES / "wrong-passes-1.0.0.zip") as packed:
        packed.extractall(location.data_dir)
    if location.database_url:
        backup.restore(replace(location, database_url=None).database, location.database)
    return location


def listed(location):
    printed = limitline("recheck", "--json", at=location).stdout
    return {
        one["verdict"] + " " + one["equipment"]["type"]: one
        for one in map(json.loads, printed.splitlines())
    }


def test_the_wrong_passes_are_listed_until_they_are_voided(upgraded):
    result, found = limitline("recheck", at=upgraded), listed(upgraded)

    assert result.exit_code == 1
    assert set(found) == {"incomplete SH-1", "fail SH-1", "fail SH-P1"}
    assert all(one["id"] in result.stdout for one in found.values())
    assert "SH-P1.gain: fail. margin -4" in result.stdout

    with serving(upgraded, shipped_rulebook()) as service:
        for one in found.values():
            void = service.http.post(f"/v1/evaluations/{one['id']}/void", json={"reason": "Wrong."})
            void.raise_for_status()
    assert limitline("recheck", at=upgraded).exit_code == 0


def test_a_replay_says_that_a_difference_comes_from_a_newer_engine(upgraded):
    address = f"/v1/evaluations/{listed(upgraded)['fail SH-1']['id']}"

    with serving(upgraded, shipped_rulebook()) as service:
        replay = service.http.post(f"{address}/replay").json()
        stored = service.http.get(address).json()

    assert (stored["verdict"], replay["verdict"], replay["reproduced"]) == ("pass", "fail", False)
    assert replay["ruleset"] == stored["ruleset"]
    assert replay["stored_engine_version"] == "1.0.0"
    assert "newer engine" in replay["explanation"]


def test_a_missing_store_is_an_error_and_not_a_clean_one(location):
    assert limitline("recheck", at=location).exit_code == 2
