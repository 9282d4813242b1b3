"""Checking a receipt with the public key alone."""

import base64
import hashlib
import json
import re
from collections.abc import Mapping
from typing import Any

from limitline_client._content import Document, Files, document_bytes, read_files
from limitline_client._errors import NotGenuine
from limitline_client._replies import Verdict

_FORMAT = "limitline-entry-1"
_PEM = re.compile(r"-----BEGIN PUBLIC KEY-----[^-]*-----END PUBLIC KEY-----")


def verify_receipt(
    receipt: Mapping[str, Any],
    public_key: str | bytes,
    *,
    verdict: Verdict | bytes | None = None,
    document: Document | None = None,
    files: Files = (),
) -> None:
    """Raises NotGenuine unless one of the keys signed this receipt for all that is given.

    `public_key` is one or more keys in PEM form, or the JSON of /v1/ledger/public-key.
    A genuine receipt may be that of a `fail`: this checks who said it, not what was said.
    """
    if not any(_is_signed(receipt, pem) for pem in _pems_in(public_key)):
        raise NotGenuine("The receipt was altered, or was not signed with this key.")
    if (receipt.get("format"), receipt.get("kind")) != (_FORMAT, "evaluation"):
        raise NotGenuine(f"This is signed, but it is not a receipt in the format {_FORMAT}.")
    data = receipt["data"]
    if verdict is not None:
        content = verdict.content if isinstance(verdict, Verdict) else verdict
        _check_bytes("The verdict", content, data["verdict_digest"])
    if document is not None:
        _check_bytes("The document", document_bytes(document), data["document_digest"])
    posted = {file[key]: file["digest"] for key in ("filename", "name") for file in data["files"]}
    for name, (_, content) in read_files(files).items():
        _check_bytes(f"The file {name!r}", content, posted.get(name))


def _pems_in(public_key: str | bytes) -> list[str]:
    text = public_key.decode("utf-8-sig") if isinstance(public_key, bytes) else public_key
    if text.lstrip().startswith("{"):
        current = json.loads(text)
        return [key["public_key"] for key in (current, *current.get("earlier", ()))]
    return _PEM.findall(text) or [text]


def _is_signed(receipt: Mapping[str, Any], pem: str) -> bool:
    try:
        from cryptography.exceptions import InvalidSignature
        from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
        from cryptography.hazmat.primitives.serialization import load_pem_public_key
    except ImportError as error:
        cure = "Install limitline-client with its extra, as in pip install 'PATH[receipts]'."
        raise ImportError(f"Checking a receipt needs cryptography. {cure}") from error

    key = load_pem_public_key(pem.encode())
    if not isinstance(key, Ed25519PublicKey):
        raise ValueError("This is not an Ed25519 public key.")
    fields = {name: value for name, value in receipt.items() if name not in ("hash", "signature")}
    try:
        # RFC 8785, for content that has ASCII keys and no fractions.
        text = json.dumps(fields, sort_keys=True, separators=(",", ":"), ensure_ascii=False)
        signature = base64.b64decode(receipt["signature"])
        key.verify(signature, text.encode())
        # Base64 has spare bits, so more than one text decodes to the same signature.
        stated = receipt["hash"], receipt["signature"]
        return stated == (_digest(text.encode()), base64.b64encode(signature).decode())
    except (InvalidSignature, KeyError, TypeError, ValueError):
        return False


def _check_bytes(what: str, content: bytes, digest: str | None) -> None:
    if _digest(content) != digest:
        raise NotGenuine(f"{what} is not, byte for byte, what the receipt covers.")


def _digest(content: bytes) -> str:
    return "sha256:" + hashlib.sha256(content).hexdigest()
