"""Files that hold no readings as text, refused by what they are and never opened."""

import re

from limitline.model.refusal import Refusal

_EXPORT = "Export the readings as CSV or Touchstone."
_PICKLE = f"The file is a Python pickle, which is never loaded. {_EXPORT}"
_SIGNATURES = (
    (rb"\x80[\x02-\x05]|c[a-z_][\w.]*\n[A-Za-z_]\w*\n[(pq]|\([dl]p?[0-9]*\n", _PICKLE),
    (rb"%PDF-", f"The file is a PDF. {_EXPORT}"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|BM....\x00\x00", f"The file is a picture. {_EXPORT}"),
    (
        rb"\x1f\x8b|7z\xbc\xaf|Rar!|BZh[1-9]1|\xfd7zXZ",
        "The file is compressed. Send what it holds.",
    ),
    (rb"\x93NUMPY|MATLAB [0-9]|\x89HDF|PAR1", f"The file holds binary arrays. {_EXPORT}"),
)
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f]")
_MARKUP = re.compile(r'\s*(?:<\?xml|<!doctype|<html|\{\s*"|\[\s*[\[{])', re.IGNORECASE)


def refuse_foreign_bytes(data: bytes, filename: str) -> None:
    for signature, detail in _SIGNATURES:
        if re.match(signature, data[:200], re.DOTALL):
            raise Refusal(detail, file=filename)


def refuse_foreign_text(text: str, filename: str) -> None:
    if text.isspace():
        raise Refusal("The file is empty. Export it again.", file=filename, line=1)
    head = text[:4096]
    if len(_CONTROL.findall(head)) > len(head) // 50:
        raise Refusal(f"The file is binary, not text. {_EXPORT}", file=filename)
    if re.search(r"(?i)\A\W*Type\W+RS_LimitLine", head):
        raise Refusal("The file is a limit line, not readings. Export the trace.", file=filename)
    if _MARKUP.match(head):
        raise Refusal(
            f"The file is JSON, XML or HTML, not a trace. {_EXPORT} A measurement document is "
            "sent as the document, not as its `file`.",
            file=filename,
            line=1,
        )
