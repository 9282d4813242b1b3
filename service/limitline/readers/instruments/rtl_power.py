"""rtl_power and hackrf_sweep logs, which are known only to be refused for the right reason."""

import re

from limitline.model.traces import FileContents
from limitline.readers.source import Source

_ROW = re.compile(r"[0-9-]{10}, ?[0-9:.]{8,15}, ?[0-9]{5,}, ?[0-9]{5,}, ?[0-9.]+, ?[0-9]+,")


def recognises(source: Source) -> bool:
    return _ROW.match(source.text) is not None


def read(source: Source) -> FileContents:
    raise source.refusal(
        "This is an rtl_power or hackrf_sweep log. Its levels are uncalibrated, so they cannot be "
        "judged against a limit. Measure with a calibrated analyser or receiver."
    )
