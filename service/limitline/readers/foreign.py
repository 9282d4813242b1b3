"""Files that hold no readings as text, refused by what they are and never opened."""

import re

from limitline.messages import say
from limitline.model.refusal import Refusal

_SIGNATURES = {
    "file_is_pickle": rb"\x80[\x02-\x05]|c[a-z_][\w.]*\n[A-Za-z_]\w*\n[(pq]|\([dl]p?[0-9]*\n",
    "file_is_pdf": rb"%PDF-",
    "file_is_picture": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|BM....\x00\x00",
    "file_is_compressed": rb"\x1f\x8b|7z\xbc\xaf|Rar!|BZh[1-9]1|\xfd7zXZ",
    "file_is_arrays": rb"\x93NUMPY|MATLAB [0-9]|\x89HDF|PAR1",
}
"""The first bytes of each kind of file, by the code of its refusal."""
LIMIT_LINE = re.compile(
    r"(?:upper |lower )?limits?(?: ?lines?)?(?: ?[0-9])?|リミット(?:ライン)?|限度値|規格値|許容値",
    re.IGNORECASE,
)
"""A title that says that the rows below it are a limit."""
_LIMIT_FILE = re.compile(r"\W*(?:Type\W+RS_LimitLine|Limit\W*\n(?:.*\n){1,20}?\W*DATA\W*\n)", re.I)
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f]")
_MARKUP = re.compile(r'\s*(?:<\?xml|<!doctype|<html|\{\s*"|\[\s*[\[{])', re.IGNORECASE)


def refuse_foreign_bytes(data: bytes, filename: str) -> None:
    for code, signature in _SIGNATURES.items():
        if re.match(signature, data[:200], re.DOTALL):
            raise Refusal(say(code), file=filename)


def refuse_foreign_text(text: str, filename: str) -> None:
    if text.isspace():
        raise Refusal(say("file_is_empty"), file=filename, line=1)
    head = text[:4096]
    if len(_CONTROL.findall(head)) > len(head) // 50:
        raise Refusal(say("file_is_binary"), file=filename)
    if _LIMIT_FILE.match(head):
        raise Refusal(say("file_is_limit_line"), file=filename)
    if _MARKUP.match(head):
        raise Refusal(say("file_is_markup"), file=filename, line=1)
