"""Posts measurements to a Limitline service and reads its verdicts."""

from limitline_client._version import __version__

__all__ = ["__version__"]
