"""Each operation as a request and a way to read its reply. Nothing here touches the network."""

import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Generic, Literal, TypeAlias, TypeVar
from urllib.parse import quote

import httpx

from limitline_client._content import (
    Document,
    File,
    Files,
    document_bytes,
    json_text,
    read_file,
    read_files,
)
from limitline_client._replies import Replay, Status, Summary, Trace, Verdict

T = TypeVar("T")

Day: TypeAlias = date | str
Evaluation: TypeAlias = Summary | str
Page: TypeAlias = tuple[list[T], str | None]

IDEMPOTENCY_KEY = "Idempotency-Key"


@dataclass(frozen=True)
class Call(Generic[T]):
    """Sending it twice does no harm."""

    path: str
    read: Callable[[httpx.Response], T]
    params: Mapping[str, Any] = field(default_factory=dict)
    method: str = "GET"
    headers: Mapping[str, str] = field(default_factory=dict)
    content: bytes | None = None
    files: Mapping[str, tuple[str, bytes]] | None = None

    def request(self, http: httpx.Client | httpx.AsyncClient) -> httpx.Request:
        params = {
            name: value.isoformat() if isinstance(value, date) else value
            for name, value in self.params.items()
            if value is not None
        }
        return http.build_request(
            self.method,
            self.path,
            params=params or None,
            headers=self.headers,
            content=self.content,
            files=self.files,
        )

    def at(self, cursor: str | None) -> "Call[T]":
        return replace(self, params={**self.params, "cursor": cursor})


def evaluate(
    document: Document,
    *,
    files: Files = (),
    store: bool = True,
    idempotency_key: str | None = None,
) -> Call[Verdict]:
    """Judges a document, with the files that it names. A `fail` is returned, not raised."""
    key = (idempotency_key or str(uuid.uuid4())) if store else None
    return post(document_bytes(document), read_files(files), key)


def post(content: bytes, parts: dict[str, tuple[str, bytes]], key: str | None) -> Call[Verdict]:
    """Stored under the idempotency key. With none, it is only judged."""
    headers = {IDEMPOTENCY_KEY: key} if key else {}
    call = Call("/v1/evaluations", verdict_in, {"store": bool(key)}, headers=headers)
    return posting(call, content, parts)


def posting(call: Call[T], content: bytes, parts: dict[str, tuple[str, bytes]]) -> Call[T]:
    """The call as a POST of JSON, and of any files beside it."""
    call = replace(call, method="POST")
    if not parts:
        headers = {**call.headers, "Content-Type": "application/json"}
        return replace(call, content=content, headers=headers)
    if "document" in parts:
        raise ValueError("A file cannot be named 'document': that part holds the JSON.")
    return replace(call, files={"document": ("document.json", content)} | parts)


def evaluation(evaluation: Evaluation) -> Call[Verdict]:
    """A stored verdict, as it was first returned."""
    return Call(record_path(evaluation), verdict_in)


def evaluations(
    *,
    type: str | None = None,
    serial: str | None = None,
    model: str | None = None,
    verdict: Status | None = None,
    ruleset: str | None = None,
    org: str | None = None,
    lot: str | None = None,
    tested_from: Day | None = None,
    tested_to: Day | None = None,
    page_size: int = 100,
) -> Call[Page[Summary]]:
    """Every stored evaluation that matches, newest first. Pages are fetched as they are needed."""
    params = {"type": type, "serial": serial, "model": model, "verdict": verdict, "org": org}
    params["lot"] = lot
    # The service takes an empty filter as none, so a failed barcode scan would find every unit.
    if blank := [name for name, value in params.items() if _is_blank(value)]:
        raise ValueError(f"`{blank[0]}` is empty. Leave it out to match everything.")
    others = {"ruleset": ruleset, "from": tested_from, "to": tested_to, "limit": page_size}
    return Call("/v1/evaluations", page_of(Summary), params | others)


def document(evaluation: Evaluation) -> Call[bytes]:
    """The document as it was posted."""
    return Call(f"{record_path(evaluation)}/document", _bytes)


def file(evaluation: Evaluation, name: str) -> Call[bytes]:
    """One file as it was posted."""
    return Call(f"{record_path(evaluation)}/files/{segment(name)}", _bytes)


