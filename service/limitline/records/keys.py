"""Access keys. The ledger says whose each one is; a table holds the hash of its secret."""

import secrets
import unicodedata
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from sqlalchemy import Connection, select

from limitline.messages import say
from limitline.model.refusal import NotFound, Refusal, clip
from limitline.records import ledger
from limitline.records.errors import Altered
from limitline.records.signing import digest_of
from limitline.records.store import Store
from limitline.records.tables import API_KEYS
from limitline.rulebook.version import LOCAL

Role: TypeAlias = Literal["lab", "auditor", "editor"]


@dataclass(frozen=True)
class Caller:
    org: str
    role: Role
    key_id: str | None
    """None while the service runs open."""

    @property
    def sees(self) -> str | None:
        """The organisation whose records this caller may read; None for all."""
        return None if self.role == "auditor" or self.key_id is None else self.org


ANYONE = Caller(LOCAL, "editor", None)


@dataclass(frozen=True)
class Key:
    holder: Caller
    label: str | None
    created_at: str
    revoked_at: str | None
    secret_hash: str | None
    """None if what is stored of the key was altered."""


def hash_of(secret: str) -> str:
    """A plain hash is enough: 256 random bits cannot be guessed, however fast the guesses."""
    return digest_of(secret.encode())


def org_name(written: str) -> str:
    return unicodedata.normalize("NFKC", written).strip()


def create(store: Store, org: str, role: Role, label: str | None = None) -> str:
    """The new key. It is not stored, so this is the only time that it is known."""
    org = org_name(org)
    if not org or len(org) > 100 or not org.isprintable():
        raise Refusal(say("org_name_unfit"))
    key_id = secrets.token_hex(6)
    secret = f"ll_{key_id}_{secrets.token_hex(32)}"
    secret_hash = hash_of(secret)
    # Auditors read the ledger, so it holds only a digest of the hash.
    data = {"role": role, "label": label and clip(label, 200), "hash_digest": hash_of(secret_hash)}
    with store.database.writing() as connection:
        event = ledger.Event("key_created", key_id, data, org)
        [entry] = ledger.append(connection, store.signer, [event])
        connection.execute(API_KEYS.insert(), {"seq": entry["seq"], "secret_hash": secret_hash})
    return secret


def revoke(store: Store, named: str) -> Key:
    """Takes a key's id or the key itself. Revoking twice changes nothing."""
    key_id = named.strip().removeprefix("ll_").partition("_")[0]
    with store.database.writing() as connection:
        key = next((key for key in held(connection) if key.holder.key_id == key_id), None)
        if key is None:
            raise NotFound(say("key_id_unknown", name=clip(key_id, 12)))
        if not key.revoked_at:
            event = ledger.Event("key_revoked", key_id, {}, key.holder.org)
            ledger.append(connection, store.signer, [event])
    return key


def held(connection: Connection) -> list[Key]:
    """Every key that was ever created, oldest first."""
    revoked = {e["subject"]: e["at"] for e in ledger.changes(connection, "key_revoked")}
    hashes = {row.seq: row.secret_hash for row in connection.execute(select(API_KEYS))}
    found = []
    for row in ledger.change_rows(connection, "key_created"):
        entry, secret_hash = ledger.entry_of(row), hashes.get(row.seq)
        # One altered key opens nothing, and need not shut out the holders of the others.
        genuine = ledger.signers_of(connection).signed(entry) and vouches_for(entry, secret_hash)
        try:
            holder, label = (
                Caller(row.org, entry["data"]["role"], row.subject),
                entry["data"]["label"],
            )
        except (KeyError, TypeError):
            raise Altered(row.seq) from None
        found.append(
            Key(holder, label, row.at, revoked.get(row.subject), secret_hash if genuine else None)
        )
    return found


def vouches_for(entry: ledger.Entry, secret_hash: Any) -> bool:
    return isinstance(secret_hash, str) and hash_of(secret_hash) == entry["data"]["hash_digest"]
