"""Files attached to a PDF, which any reader can save again byte for byte."""

from collections.abc import Mapping
from typing import Any

from reportlab.pdfbase import pdfdoc


def attach(canvas: Any, files: Mapping[str, bytes]) -> None:
    """ReportLab has no call for this, so the name tree of ISO 32000-1, 7.11.4 is written here."""
    document, names = canvas._doc, []
    for filename, content in sorted(files.items()):
        about = pdfdoc.PDFDictionary({"Type": pdfdoc.PDFName("EmbeddedFile")})
        stream = pdfdoc.PDFStream(about, content, filters=[pdfdoc.PDFZCompress])
        name = pdfdoc.PDFString(filename)
        embedded = pdfdoc.PDFDictionary({"F": document.Reference(stream)})
        entry = {"Type": pdfdoc.PDFName("Filespec"), "F": name, "UF": name, "EF": embedded}
        names += [name, document.Reference(pdfdoc.PDFDictionary(entry))]
    if names:
        tree = pdfdoc.PDFDictionary({"Names": pdfdoc.PDFArray(names)})
        document.Catalog.Names = pdfdoc.PDFDictionary({"EmbeddedFiles": tree})
