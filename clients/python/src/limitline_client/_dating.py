"""Giving a document its day of test, so that sending it later does not change its rules."""

import json
import re
from datetime import datetime, timedelta, timezone

_JAPAN = timezone(timedelta(hours=9))
_OPENING = re.compile(r'\{(?=\s*")')
_NULL_DAY = re.compile(r'(?<!\\)("tested_on"\s*:\s*)null')
_DAY = re.compile(r'(?<!\\)"tested_on"\s*:')


def dated(document: bytes) -> bytes:
    """With today in Japan as `tested_on`, the service's own default, unless it states a day.

    The text is edited and not parsed, so that all else arrives as it was written.
    """
    encoding: str = json.detect_encoding(document)
    if encoding.startswith("utf-8"):
        # It may as well be Shift_JIS. Latin-1 carries any such bytes through unchanged.
        encoding = "latin-1"
    day = f'"{datetime.now(_JAPAN).date()}"'
    text = document.decode(encoding)
    if _DAY.search(text):
        edited = _NULL_DAY.sub(rf"\1{day}", text)
    else:
        edited = _OPENING.sub(f'{{"tested_on":{day},', text, count=1)
    return document if edited == text else edited.encode(encoding)
