"""Real instruments' files, which the repository does not hold. Tests that need them skip."""

import os
from pathlib import Path

SAMPLES = Path(os.environ.get("LIMITLINE_TEST_SAMPLES", "samples")).absolute()
