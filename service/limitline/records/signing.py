"""Ed25519 signatures over JSON objects: ledger entries, which are the receipts, and checkpoints."""

import base64
import hashlib
import hmac
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import orjson
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from limitline.messages import say
from limitline.records.errors import Unusable

ENTRY_FORMAT = "limitline-entry-1"
CHECKPOINT_FORMAT = "limitline-checkpoint-1"


def digest_of(data: bytes) -> str:
    return "sha256:" + hashlib.sha256(data).hexdigest()


def canonical(value: Any) -> bytes:
    """RFC 8785 for what is signed here, which has ASCII keys and no fractions."""
    return orjson.dumps(value, option=orjson.OPT_SORT_KEYS)


def signed_part(statement: Mapping[str, Any]) -> bytes:
    """The bytes that a statement's `hash` and `signature` cover."""
    return canonical({k: v for k, v in statement.items() if k not in ("hash", "signature")})


class PublicKey:
    def __init__(self, key: Ed25519PublicKey) -> None:
        self._key = key
        self.key_id = hashlib.sha256(key.public_bytes_raw()).hexdigest()[:16]
        self.pem = key.public_bytes(
            serialization.Encoding.PEM, serialization.PublicFormat.SubjectPublicKeyInfo
        ).decode()

    @classmethod
    def from_pem(cls, pem: str) -> "PublicKey":
        """Raises ValueError for anything but an Ed25519 public key."""
        key = serialization.load_pem_public_key(pem.encode())
        if not isinstance(key, Ed25519PublicKey):
            raise ValueError("not an Ed25519 key")
        return cls(key)

    def signed(self, statement: Mapping[str, Any]) -> bool:
        """Whether this key signed exactly this object."""
        try:
            body = signed_part(statement)
            signature = base64.b64decode(statement["signature"])
            self._key.verify(signature, body)
            # Base64 has spare bits, so more than one text decodes to the same signature.
            return (statement["hash"], statement["signature"]) == (
                digest_of(body),
                _text(signature),
            )
        except (InvalidSignature, KeyError, TypeError, ValueError):
            return False


class Signer:
    def __init__(self, key: Ed25519PrivateKey) -> None:
        self._key = key
        self.public = PublicKey(key.public_key())
        self._sealing_key = hmac.digest(key.private_bytes_raw(), b"limitline-seal-1", "sha256")

    @classmethod
    def generate(cls) -> "Signer":
        return cls(Ed25519PrivateKey.generate())

    @classmethod
    def load(cls, file: Path) -> "Signer":
        try:
            key = serialization.load_pem_private_key(file.read_bytes(), password=None)
        except (ValueError, TypeError, UnsupportedAlgorithm):
            key = None
        if not isinstance(key, Ed25519PrivateKey):
            raise Unusable(say("signing_key_unreadable", file=str(file)))
        return cls(key)

    def save(self, file: Path) -> None:
        """Writes the whole key or nothing, readable by its owner alone."""
        pem = self._key.private_bytes(
            serialization.Encoding.PEM,
            serialization.PrivateFormat.PKCS8,
            serialization.NoEncryption(),
        )
        file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft = file.with_name(f".{file.name}.{self.public.key_id}")
        with open(draft, "xb", opener=lambda path, flags: os.open(path, flags, 0o600)) as stream:
            stream.write(pem)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(file)

    def sign(self, statement: Mapping[str, Any]) -> dict[str, Any]:
        """The statement with `key_id`, `hash` and `signature` added."""
        named = {**statement, "key_id": self.public.key_id}
        body = canonical(named)
        return named | {"hash": digest_of(body), "signature": _text(self._key.sign(body))}

    def seal(self, data: bytes) -> bytes:
        """A mark that only this key can make or check, and far quicker than a signature."""
        return hmac.digest(self._sealing_key, data, "sha256")[:16]


def _text(signature: bytes) -> str:
    return base64.b64encode(signature).decode()
