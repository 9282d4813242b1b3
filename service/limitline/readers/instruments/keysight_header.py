"""What the files of Keysight's X-series have in common: a preamble, settings, then `DATA`."""

import re

from limitline.model.refusal import clip
from limitline.readers.settings import Settings
from limitline.readers.source import Source

DATA = re.compile(r'^"?DATA[,;\t "]*$', re.IGNORECASE | re.MULTILINE)
_FIRMWARE_AND_MODEL = re.compile(r'^"?[A-Za-z]\.[0-9][\w. ]*"?[,;\t] *"?(\w+)', re.MULTILINE)
# With one option, as in "503,01", this line would pass for a point.
_OPTIONS_AND_VERSION = re.compile(r'^"?[\w ]*"?[,;\t][ "]*0?[1-9][,;\t "]*\n', re.MULTILINE)


def read_header(source: Source, separator: str, end: int) -> Settings:
    """The settings above `end`. The preamble names the instrument."""
    preamble_end = min(end, 2000)
    if identity := _FIRMWARE_AND_MODEL.search(source.text, 0, preamble_end):
        source.instrument = clip(identity[1])
    if options := _OPTIONS_AND_VERSION.search(source.text, 0, preamble_end):
        source.understood.append(options.span())
    return Settings(source, separator).read(0, end)
