"""The log: one JSON object to a line, on standard error."""

import codecs
import json
import logging
import sys
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

import orjson

_FIELDS = ("request_id", "method", "path", "status", "duration_ms", "org", "key_id")


class JsonLines(logging.Formatter):
    def __init__(self, encoding: str) -> None:
        super().__init__()
        self._in_utf8 = codecs.lookup(encoding).name == "utf-8"

    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat().replace("+00:00", "Z"),
            "level": record.levelname.lower(),
            "message": record.getMessage(),
            "pid": record.process,
        }
        line |= {name: value for name in _FIELDS if (value := vars(record).get(name)) is not None}
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        with suppress(orjson.JSONEncodeError):  # A path may hold bytes that are no text.
            if (text := orjson.dumps(line).decode()).isascii() or self._in_utf8:
                return text
        # Escaped, the line is the same JSON in CP932, CP1252 and UTF-8.
        return json.dumps(line, separators=(",", ":"))


def configure(level: str) -> None:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(JsonLines(sys.stderr.encoding))
    logging.basicConfig(handlers=[handler], level=max(logging.WARNING, _number(level)), force=True)
    logging.getLogger("limitline").setLevel(_number(level))
    # It logs each malformed body, which the caller is told about anyway.
    logging.getLogger("python_multipart").setLevel(logging.CRITICAL)
    logging.captureWarnings(True)


def _number(level: str) -> int:
    return logging.getLevelNamesMapping()[level.upper()]
