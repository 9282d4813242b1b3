"""Query parameters, as people type them."""

import re
from datetime import UTC, datetime, time
from typing import Annotated, Any, TypeAlias

from fastapi import Query, Request
from fastapi.dependencies.models import Dependant
from pydantic import BeforeValidator

from limitline.messages import say
from limitline.model.dates import JAPAN, parse_date
from limitline.model.names import unknown
from limitline.model.refusal import Refusal, clip

_BLANK = re.compile(rb"(?:^|&)[^&=]*=?(?=&|$)")


def _moment(written: Any) -> datetime:
    """A day stands for its end, and a moment without a zone is in Japan."""
    day = parse_date(text := re.sub(r"(:\d\d(?:\.\d+)?) (?=\d\d:?\d\d$)", r"\1+", str(written)))
    try:
        moment = datetime.fromisoformat(text) if ":" in text else datetime.combine(day, time.max)
        moment = moment.replace(tzinfo=moment.tzinfo or JAPAN)
        moment.astimezone(UTC)
    except (ValueError, OverflowError):
        raise ValueError(say("moment_unreadable")) from None
    return moment


Moment: TypeAlias = Annotated[datetime, BeforeValidator(_moment)]
Text: TypeAlias = Annotated[str | None, Query(max_length=200)]
Cursor: TypeAlias = Annotated[
    str | None, Query(max_length=40, description="The `next` of the page before.")
]
Limit: TypeAlias = Annotated[int, Query(ge=1, le=500, description="The size of a page.")]


def without_blanks(query: bytes) -> bytes:
    """A form sends its empty fields, and they mean the same as none."""
    return _BLANK.sub(b"", query).lstrip(b"&")


def check_names(request: Request) -> None:
    """A misspelt `as_of` or `store` that was passed over would give a wrong answer unseen."""
    if not request.scope["query_string"]:
        return
    # Every route takes `lang`, if only for its problems.
    known = _names_in(request.scope["route"].dependant) | {"lang"}
    seen = set()
    for name, value in request.query_params.multi_items():
        # Scripts add `_` to get past caches.
        if name not in known and name != "_":
            raise Refusal(unknown("query parameter", name, sorted(known)))
        if name in seen or "\0" in value:
            raise Refusal(say("parameter_repeated", name=clip(name)))
        seen.add(name)


def _names_in(dependant: Dependant) -> set[str]:
    own = {field.alias for field in dependant.query_params}
    return own.union(*map(_names_in, dependant.dependencies))
