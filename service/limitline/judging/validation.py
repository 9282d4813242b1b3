"""From posted JSON to a checked model, with refusals that point into the JSON."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from limitline.messages import say
from limitline.model.document import Document
from limitline.model.refusal import Refusal, faults_in
from limitline.readers.json_text import parse_json

Model = TypeVar("Model", bound=BaseModel)


def read_document(data: bytes) -> Document:
    return as_document(parse_json(data))


def as_document(content: object) -> Document:
    return as_model(Document, as_object(content))


def as_object(content: object) -> dict[str, Any]:
    if not isinstance(content, dict):
        raise Refusal(say("document_is_an_object"), pointer="")
    return content


def as_model(model: type[Model], content: object) -> Model:
    if not isinstance(content, dict):
        raise Refusal(say("body_is_an_object", keys=", ".join(model.model_fields)), pointer="")
    try:
        return model.model_validate(content)
    except ValidationError as error:
        raise Refusal.of(faults_in(error, content)) from None


@contextmanager
def within(pointer: str) -> Iterator[None]:
    """For checking a part of what was posted: its refusals then point into the whole."""
    try:
        yield
    except Refusal as refusal:
        faults = [replace(f, pointer=pointer + (f.pointer or "")) for f in refusal.faults]
        raise Refusal.of(faults) from None
