"""Reading the files that an auditor keeps: public keys, receipts and checkpoints."""

import re
from pathlib import Path
from typing import Any

from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.readers.encoding import decode
from limitline.readers.json_text import parse_json
from limitline.records.signing import PublicKey

_PEM = re.compile(r"-----BEGIN PUBLIC KEY-----[^-]*-----END PUBLIC KEY-----")


def read_statement(file: Path) -> dict[str, Any]:
    statement = parse_json(file.read_bytes(), str(file))
    if not isinstance(statement, dict):
        raise Refusal(say("not_a_receipt_file"), file=str(file))
    return statement


def read_public_keys(file: Path) -> list[PublicKey]:
    """The current key, then those that it replaced: from PEM, or /v1/ledger/public-key's JSON."""
    text = decode(file.read_bytes(), str(file), None)
    try:
        if "{" in text:
            reply = read_statement(file)
            pems = [key["public_key"] for key in (reply, *reply.get("earlier", ()))]
        else:
            pems = _PEM.findall(text) or [text]
        return [PublicKey.from_pem(pem) for pem in pems]
    except (ValueError, KeyError, AttributeError, TypeError):
        raise Refusal(say("not_a_public_key_file"), file=str(file)) from None
