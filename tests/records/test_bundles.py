"""An evidence bundle proves a verdict with a public key alone."""

import io
import json
import random
import zipfile

import pytest

from limitline.records.bundles import checking
from limitline.records.bundles.archive import NotGenuine, unpack
from limitline.records.location import Location
from limitline.records.signing import Signer
from limitline.rulebook import files
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.version import RuleVersion
from tests.api.in_process import problem, serving
from tests.records import cable
from tests.records.test_commands import limitline

CABLE_LOSS = {"name": "Lead", "calibrated_on": "2024-01-01", "calibration_due": "2025-01-01"}


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with serving(Location(tmp_path_factory.mktemp("bundles"))) as started:
        started.http.headers.update(started.key("acme", "editor"))
        yield started


@pytest.fixture(scope="module")
def bundle(service):
    parts = {"document": cable.document(file="scan"), "scan": ("../測定.csv", cable.SCAN)}
    return bundle_at(service, service.http.post("/v1/evaluations", files=parts))


@pytest.fixture
def verified(service, tmp_path):
    def verify(data, key=service.store.signer.public):
        (tmp_path / "bundle.zip").write_bytes(data), (tmp_path / "key").write_text(key.pem)
        return limitline("verify-bundle", tmp_path / "bundle.zip", "--public-key", tmp_path / "key")

    return verify


def bundle_at(service, created):
    assert created.status_code == 201, created.text
    return service.http.get(created.headers["location"] + "/bundle").content


def members_of(bundle):
    with zipfile.ZipFile(io.BytesIO(bundle)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return packed.getvalue()


def test_it_holds_what_was_posted_and_is_reproduced(service, bundle, verified):
    members = members_of(bundle)
    assert members["document.json"] == cable.document(file="scan")
    assert members["files/1/.._測定.csv"] == cable.SCAN
    assert (verified(bundle).exit_code, "Reproduced" in verified(bundle).output) == (0, True)
    assert verified(bundle, Signer.generate().public).exit_code == 1
    address = f"/v1/evaluations/{json.loads(members['verdict.json'])['id']}/bundle"
    problem(service.http.get(address, headers=service.key("rival", "lab")), 404)


def test_any_edited_byte_is_noticed(service, bundle):
    places = {*range(100), *range(len(bundle) - 450, len(bundle))}
    places |= set(random.Random(16).sample(range(len(bundle)), 400))
    edited = [bundle[:n] + bytes([bundle[n] ^ 1 << n % 8]) + bundle[n + 1 :] for n in places]
    no_comment = bundle.rindex(b"PK\x05\x06") + 20
    edited += [bundle + bytes(2), b" " + bundle, bundle[:-1], b""]
    edited += [bundle[:no_comment] + bytes(2) + bundle[no_comment + 2 :]]
    for data in edited:
        with pytest.raises(NotGenuine):
            unpack(data, [service.store.signer.public])


def test_packing_it_anew_hides_no_edited_added_or_removed_file(bundle, verified):
    members = members_of(bundle)
    unchanged = verified(zipped(members))
    assert (unchanged.exit_code, "packed it anew" in unchanged.output) == (0, True)
    for name, data in members.items():
        edited = verified(zipped(members | {name: data + b" "}))
        assert (edited.exit_code, name in edited.output) == (1, True)
        assert verified(zipped({n: d for n, d in members.items() if n != name})).exit_code == 1
    assert verified(zipped(members | {"note.txt": b"It passed."})).exit_code == 1


def test_a_later_revision_or_another_engine_gives_exit_3(bundle, verified, monkeypatch):
    # The scan's highest loss is 3.5 dB.
    for limit, code in ((3.6, 0), (3.4, 3)):
        revised = Rulebook([RuleVersion(cable.ruleset("2020.2", limit))])
        monkeypatch.setattr(files, "shipped_rulebook", lambda book=revised: book)
        assert verified(bundle).exit_code == code
    assert "gives fail under cable 2020.2" in verified(bundle).output
    monkeypatch.undo()

    def stricter(*arguments, judge=checking.judge, **options):
        evaluation = judge(*arguments, **options)
        evaluation.verdict.verdict = "inconclusive"
        return evaluation

    monkeypatch.setattr(checking, "judge", stricter)
    assert verified(bundle).exit_code == 3


def test_an_issued_campaign_brings_its_steps_instruments_and_house_limits(service, verified):
    http = service.http
    house = {"id": "acme", "version": "1.1", "base": {"id": "cable", "version": "2020.1"}}
    house |= {"tighten": [{"by": 0.1, "unit": "dB"}], "visibility": "private"}
    assert service.publish(house).status_code == 201
    http.post("/v1/instruments", json=CABLE_LOSS | {"correction": {"offset": 0.25}})
    opening = json.loads(cable.document(ruleset="acme", measurements=[]))
    campaign = http.post("/v1/campaigns", json=opening).json()["id"]
    step = {"ruleset": "acme", "campaign": campaign, "defaults": {"instruments": ["Lead"]}}
    http.post(service.post(9, **step).headers["location"] + "/void", json={"reason": "Open"})
    service.post(3.5, **step)
    issued = http.post(f"/v1/campaigns/{campaign}/issue", json={"approved_by": "QA"})
    assert issued.json()["results"][0]["margin"] == pytest.approx(4 - 0.1 - 3.5 - 0.25)
    http.post("/v1/instruments", json=CABLE_LOSS | {"correction": {"offset": 2}})
    assert verified(bundle_at(service, issued)).exit_code == 0
    http.post(issued.headers["location"] + "/void", json={"reason": "Wrong unit\nGenuine"})
    assert "VOID" in verified(bundle_at(service, issued)).output


def test_a_bundle_vouches_for_the_key_that_signed_an_older_record(tmp_path, verified):
    location = Location(tmp_path / "data")
    with serving(location) as before:
        created = before.post()
    limitline("keys", "replace-signing-key", "--reason", "Lost", at=location)
    with serving(location) as after:
        assert verified(bundle_at(after, created), after.store.signer.public).exit_code == 0
