"""Bytes to text, in the encodings that instruments, editors and spreadsheets write."""

import codecs
import re

import numpy as np

from limitline.messages import say
from limitline.model.refusal import Refusal, clip

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 16_384
_NOT_ASCII = re.compile(rb"(?:[\x80-\xff][\x40-\x7e]?)++")
# Kana, symbols and everyday kanji have lead bytes that Western text hardly uses, while an
# accented letter before a plain one also makes a valid, but rare, kanji.
_EVERYDAY_CP932 = re.compile(rb"(?<![\x80-\xff])[\x81-\x98][\x40-\xfc]|[\x81-\x98][\x80-\xfc]")
_HALF_WIDTH_KANA = re.compile(rb"[\xa6-\xdf]{3}")
_WESTERN = re.compile(rb"[\x80\x85\x91-\x99\xa0-\xfc]{1,2}")
_EUC_KANA_OR_KANJI = re.compile(rb"(?:[\xa1-\xa5\xb0-\xcf][\xa1-\xfe]){2}")


def decode(data: bytes, filename: str | None, stated: str | None = None) -> str:
    """`data` as text, in the encoding that it marks, the user states, or its bytes show."""
    encoding = unicode_form(data) or (stated and _codec(stated, filename))
    if not encoding:
        try:
            return data.decode()
        except UnicodeDecodeError:
            if is_damaged_utf8(data):
                return data.decode(errors="replace")
            encoding = code_page(data) or _likeliest(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise Refusal(
            say("text_not_in_encoding", encoding=encoding),
            file=filename,
            line=data[: error.start].decode(encoding, "replace").count("\n") + 1,
            field="encoding",
            choices=("utf-8", "cp932", "euc-jp", "cp1252"),
        ) from None


def unicode_form(data: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16 and UTF-32."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:1024]
    if len(head) < 4 or 0 not in head:
        return "iso2022_jp" if b"\x1b$B" in head else None
    zeros = [head[start::4].count(0) > len(head) / 4 * 0.4 for start in range(4)]
    return {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }.get((zeros[0], zeros[1], zeros[2], zeros[3])) or _utf16_by_line_ends(head)


def _utf16_by_line_ends(head: bytes) -> str | None:
    """Text that is mostly Japanese has few zero bytes, but one beside each line end."""
    ends = head.count(b"\n") + head.count(b"\r")
    for encoding in ("utf-16-le", "utf-16-be"):
        text = head.decode(encoding, "replace")
        if text.count("\n") + text.count("\r") >= max(2, 0.8 * ends):
            return encoding
    return None


def is_damaged_utf8(data: bytes) -> bool:
    """Whether text that fails as UTF-8 is UTF-8 all the same, but for a stray byte."""
    text = _sample(data).decode(errors="replace")
    stray = text.count("\ufffd")
    return sum(not character.isascii() for character in text) - stray > stray


def code_page(data: bytes) -> str | None:
    """The Japanese or Western code page of text that is not UTF-8, where its bytes show one."""
    sample = _sample(data)
    if _EVERYDAY_CP932.search(sample) and _is_valid(sample, "cp932"):
        return "cp932"
    if _EUC_KANA_OR_KANJI.search(sample) and _is_valid(sample, "euc-jp"):
        return "euc-jp"
    if _HALF_WIDTH_KANA.search(sample) and _is_valid(sample, "cp932"):
        return "cp932"
    if all(_WESTERN.fullmatch(run) for run in re.findall(rb"[\x80-\xff]+", sample)):
        return "cp1252" if re.search(rb"[\x80-\x9f]", sample) else "latin-1"  # Alike, but faster.
    return None


def _likeliest(data: bytes) -> str:
    # Only titles and comments are at stake: digits are the same in all of these.
    from charset_normalizer import from_bytes

    pages = ["cp932", "euc_jp", "gb18030", "cp949", "big5", "cp1251", "cp1250", "cp1252"]
    best = from_bytes(_sample(data), cp_isolation=pages).best()
    return best.encoding if best and _is_valid(data, best.encoding) else "latin-1"


def _sample(data: bytes) -> bytes:
    """The first words that are not ASCII, so that a long sweep is decoded once only."""
    high = np.frombuffer(data, np.uint8) > 127
    start, end = int(high.argmax()), len(data)
    if not high[start + 1024 :].any():
        end = start + 1026
    words, size = [], 0
    for word in _NOT_ASCII.finditer(data, start, end):
        words.append(word[0][:_SAMPLE_BYTES])
        size += len(words[-1])
        if size > _SAMPLE_BYTES:
            break
    return b" ".join(words)


def _is_valid(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _codec(stated: str, filename: str | None) -> str:
    try:
        name = codecs.lookup(stated.strip().lower().replace("windows-31j", "cp932")).name
    except (LookupError, ValueError):
        name = ""
    # Python also lists escapes and compressors as codecs; only character sets are allowed.
    if not re.match(r"utf-(8|16|32)|cp\d|iso|euc|shift|gb|big5|ascii|mac|koi", name):
        raise Refusal(
            say("encoding_unknown", text=clip(stated)),
            file=filename,
            field="encoding",
            choices=("utf-8", "utf-16", "cp932", "euc-jp", "cp1252"),
        )
    # What Windows calls Shift_JIS is CP932, with ① and ㎒.
    return "cp932" if name == "shift_jis" else name