def report(
    evaluation: Evaluation,
    *,
    format: Literal["html", "pdf", "csv"] = "html",
    lang: Literal["en", "ja"] = "en",
    layout: Literal["report", "forms"] | None = None,
) -> Call[bytes]:
    """One self-contained file: the test report, or the standard's own forms."""
    query = {"format": format, "lang": lang, "layout": layout}
    return Call(f"{record_path(evaluation)}/report", _bytes, query)


def receipt(evaluation: Evaluation) -> Call[dict[str, Any]]:
    """The signed ledger entry, for `verify_receipt`."""
    return Call(f"{record_path(evaluation)}/receipt", httpx.Response.json)


def bundle(evaluation: Evaluation) -> Call[bytes]:
    """The record and all that it rests on as one zip, for `limitline verify-bundle`."""
    return Call(f"{record_path(evaluation)}/bundle", _bytes)


def replay(evaluation: Evaluation, *, version: str | None = None) -> Call[Replay]:
    """Judges the stored bytes again, under their own version or another. Nothing is stored."""
    path = f"{record_path(evaluation)}/replay"
    return Call(path, lambda reply: Replay(reply.content), {"version": version}, "POST")


def traces(
    file: File,
    *,
    filename: str | None = None,
    frequency_unit: str | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Call[list[Trace]]:
    """What an instrument's file holds. Nothing is judged or stored."""
    own_name, data = read_file(file)
    params = {"filename": filename or own_name, "frequency_unit": frequency_unit}
    params |= {"decimal": decimal, "encoding": encoding, "sheet": sheet}
    return Call("/v1/traces", _traces, params, "POST", content=data)


def plan(
    ruleset: str,
    type: str,
    *,
    attributes: Mapping[str, Any] | None = None,
    as_of: Day | None = None,
    version: str | None = None,
) -> Call[dict[str, Any]]:
    """What to measure for a type, and a document to fill in."""
    params = {"attributes": json_text(attributes) if attributes else None, "as_of": as_of}
    path = f"/v1/rulesets/{segment(ruleset)}/types/{segment(type)}"
    return Call(path, httpx.Response.json, params | {"version": version})


def public_key() -> Call[str]:
    """The key that signs receipts now, then any that it replaced, in PEM form. Keep it."""
    return Call("/v1/ledger/public-key", _pems)


def ledger(*, kind: str | None = None, page_size: int = 100) -> Call[Page[dict[str, Any]]]:
    """Every ledger entry that the key may see, oldest first."""
    return Call("/v1/ledger", page_of(dict), {"kind": kind, "limit": page_size})


def get(path: str, *, params: Mapping[str, Any] | None = None) -> Call[Any]:
    """The JSON of any other route, such as `/v1/rulesets`."""
    if not httpx.URL(path).is_relative_url:
        raise ValueError(f"Give a path, not {path!r}: the key goes to the service alone.")
    return Call(path, httpx.Response.json, params or {})


def record_path(evaluation: Evaluation) -> str:
    name = evaluation.id if isinstance(evaluation, Summary) else evaluation
    if name is None:
        raise ValueError("This verdict was not stored, so the service has no record of it.")
    return f"/v1/evaluations/{segment(name)}"


def segment(name: str) -> str:
    if name in ("", ".", ".."):
        raise ValueError(f"{name!r} is not a name.")
    return quote(name, safe="")


def _is_blank(value: str | None) -> bool:
    return value is not None and not str(value).strip()


def _bytes(reply: httpx.Response) -> bytes:
    return reply.content


def _pems(reply: httpx.Response) -> str:
    current = reply.json()
    return "".join(key["public_key"] for key in (current, *current.get("earlier", ())))


def verdict_in(reply: httpx.Response) -> Verdict:
    return Verdict(reply.content)


def _traces(reply: httpx.Response) -> list[Trace]:
    return [Trace(trace) for trace in reply.json()["traces"]]


def page_of(item: Callable[[Any], T]) -> Callable[[httpx.Response], Page[T]]:
    def read(reply: httpx.Response) -> Page[T]:
        page = reply.json()
        return [item(fields) for fields in page["items"]], page["next"]

    return read
