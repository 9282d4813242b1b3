"""Formulas that a library wrote, and that no spreadsheet program has calculated since."""

import io
import re
import zipfile

from limitline.readers.cells import UNCALCULATED

# A cell's attributes, its formula, and its stored result if it has one.
_FORMULA = re.compile(
    rb"<(?P<prefix>\w{1,9}:|)c(?P<attributes>\s[^<>]{0,200}+|)>\s*+<(?P=prefix)f\b[^<>]*+>"
    rb"(?:[^<]*+</(?P=prefix)f>)?\s*+(?:<(?P=prefix)v\s*/>|<(?P=prefix)v>(?P<result>[^<]*+)"
    rb"</(?P=prefix)v>)?\s*+</(?P=prefix)c>"
)
_PLACE = re.compile(rb"""\sr\s*=\s*["']\w+["']""")
_TEXT_RESULT = re.compile(rb"""\st\s*=\s*["']str["']""")
_RECALCULATE = re.compile(rb"""fullCalcOnLoad\s*=\s*["'](?:1|true)""")
_ZERO = (b"0", b"0.0")


def with_uncalculated_marked(data: bytes) -> bytes:
    """An xlsx workbook with `UNCALCULATED` for each such result, which would read as 0 or blank."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    asks_to_be_calculated = bool(_RECALCULATE.search(parts.get("xl/workbook.xml", b"")))
    marked = {}
    for name, xml in parts.items():
        if b"sheetData" in xml and (b"<f" in xml or b":f" in xml):
            # Excel keeps the order of its calculations. Other programs may pass zeros on as found.
            zeros_are_false = asks_to_be_calculated or (
                "xl/calcChain.xml" not in parts
                and all(cell["result"] in _ZERO for cell in _FORMULA.finditer(xml))
            )
            if (changed := _marked(xml, zeros_are_false)) != xml:
                marked[name] = changed
    if not marked:
        return data
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name, xml in (parts | marked).items():
            archive.writestr(name, xml)
    return saved.getvalue()


def _marked(xml: bytes, zeros_are_false: bool) -> bytes:
    def mark(cell: re.Match[bytes]) -> bytes:
        result, prefix = cell["result"], cell["prefix"]
        is_empty_text = _TEXT_RESULT.search(cell["attributes"])
        if not (zeros_are_false and result in _ZERO) and (result or is_empty_text):
            return cell[0]
        place = b"".join(_PLACE.findall(cell["attributes"]))
        value = b"<%bv>%b</%bv>" % (prefix, UNCALCULATED.encode(), prefix)
        return b'<%bc%b t="str">%b</%bc>' % (prefix, place, value, prefix)

    return _FORMULA.sub(mark, xml)
