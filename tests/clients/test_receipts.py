import pytest

from limitline.records.signing import Signer
from limitline_client import NotGenuine, verify_receipt
from tests.clients import splitter
from tests.clients.splitter import TOUCHSTONE, TOUCHSTONE_DOCUMENT


@pytest.fixture(scope="module")
def issued(client):
    verdict = client.evaluate(TOUCHSTONE_DOCUMENT, files=[TOUCHSTONE])
    return verdict, client.receipt(verdict), client.public_key()


def test_a_receipt_covers_its_own_verdict_document_and_files_alone(client, issued):
    verdict, receipt, key = issued
    verify_receipt(receipt, key, verdict=verdict, document=TOUCHSTONE_DOCUMENT, files=[TOUCHSTONE])
    for others in (
        {"verdict": client.evaluate(splitter.document())},
        {"verdict": verdict.content + b"\n"},
        {"verdict": b""},
        {"document": splitter.document()},
        {"files": {TOUCHSTONE.name: TOUCHSTONE.read_bytes()[:-1]}},
        {"files": {"other.s3p": TOUCHSTONE}},
    ):
        with pytest.raises(NotGenuine, match="byte for byte"):
            verify_receipt(receipt, key, **others)


def test_any_text_is_signed_as_the_client_checks_it(client):
    document = splitter.document(serial='製造 "𠮷"\\\t\x1f\x7f\u2028/')
    verdict = client.evaluate(document)
    receipt, key = client.receipt(verdict), client.public_key().encode()
    verify_receipt(receipt, key, verdict=verdict.content, document=document)
    receipt["data"]["verdict"] = "fail"
    with pytest.raises(NotGenuine):
        verify_receipt(receipt, key)


def test_no_field_can_be_changed_dropped_or_added(issued):
    _, receipt, key = issued
    altered = [receipt | {name: "x"} for name in [*receipt, "added"]]
    altered += [{k: v for k, v in receipt.items() if k != name} for name in receipt]
    for forgery in altered:
        with pytest.raises(NotGenuine, match="altered"):
            verify_receipt(forgery, key)


def test_another_signer_or_another_kind_of_statement_is_no_receipt(client, issued):
    _, receipt, key = issued
    unsigned = {k: v for k, v in receipt.items() if k not in ("hash", "signature")}
    with pytest.raises(NotGenuine, match="this key"):
        verify_receipt(Signer.generate().sign(unsigned), key)
    for statement in (client.get("/v1/ledger/checkpoint"), next(client.ledger(kind="publication"))):
        with pytest.raises(NotGenuine, match="not a receipt"):
            verify_receipt(statement, key)
