"""The language that a request asks for."""

import re
from typing import Annotated
from urllib.parse import parse_qs

from fastapi import Depends, Query, Request
from starlette.datastructures import Headers
from starlette.types import Scope

from limitline.messages import Language

_WISH = re.compile(r"(?:^|,)\s*(en|ja)(?:-[\w-]+)?\s*(?:;\s*q=([01](?:\.\d*)?))?\s*(?=,|$)")


def language_of(scope: Scope) -> Language:
    """`lang` in the query, or else the best of `Accept-Language`, or else English."""
    asked = parse_qs(scope.get("query_string", b"").decode("latin-1")).get("lang", [""])[-1]
    if asked not in ("en", "ja"):
        header = Headers(raw=scope.get("headers", [])).get("accept-language", "")
        wishes = [(tag, float(weight or 1)) for tag, weight in _WISH.findall(header.lower())]
        wanted = [wish for wish in wishes if wish[1] > 0]
        asked = max(wanted, key=lambda wish: wish[1])[0] if wanted else "en"
    return "ja" if asked == "ja" else "en"


async def _asked(
    request: Request,
    lang: Annotated[
        Language | None, Query(description="Default: by `Accept-Language`, or else `en`.")
    ] = None,
) -> Language:
    return lang or language_of(request.scope)


AskedLanguage = Annotated[Language, Depends(_asked)]
