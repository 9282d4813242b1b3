"""Reading request bodies, within caps on size, time and memory."""

import asyncio
import zlib
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import Request
from starlette.exceptions import HTTPException

from limitline.messages import say
from limitline.model.refusal import MAX_BYTES, Refusal, TooLarge, clip

_STALL_S = 60
_SMALL_BYTES = 1024 * 1024
_HELD_BYTES = 4 * MAX_BYTES


class Intake:
    """Counts the bytes that a worker holds for requests in flight."""

    def __init__(self) -> None:
        self._held = 0

    @asynccontextmanager
    async def body_of(self, request: Request) -> AsyncIterator[bytes]:
        """The whole body, which counts as held until the block ends."""
        declared = request.headers.get("content-length", "")
        if declared.isdecimal() and int(declared) > MAX_BYTES:
            raise _too_large()
        chunks, size = [], 0
        try:
            async for chunk in _unpacked(request):
                chunks.append(chunk)
                size += len(chunk)
                self._held += len(chunk)
                if size > MAX_BYTES:
                    raise _too_large()
                if size > _SMALL_BYTES and self._held > _HELD_BYTES:
                    detail = say("uploads_too_many")
                    raise HTTPException(503, detail, {"Retry-After": "2"})
            body = b"".join(chunks)
            chunks.clear()
            yield body
        finally:
            self._held -= size


async def _unpacked(request: Request) -> AsyncIterator[bytes]:
    encoding = request.headers.get("content-encoding", "").strip().lower()
    # Some clients put the character set in this header; the readers work that out themselves.
    if encoding not in ("", "identity", "gzip", "utf-8", "utf8"):
        raise HTTPException(415, say("body_encoding_unknown", text=clip(encoding)))
    gzip = zlib.decompressobj(16 + zlib.MAX_WBITS) if encoding == "gzip" else None
    more = True
    try:
        while more:
            async with asyncio.timeout(_STALL_S):
                message = await request.receive()
            if message["type"] == "http.disconnect":
                raise HTTPException(400, say("body_cut_off"))
            chunk, more = message.get("body", b""), message.get("more_body", False)
            if gzip is None:
                yield chunk
                continue
            while unpacked := gzip.decompress(chunk, _SMALL_BYTES):
                yield unpacked
                chunk = gzip.unconsumed_tail
            if gzip.unused_data or not (more or gzip.eof):
                raise zlib.error
    except zlib.error:
        raise Refusal(say("body_not_gzip")) from None
    except TimeoutError:
        raise HTTPException(408, say("body_stalled", seconds=_STALL_S)) from None


def _too_large() -> TooLarge:
    return TooLarge(say("body_too_large", megabytes=MAX_BYTES >> 20))
