"""Posting the inputs to a service. Running the same command again stores nothing twice."""

import hashlib
import ipaddress
import time
from contextlib import suppress
from dataclasses import fields

import httpx

from limitline import __version__
from limitline.cli.checking.inputs import Job
from limitline.messages import Language, say
from limitline.model.approvals import Standing
from limitline.model.refusal import Fault, Refusal, clip
from limitline.model.verdict import Verdict

_WAITS_S = (0.5, 1, 2, 4)
_LONGEST_WAIT_S = 60
_BUSY = (408, 429, 502, 503, 504)
# The service objects to this one unit, and may well take the next.
_OF_ONE_UNIT = (409, 413, 422, 500)


class Poster:
    def __init__(self, url: str, key: str | None, lang: Language) -> None:
        key = (key or "").strip()
        if not url.lower().startswith(("http://", "https://")):
            raise Refusal(say("post_bad_url"))
        if not (key.isascii() and key.isprintable()):
            raise Refusal(say("post_bad_key"))
        headers = {"User-Agent": f"limitline/{__version__}", "Accept-Language": lang}
        headers |= {"Authorization": f"Bearer {key}"} if key else {}
        try:
            self._http = httpx.Client(
                base_url=url,
                headers=headers,
                timeout=httpx.Timeout(120, connect=5),
                # A proxy cannot reach this machine's loopback, and must not see the key.
                trust_env=not _is_loopback(httpx.URL(url).host),
            )
        except httpx.InvalidURL:
            raise Refusal(say("post_bad_url")) from None
        self.stopped = False
        """The service is out of reach or refuses the key, so no further unit is tried."""
        self.stored_before = 0

    def post(self, job: Job) -> tuple[Verdict, Standing | None]:
        """The verdict, and for a unit that was stored before, whether that record still holds."""
        document = job.posted or job.document.model_dump_json(exclude_unset=True).encode()
        parts = {name: (upload.filename, upload.data) for name, upload in job.files.items()}
        if "document" in parts:
            raise Refusal(say("post_file_named_document"))
        reply = self._send({"document": ("document.json", document), **parts})
        if reply.status_code == 201:
            with suppress(ValueError):
                verdict = Verdict.model_validate_json(reply.content)
                if "idempotent-replayed" not in reply.headers:
                    return verdict, None
                self.stored_before += 1
                return verdict, self._standing(verdict)
        self.stopped = reply.status_code not in _OF_ONE_UNIT
        raise _refusal_in(reply)

    def close(self) -> None:
        self._http.close()

    def _standing(self, verdict: Verdict) -> Standing | None:
        try:
            reply = self._http.get(f"/v1/evaluations/{verdict.id}/standing")
        except httpx.RequestError as error:
            raise Refusal(say("post_no_reply", cause=str(error) or type(error).__name__)) from None
        if reply.status_code == 404:  # A service of release 1.0.0, which voids nothing.
            return None
        if reply.status_code != 200:
            raise _refusal_in(reply)
        return Standing.model_validate_json(reply.content)

    def _send(self, parts: dict[str, tuple[str, bytes]]) -> httpx.Response:
        headers, waits_s = {"Idempotency-Key": _key_for(parts)}, list(_WAITS_S)
        while True:
            asked_s = 0
            try:
                reply = self._http.post("/v1/evaluations", files=parts, headers=headers)
                if reply.status_code not in _BUSY or not waits_s:
                    return reply
                with suppress(ValueError):
                    asked_s = int(reply.headers.get("retry-after", ""))
            except httpx.RequestError as error:
                if not waits_s:
                    self.stopped = True
                    cause = str(error) or type(error).__name__
                    raise Refusal(say("post_no_reply", cause=cause)) from None
            time.sleep(min(max(asked_s, waits_s.pop(0)), _LONGEST_WAIT_S))


def _key_for(parts: dict[str, tuple[str, bytes]]) -> str:
    """The same for the same content, on any day and from any machine."""
    digest = hashlib.sha256()
    for name, (filename, data) in sorted(parts.items()):
        for piece in (name.encode(), filename.encode(), data):
            digest.update(hashlib.sha256(piece).digest())
    return f"content-{digest.hexdigest()}"


def _is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def _refusal_in(reply: httpx.Response) -> Refusal:
    known = {field.name for field in fields(Fault)}
    with suppress(ValueError, LookupError, TypeError, AttributeError):
        errors = reply.json()["errors"]
        if faults := [Fault(**{k: v for k, v in e.items() if k in known}) for e in errors]:
            return Refusal.of(faults)
    said = clip(reply.headers.get("location") or " ".join(reply.text.split()), 200)
    return Refusal(say("post_foreign_reply", status=reply.status_code, text=said))
