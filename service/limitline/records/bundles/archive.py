"""A zip in which no byte can change unnoticed.

A signed manifest holds the digest of every other member. The zip's comment is a seal: a signed
digest of all the bytes before it, which covers the names, dates and padding of the zip itself.
"""

import io
import lzma
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import orjson

from limitline.messages import say
from limitline.model.refusal import clip
from limitline.records.signing import PublicKey, Signer, canonical, digest_of

FORMAT = "limitline-bundle-1"
MANIFEST = "manifest.json"

_SEAL_FORMAT = "limitline-seal-1"
_MOST_MANIFEST_BYTES = 16 * 1024 * 1024
_COMMENT_LENGTH_BYTES = 2
_END_RECORD, _END_RECORD_BYTES = b"PK\x05\x06", 22
# What zipfile and the JSON parser raise for damaged bytes.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, OverflowError),
    *(ValueError, LookupError, TypeError, AttributeError, RuntimeError),
)


class NotGenuine(Exception):
    """Its message says what does not hold."""


@dataclass(frozen=True)
class Opened:
    manifest: dict[str, Any]
    members: dict[str, bytes]
    repacked: bool
    """Another program has packed the same members anew, and the seal is gone."""


def pack(members: Mapping[str, bytes], statement: Mapping[str, Any], signer: Signer) -> bytes:
    """`statement` is signed as part of the manifest."""
    listed = [
        {"path": path, "size": len(data), "digest": digest_of(data)}
        for path, data in members.items()
    ]
    manifest = signer.sign({"format": FORMAT, **statement, "members": listed})
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, data in {**members, MANIFEST: as_text(manifest)}.items():
            archive.writestr(path, data)
    body = packed.getvalue()[:-_COMMENT_LENGTH_BYTES]
    return body + _with_length(canonical(signer.sign(_seal_of(body))))


def as_text(content: Any) -> bytes:
    """JSON for people to read, in the one way that a bundle writes it."""
    return orjson.dumps(content, option=orjson.OPT_INDENT_2 | orjson.OPT_SORT_KEYS)


def unpack(data: bytes, trusted: Sequence[PublicKey]) -> Opened:
    """Raises NotGenuine unless one of the keys signed exactly these members."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            manifest, key = _manifest(archive, trusted)
            members = _members(archive, manifest)
            seal = archive.comment
        if seal:
            _check_seal(data, seal, key)
        elif data[-_END_RECORD_BYTES:].find(_END_RECORD) != 0 or not data.endswith(bytes(2)):
            raise NotGenuine(say("bundle_seal_broken"))
    except _DAMAGE:
        raise NotGenuine(say("bundle_damaged")) from None
    return Opened(manifest, members, repacked=not seal)


def _manifest(
    archive: zipfile.ZipFile, trusted: Sequence[PublicKey]
) -> tuple[dict[str, Any], PublicKey]:
    with archive.open(MANIFEST) as member:
        text = member.read(_MOST_MANIFEST_BYTES)
    manifest = orjson.loads(text)
    key = next((key for key in trusted if key.key_id == manifest["key_id"]), None)
    if key is None:
        raise NotGenuine(say("bundle_other_key", key=clip(ascii(manifest["key_id"])[1:-1])))
    if not key.signed(manifest) or manifest["format"] != FORMAT or text != as_text(manifest):
        raise NotGenuine(say("bundle_member_altered", path=MANIFEST))
    return manifest, key


def _members(archive: zipfile.ZipFile, manifest: dict[str, Any]) -> dict[str, bytes]:
    listed = {member["path"]: member for member in manifest["members"]}
    expected = {*listed, MANIFEST}
    for info in archive.infolist():
        if info.filename in expected:
            expected.remove(info.filename)
        elif not info.is_dir() or info.file_size:
            raise NotGenuine(say("bundle_member_added", path=clip(ascii(info.filename)[1:-1], 200)))
    if expected:
        raise NotGenuine(say("bundle_member_missing", path=min(expected)))
    members = {}
    for path, member in listed.items():
        # No more than was signed is ever inflated.
        with archive.open(path) as file:
            members[path] = file.read(member["size"] + 1)
        if digest_of(members[path]) != member["digest"]:
            raise NotGenuine(say("bundle_member_altered", path=path))
    return members


def _check_seal(data: bytes, comment: bytes, key: PublicKey) -> None:
    seal = orjson.loads(comment)
    ending = _with_length(canonical(seal))
    body = data[: -len(ending)]
    if not (data.endswith(ending) and key.signed(seal) and _seal_of(body).items() <= seal.items()):
        raise NotGenuine(say("bundle_seal_broken"))


def _seal_of(body: bytes) -> dict[str, str]:
    return {"format": _SEAL_FORMAT, "digest": digest_of(body)}


def _with_length(comment: bytes) -> bytes:
    return len(comment).to_bytes(_COMMENT_LENGTH_BYTES, "little") + comment
