"""What the files of Keysight's X-series have in common: a preamble, settings, then `DATA`."""

import re

from limitline.model.refusal import clip
from limitline.readers.settings import Settings
from limitline.readers.source import Source

DATA = re.compile(r'^"?DATA"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
# The firmware and the model. The options and the file's version follow, and may be two numbers.
_IDENTITY = re.compile(r'^"?[A-Z]\.[0-9][\w. ]*"?[,;\t] *"?(\w+).*\n.*\n', re.MULTILINE)


def read_header(source: Source, separator: str, end: int) -> Settings:
    """The settings above `end`. The preamble names the instrument."""
    if identity := _IDENTITY.search(source.text, 0, min(end, 2000)):
        source.instrument = clip(identity[1])
        source.understood.append(identity.span())
    return Settings(source, separator).read(0, end)
