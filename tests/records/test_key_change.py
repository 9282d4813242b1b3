"""Receipts outlive the key that signed them."""

import json

import pytest

from limitline.records.location import Location
from limitline.records.signing import Signer
from limitline_client import Client, NotGenuine, verify_receipt
from tests.api.in_process import serving
from tests.records.test_commands import limitline


def test_receipts_of_every_key_verify_against_the_current_public_key_file(tmp_path):
    location, receipts = Location(tmp_path / "data"), []
    for last in (False, True):
        with serving(location) as service:
            receipts.append(
                service.http.get(service.post().headers["location"] + "/receipt").json()
            )
            key_files = [service.http.get("/v1/ledger/public-key").text]
            with Client(str(service.http.base_url), key="", verify=False) as client:
                key_files.append(client.public_key())
        if not last:
            limitline("keys", "replace-signing-key", "--reason", "Lost", at=location)
    key_files.append(limitline("keys", "public", at=location).output)
    forged = Signer.generate().sign(
        {k: v for k, v in receipts[0].items() if k not in ("hash", "signature")}
    )

    def checked(receipt):
        (tmp_path / "receipt").write_text(json.dumps(receipt))
        return limitline("verify-receipt", tmp_path / "receipt", "--public-key", tmp_path / "key")

    for key_file in key_files:
        (tmp_path / "key").write_text(key_file)
        old, new, other = map(checked, [*receipts, forged])
        assert (old.exit_code, new.exit_code, other.exit_code) == (0, 0, 1)
        assert ("replaced" in old.output, "replaced" in new.output) == (True, False)
        assert limitline("verify", "--public-key", tmp_path / "key", at=location).exit_code == 0
        for receipt in receipts:
            verify_receipt(receipt, key_file)
        with pytest.raises(NotGenuine):
            verify_receipt(forged, key_file)
