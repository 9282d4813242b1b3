"""rtl_power and hackrf_sweep logs, which are known only to be refused for the right reason."""

import re

from limitline.messages import say
from limitline.model.traces import FileContents
from limitline.readers.source import Source

_ROW = re.compile(r"[0-9-]{10}, ?[0-9:.]{8,15}, ?[0-9]{5,}, ?[0-9]{5,}, ?[0-9.]+, ?[0-9]+,")


def recognises(source: Source) -> bool:
    return _ROW.match(source.text) is not None


def read(source: Source) -> FileContents:
    raise source.refusal(say("file_is_uncalibrated"))
