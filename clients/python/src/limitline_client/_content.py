"""Documents and files as the bytes that are sent. They are read once, so a retry is identical."""

import json
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import IO, Any, TypeAlias

FilePath: TypeAlias = str | os.PathLike[str]
Document: TypeAlias = Mapping[str, Any] | bytes | os.PathLike[str]
File: TypeAlias = FilePath | bytes | IO[bytes]
Files: TypeAlias = Mapping[str, File] | Iterable[FilePath]

_Place: TypeAlias = tuple[str | int, ...]


def document_bytes(document: Document) -> bytes:
    if isinstance(document, bytes):
        return document
    if isinstance(document, os.PathLike):
        return Path(document).read_bytes()
    if not isinstance(document, Mapping):
        raise TypeError(f"A document is a dict, bytes or a Path, not {type(document).__name__}.")
    return json_text(document).encode()


def json_text(value: Any) -> str:
    return json.dumps(_plain(value, ()), ensure_ascii=False, allow_nan=False, separators=(",", ":"))


def read_file(file: File, name: str = "") -> tuple[str, bytes]:
    """Its filename, whose extension can tell the format, and its bytes."""
    if isinstance(file, bytes):
        return name, file
    if isinstance(file, str | os.PathLike):
        return Path(file).name, Path(file).read_bytes()
    data, own_name = file.read(), getattr(file, "name", None)
    if not isinstance(data, bytes):
        raise TypeError("Open the file in binary mode, 'rb': the service works out its encoding.")
    return Path(own_name).name if isinstance(own_name, str) else name, data


def read_files(files: Files) -> dict[str, tuple[str, bytes]]:
    """By the name that the document uses, which for a list of paths is each one's filename."""
    if isinstance(files, Mapping):
        return {name: read_file(file, name) for name, file in files.items()}
    paths = [files] if isinstance(files, str | os.PathLike) else list(files)
    parts = {Path(path).name: read_file(path) for path in paths}
    if len(parts) < len(paths):
        raise ValueError("Two files have the same name. Pass a dict that gives each its own.")
    return parts


def _plain(value: Any, place: _Place) -> Any:
    if hasattr(value, "tolist"):
        value = _from_array(value)
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float | Decimal):
        return _number(float(value), place)
    if isinstance(value, Mapping):
        return {key: _plain(item, (*place, key)) for key, item in value.items()}
    if isinstance(value, Sequence) and not isinstance(value, bytes | bytearray):
        return [
            item if type(item) is float and math.isfinite(item) else _plain(item, (*place, index))
            for index, item in enumerate(value)
        ]
    if isinstance(value, date):
        return value.isoformat()
    cure = " Post a magnitude, or the Touchstone file." if isinstance(value, complex) else ""
    raise TypeError(f"{_pointer(place)}: JSON cannot hold a {type(value).__name__}.{cure}")


def _from_array(array: Any) -> Any:
    """NumPy's arrays and scalars, and their like, without importing NumPy."""
    if hasattr(array, "filled") and array.mask.any():
        array = (array if array.dtype.kind in "fc" else array.astype(float)).filled(math.nan)
    if hasattr(array, "isna") and array.dtype.kind != "M":
        # pandas: NumPy's types in place of its own, and NaN in place of its NA.
        array = array.to_numpy(**({"na_value": math.nan} if array.dtype.kind == "f" else {}))
    if str(getattr(array, "dtype", "")).lstrip("<>") in ("float32", "f4", "float16", "f2"):
        # Widened bit for bit, the single-precision 4.3 is 4.30000019 and over a limit of 4.3.
        array = array.astype(str).astype(float)
    return array.tolist()


def _number(number: float, place: _Place) -> float | None:
    if math.isfinite(number):
        return number
    if math.isinf(number):
        cure = "Post a finite number, or NaN in `values` where there was no reading."
        raise ValueError(f"{_pointer(place)} is {number}. {cure}")
    match place:
        case ("measurements", _, "values", _) | ("measurements", _, "inputs", _, _):
            return None
    # Anywhere else null means "not stated": a NaN uncertainty would drop its guard band.
    raise ValueError(f"{_pointer(place)} is NaN, which only a list of readings may hold.")


def _pointer(place: _Place) -> str:
    return "".join(f"/{step}" for step in place)
